import { type ReactNode, useState } from 'react';
import { inWords, visible } from '../display/format.js';
import { IconButton } from './icon.js';

export type Tone = 'good' | 'warn' | 'bad' | 'plain';

const TONES: Record<string, Tone> = {
  SUCCESS: 'good',
  PERMIT: 'good',
  CLEAN: 'good',
  DENIED: 'warn',
  FORBID: 'warn',
  WARNED: 'warn',
  REDACTED: 'warn',
  FAILURE: 'bad',
  BLOCKED: 'bad',
};

export function Badge({ tone, children }: { tone: Tone; children: ReactNode }): ReactNode {
  return <span className={`badge ${tone}`}>{children}</span>;
}

/** An outcome, a decision or a DLP action. */
export function Verdict({ value }: { value: string | undefined }): ReactNode {
  return value && <Badge tone={TONES[value] ?? 'plain'}>{inWords(value)}</Badge>;
}

/** Text that a sender chose. The tooltip has all of it, where a cell cuts it short. */
export function Text({ value, className }: { value: string | null | undefined; className?: string }): ReactNode {
  if (!value) return null;
  const text = visible(value);
  return (
    <bdi className={className} title={text}>
      {text}
    </bdi>
  );
}

export function CopyButton({ text, what }: { text: string; what: string }): ReactNode {
  const [copied, setCopied] = useState(false);
  // Browsers offer the clipboard only over HTTPS and on localhost.
  if (!isSecureContext) return null;
  function copy(): void {
    void navigator.clipboard.writeText(text).then(() => {
      setCopied(true);
      setTimeout(() => setCopied(false), 1500);
    });
  }
  return <IconButton icon={copied ? 'check' : 'copy'} label={copied ? 'Copied' : `Copy ${what}`} onClick={copy} />;
}

const SHOWN_CHARACTERS = 20_000;
const JSON_KEY = /^( *"(?:[^"\\\n]|\\.)*":)/m;

/** A block of code. A very long one shows its start until asked, since a payload can have megabytes. */
export function Code({ text, what }: { text: string; what: string }): ReactNode {
  const [whole, setWhole] = useState(false);
  const cut = !whole && text.length > SHOWN_CHARACTERS;
  const shown = visible(cut ? text.slice(0, SHOWN_CHARACTERS) : text);
  const parts = shown.length > 2 * SHOWN_CHARACTERS ? [shown] : shown.split(JSON_KEY);
  return (
    <div className="code">
      <pre tabIndex={0}>{parts.map((part, index) => (index % 2 ? <span key={index}>{part}</span> : part))}</pre>
      <CopyButton text={text} what={what} />
      {cut && (
        <button type="button" className="more" onClick={() => setWhole(true)}>
          Show the rest
        </button>
      )}
    </div>
  );
}

export function Json({ value }: { value: unknown }): ReactNode {
  return <Code text={JSON.stringify(value, null, 2)} what="JSON" />;
}
