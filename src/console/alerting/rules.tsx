import { type ReactNode, useState } from 'react';
import { useSession } from '../api/session.js';
import { usePolled } from '../api/use-polled.js';
import { AlertRulesDocument } from '../generated/operations.js';
import {
  AccountSelect,
  ownOrOtherAccount,
  useAccountVariables,
  useChosenAccountId,
} from '../settings/account-select.js';
import { Section } from '../settings/parts.js';
import { ErrorMessage, Skeleton } from '../ui/states.js';
import { Heading } from './heading.js';
import { RuleCard } from './rule-card.js';
import { RuleDialog, type RuleDraft } from './rule-dialog.js';
import { BLANK_RULE, ruleOf } from './rule.js';
import { TEMPLATES } from './templates.js';
import { describeRule } from './wording.js';

const REFRESH_MS = 5000;

/** Offers the templates whose logs the viewer may read. */
function Templates({ onChoose }: { onChoose: (draft: RuleDraft) => void }): ReactNode {
  const session = useSession();
  const drafts = TEMPLATES.map(({ hint, rule }) => ({ hint, rule: { ...BLANK_RULE, ...rule } })).filter(
    ({ rule }) => rule.filter.kinds?.every((kind) => session.readableKinds(kind).length > 0) ?? true,
  );
  return (
    <Section
      title="Templates"
      description="You can adapt a template, and see when it would have fired, before you add it."
    >
      <div className="templates">
        {drafts.map((draft) => (
          <button key={draft.rule.name} type="button" onClick={() => onChoose(draft)}>
            {draft.rule.name} <small>{describeRule(draft.rule)}</small>
          </button>
        ))}
      </div>
    </Section>
  );
}

export function Rules(): ReactNode {
  const session = useSession();
  const variables = useAccountVariables(useChosenAccountId());
  const withDestinations = session.hasPermission('log_streams:manage');
  const {
    data: account,
    error,
    reload,
  } = usePolled(variables.id, REFRESH_MS, async (signal) =>
    ownOrOtherAccount(await session.api.request(AlertRulesDocument, { ...variables, withDestinations }, signal)),
  );
  const [draft, setDraft] = useState<RuleDraft>();

  return (
    <div className="stack monitoring">
      <Heading>
        <AccountSelect known={account} />
        <button type="button" className="primary" disabled={!account} onClick={() => setDraft({ rule: BLANK_RULE })}>
          New rule
        </button>
      </Heading>
      {error && <ErrorMessage error={error} retry={reload} />}
      {!account && !error && <Skeleton />}
      {account?.alertRules.nodes.length === 0 && <p className="card hint padded">This account has no rules yet.</p>}
      {account?.alertRules.nodes.map((rule) => (
        <RuleCard
          key={rule.id}
          rule={rule}
          onEdit={() => setDraft({ id: rule.id, rule: ruleOf(rule) })}
          onChanged={reload}
        />
      ))}
      {account && <Templates onChoose={setDraft} />}
      {account && draft && (
        <RuleDialog account={account} draft={draft} onSaved={reload} onClose={() => setDraft(undefined)} />
      )}
    </div>
  );
}
