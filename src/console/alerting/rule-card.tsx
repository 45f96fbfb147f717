import { type ReactNode, useState } from 'react';
import { useSession } from '../api/session.js';
import { escapeInvisible } from '../display/format.js';
import { describeFilter } from '../filters/conditions.js';
import { DeleteAlertRuleDocument, type RuleRowFragment, UpdateAlertRuleDocument } from '../generated/operations.js';
import { ActionButton } from '../ui/action-button.js';
import { DialogButton } from '../ui/form.js';
import { ErrorMessage, Notice } from '../ui/states.js';
import { Badge, Tags, Text } from '../ui/text.js';
import { ruleOf } from './rule.js';
import { describeRule } from './wording.js';

export function RuleCard(props: { rule: RuleRowFragment; onEdit: () => void; onChanged: () => void }): ReactNode {
  const { rule, onEdit, onChanged } = props;
  const { api } = useSession();
  const [error, setError] = useState<Error>();
  const { id, enabled, destinations, lastError } = rule;
  const name = escapeInvisible(rule.name);
  const conditions = describeFilter(rule.filter);
  const toggle = (): Promise<void> =>
    api.request(UpdateAlertRuleDocument, { id, input: { ...ruleOf(rule), enabled: !enabled } }).then(onChanged);

  return (
    <article className="card item" aria-label={name}>
      <header>
        <div>
          <h2>
            <Text value={rule.name} /> {!enabled && <Badge tone="plain">Disabled</Badge>}
          </h2>
          <p className="sentence">{describeRule(rule)}</p>
        </div>
        <div className="actions">
          <button type="button" onClick={onEdit}>
            Edit
          </button>
          <ActionButton label={enabled ? 'Disable' : 'Enable'} run={toggle} onError={setError} />
          <DialogButton
            label="Delete"
            title={`Delete ${name}?`}
            submit="Delete rule"
            danger
            onSubmit={() => api.request(DeleteAlertRuleDocument, { id }).then(onChanged)}
          >
            <p>Its open alerts resolve, and stay in the history. This cannot be undone.</p>
          </DialogButton>
        </div>
      </header>
      <Tags texts={conditions.length > 0 ? conditions : ['All logs']} />
      {destinations && destinations.length > 0 && (
        <p className="hint">
          Sent to <Text value={destinations.map((it) => it.name).join(', ')} />
        </p>
      )}
      {lastError && (
        <Notice tone="warn">
          <Text value={lastError} />
        </Notice>
      )}
      {error && <ErrorMessage error={error} />}
    </article>
  );
}
