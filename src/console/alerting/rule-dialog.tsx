import { type ReactNode, useState } from 'react';
import { useSession } from '../api/session.js';
import { useLoad } from '../api/use-load.js';
import { RECEIVERS } from '../streaming/receivers.js';
import { escapeInvisible } from '../display/format.js';
import { tidyFilter } from '../filters/conditions.js';
import { FilterEditor } from '../filters/filter-editor.js';
import {
  type AccountNameFragment,
  CreateAlertRuleDocument,
  DestinationNamesDocument,
  UpdateAlertRuleDocument,
} from '../generated/operations.js';
import { ownOrOtherAccount, useAccountVariables } from '../settings/account-select.js';
import { Checkbox, Field, FormDialog } from '../ui/form.js';
import { Await } from '../ui/states.js';
import { ConditionFields } from './condition-fields.js';
import { Preview } from './preview.js';
import type { Rule } from './rule.js';

function DestinationFields(props: {
  accountId: string;
  chosen: string[];
  onChange: (ids: string[]) => void;
}): ReactNode {
  const { accountId: id, chosen, onChange } = props;
  const { api } = useSession();
  const variables = useAccountVariables(id);
  const load = useLoad(
    id,
    async (signal) =>
      ownOrOtherAccount(await api.request(DestinationNamesDocument, variables, signal)).destinations.nodes,
  );
  return (
    <fieldset>
      <legend>Send its alerts to</legend>
      <Await load={load} rows={1}>
        {(destinations) => (
          <div className="choices">
            {destinations.map((it) => (
              <Checkbox
                key={it.id}
                label={escapeInvisible(it.name)}
                hint={RECEIVERS[it.type].label}
                checked={chosen.includes(it.id)}
                onChange={({ target }) =>
                  onChange(target.checked ? [...chosen, it.id] : chosen.filter((other) => other !== it.id))
                }
              />
            ))}
            {destinations.length === 0 && (
              <small>This account has no destinations yet. Alerts still appear in the console.</small>
            )}
          </div>
        )}
      </Await>
    </fieldset>
  );
}

export interface RuleDraft {
  /** The rule to replace. Without it, a rule is added. */
  id?: string;
  rule: Rule;
  hint?: string;
}

interface Props {
  account: AccountNameFragment;
  draft: RuleDraft;
  onSaved: () => void;
  onClose: () => void;
}

export function RuleDialog({ account, draft, onSaved, onClose }: Props): ReactNode {
  const session = useSession();
  const [rule, setRule] = useState(draft.rule);
  const change = (changes: Partial<Rule>): void => setRule({ ...rule, ...changes });
  const { id, hint } = draft;

  async function save(): Promise<void> {
    const input = { ...rule, filter: tidyFilter(rule.filter) };
    if (id) await session.api.request(UpdateAlertRuleDocument, { id, input });
    else await session.api.request(CreateAlertRuleDocument, { accountId: account.id, input });
    onSaved();
  }

  return (
    <FormDialog
      title={escapeInvisible(id ? `Edit ${draft.rule.name}` : `New rule for ${account.name}`)}
      submit={id ? 'Save' : 'Add rule'}
      onSubmit={save}
      onClose={onClose}
    >
      <div className="form roomy">
        <Field
          label="Name"
          hint={hint}
          required
          value={rule.name}
          onChange={({ target }) => change({ name: target.value })}
        />
        <FilterEditor filter={rule.filter} onChange={(filter) => change({ filter })} />
        <hr />
        <ConditionFields rule={rule} change={change} />
        <Preview accountId={account.id} rule={rule} />
        {session.hasPermission('log_streams:manage') && (
          <DestinationFields
            accountId={account.id}
            chosen={rule.destinationIds ?? []}
            onChange={(destinationIds) => change({ destinationIds })}
          />
        )}
        {id && (
          <p className="hint">
            Changing anything but the name, the threshold or the destinations resolves its open alerts.
          </p>
        )}
      </div>
    </FormDialog>
  );
}
