import { type ReactNode, useState } from 'react';
import { useSession } from '../api/session.js';
import { tidyFilter, TIME_CONDITIONS } from '../filters/conditions.js';
import type { LogFilter } from '../generated/operations.js';
import { Icon } from '../ui/icon.js';
import { navigate } from '../ui/location.js';
import { RuleDialog } from './rule-dialog.js';
import { BLANK_RULE } from './rule.js';

/** Turns a view's filter into a rule. The rule belongs to the viewer's account, whose scope is what the view shows. */
export function AlertOnThis({ filter }: { filter: LogFilter }): ReactNode {
  const session = useSession();
  const [open, setOpen] = useState(false);
  if (!session.hasPermission('log_alerts:manage')) return null;
  return (
    <>
      <button type="button" onClick={() => setOpen(true)}>
        <Icon name="alert" /> Alert on this
      </button>
      {open && (
        <RuleDialog
          account={session.viewer.account}
          draft={{ rule: { ...BLANK_RULE, filter: tidyFilter(filter, TIME_CONDITIONS) } }}
          onSaved={() => navigate('/alerts/rules')}
          onClose={() => setOpen(false)}
        />
      )}
    </>
  );
}
