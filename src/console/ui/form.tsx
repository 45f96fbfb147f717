import { type ComponentProps, type ReactNode, useEffect, useId, useRef, useState } from 'react';
import { ErrorMessage } from './states.js';

/** The values of a submitted form. */
export class FormValues {
  constructor(private readonly data: FormData) {}

  all(name: string): string[] {
    return this.data.getAll(name).filter((it) => typeof it === 'string');
  }

  text(name: string): string {
    return this.all(name)[0]?.trim() ?? '';
  }

  /** Returns the items of a comma-separated field. */
  list(name: string): string[] {
    return this.text(name)
      .split(',')
      .map((it) => it.trim())
      .filter(Boolean);
  }

  checked(name: string): boolean {
    return this.data.has(name);
  }
}

export function Field({
  label,
  hint,
  children,
  ...input
}: ComponentProps<'input'> & { label: string; hint?: string }): ReactNode {
  return (
    <label className="field">
      <span>{label}</span>
      {children ?? <input autoComplete="off" {...input} />}
      {hint && <small>{hint}</small>}
    </label>
  );
}

/** A labelled list to choose from. `options` maps each value to its text. */
export function Choice<Value extends string>(props: {
  label: string;
  hint?: string;
  options: Partial<Record<Value, string>>;
  value: Value;
  onChange: (value: Value) => void;
}): ReactNode {
  const { label, hint, options, value, onChange } = props;
  return (
    <Field label={label} hint={hint}>
      <select aria-label={label} value={value} onChange={({ target }) => onChange(target.value as Value)}>
        {(Object.keys(options) as Value[]).map((it) => (
          <option key={it} value={it}>
            {options[it]}
          </option>
        ))}
      </select>
    </Field>
  );
}

export function Checkbox({
  label,
  hint,
  ...input
}: ComponentProps<'input'> & { label: string; hint?: string }): ReactNode {
  return (
    <label className="check">
      <input type="checkbox" {...input} />
      <span>
        {label} {hint && <small>{hint}</small>}
      </span>
    </label>
  );
}

interface FormProps {
  submit: string;
  danger?: boolean;
  onSubmit: (values: FormValues) => Promise<unknown> | void;
  /** Extra content to show next to the submit button. By default there is none. */
  footer?: ReactNode;
  children?: ReactNode;
}

/** If `onSubmit` fails, the form shows the error and keeps what was typed. */
export function Form({ submit, danger, onSubmit, footer, children }: FormProps): ReactNode {
  const [busy, setBusy] = useState(false);
  const [error, setError] = useState<Error>();

  async function send(form: HTMLFormElement): Promise<void> {
    setBusy(true);
    setError(undefined);
    try {
      await onSubmit(new FormValues(new FormData(form)));
    } catch (failure) {
      setError(failure as Error);
    }
    setBusy(false);
  }

  return (
    <form
      className="form"
      onSubmit={(event) => {
        event.preventDefault();
        void send(event.currentTarget);
      }}
    >
      {children}
      {error && <ErrorMessage error={error} />}
      <footer>
        {footer}
        <button className={danger ? 'danger' : 'primary'} disabled={busy}>
          {busy ? 'Working…' : submit}
        </button>
      </footer>
    </form>
  );
}

export function Dialog({
  title,
  onClose,
  children,
}: {
  title: string;
  onClose: () => void;
  children: ReactNode;
}): ReactNode {
  const dialog = useRef<HTMLDialogElement>(null);
  const heading = useId();
  useEffect(() => {
    const opener = document.activeElement as HTMLElement | null;
    dialog.current?.showModal();
    return () => opener?.focus();
  }, []);
  return (
    <dialog ref={dialog} aria-labelledby={heading} onClose={onClose}>
      <h2 id={heading}>{title}</h2>
      {children}
    </dialog>
  );
}

/** A form in a dialog, which closes once the form has succeeded. */
export function FormDialog({
  title,
  onClose,
  onSubmit,
  ...form
}: Omit<FormProps, 'footer'> & { title: string; onClose: () => void }): ReactNode {
  const cancel = (
    <button type="button" onClick={onClose}>
      Cancel
    </button>
  );
  async function submit(values: FormValues): Promise<void> {
    await onSubmit(values);
    onClose();
  }
  return (
    <Dialog title={title} onClose={onClose}>
      <Form {...form} footer={cancel} onSubmit={submit} />
    </Dialog>
  );
}

interface ActionProps extends Omit<FormProps, 'beside' | 'onSubmit'> {
  label: ReactNode;
  className?: string;
  title: string;
  /** `signal` is aborted if the dialog is cancelled. */
  onSubmit: (values: FormValues, signal: AbortSignal) => Promise<unknown>;
}

/** A button that opens a form in a dialog, which closes once the form has succeeded. */
export function DialogButton({ label, className, title, onSubmit, ...form }: ActionProps): ReactNode {
  const [opened, setOpened] = useState<AbortController>();
  function close(): void {
    opened?.abort();
    setOpened(undefined);
  }
  return (
    <>
      <button type="button" className={className} onClick={() => setOpened(new AbortController())}>
        {label}
      </button>
      {opened && (
        <FormDialog {...form} title={title} onClose={close} onSubmit={(values) => onSubmit(values, opened.signal)} />
      )}
    </>
  );
}
