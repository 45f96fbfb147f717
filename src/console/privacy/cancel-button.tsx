import type { ReactNode } from 'react';
import { useSession } from '../api/session.js';
import { escapeInvisible } from '../display/format.js';
import { CancelErasureDocument } from '../generated/operations.js';
import { DialogButton } from '../ui/form.js';

export function CancelButton(props: {
  erasure: { id: string; reference: string };
  onCancelled: () => void;
}): ReactNode {
  const { api } = useSession();
  const { id, reference } = props.erasure;
  return (
    <DialogButton
      label="Stop erasure"
      title={`Stop the erasure ${escapeInvisible(reference)}?`}
      submit="Stop it"
      onSubmit={() => api.request(CancelErasureDocument, { id }).then(props.onCancelled)}
    >
      <p>Nothing more will be erased. If the erasure has already started, what it has erased stays erased.</p>
    </DialogButton>
  );
}
