import { type ReactNode, useState } from 'react';
import { humanize, escapeInvisible } from '../display/format.js';
import { IconButton } from './icon.js';

type Tone = 'good' | 'warn' | 'bad' | 'plain';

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

/** A badge for an outcome, an authorization decision or a DLP action. */
export function ResultBadge({ value }: { value: string | undefined }): ReactNode {
  return value && <Badge tone={TONES[value] ?? 'plain'}>{humanize(value)}</Badge>;
}

/** Shows untrusted text from a sender. The tooltip has the full text, in case a cell truncates it. */
export function Text({ value, className }: { value: string | null | undefined; className?: string }): ReactNode {
  if (!value) return null;
  const text = escapeInvisible(value);
  return (
    <bdi className={className} title={text}>
      {text}
    </bdi>
  );
}

export function Tags({ texts }: { texts: string[] }): ReactNode {
  return (
    <div className="tags">
      {texts.map((text) => (
        <Text key={text} className="tag" value={text} />
      ))}
    </div>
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

/** A block of code. A very long one is truncated until the user expands it, since a payload can be megabytes. */
export function Code({ text, what }: { text: string; what: string }): ReactNode {
  const [expanded, setExpanded] = useState(false);
  const truncated = !expanded && text.length > SHOWN_CHARACTERS;
  const shown = escapeInvisible(truncated ? text.slice(0, SHOWN_CHARACTERS) : text);
  const parts = shown.length > 2 * SHOWN_CHARACTERS ? [shown] : shown.split(JSON_KEY);
  return (
    <div className="code">
      <pre tabIndex={0}>{parts.map((part, index) => (index % 2 ? <span key={index}>{part}</span> : part))}</pre>
      <CopyButton text={text} what={what} />
      {truncated && (
        <button type="button" className="more" onClick={() => setExpanded(true)}>
          Show the rest
        </button>
      )}
    </div>
  );
}

export function Json({ value }: { value: unknown }): ReactNode {
  return <Code text={JSON.stringify(value, null, 2)} what="JSON" />;
}
