import type { ReactNode } from 'react';
import { useSession } from '../api/session.js';
import type { DestinationType } from '../generated/operations.js';
import { Checkbox } from '../ui/form.js';

interface Props {
  type: DestinationType;
  includePayloads: boolean;
  includeCheckpoints: boolean;
}

/** The checkboxes for what is sent besides the logs. */
export function ContentFields({ type, includePayloads, includeCheckpoints }: Props): ReactNode {
  const canReadPayloads = useSession().hasPermission('payloads:read');
  return (
    <>
      {(canReadPayloads || includePayloads) && (
        <Checkbox
          label="Include payloads"
          name="includePayloads"
          hint={
            type === 'SLACK'
              ? 'Without them, an alert does not say which address or actor it is about.'
              : 'Bodies, prompts, changes, and the address or actor that an alert is about.'
          }
          defaultChecked={includePayloads}
        />
      )}
      {type !== 'SLACK' && (
        <Checkbox
          label="Include checkpoints"
          name="includeCheckpoints"
          hint="Signed statements with which the receiver can later show that the log was not rewritten."
          defaultChecked={includeCheckpoints}
        />
      )}
    </>
  );
}
