import { type ReactNode, useState } from 'react';
import { escapeInvisible, humanize } from '../display/format.js';
import { Code, Json, Text } from '../ui/text.js';
import type { Part } from './parts.js';
import type { Turn } from './turns.js';

const SHOWN_CHARACTERS = 4000;
const KNOWN_ROLES = ['system', 'developer', 'user', 'assistant', 'tool'];

/** Markdown is shown as it was written, because rendering it would let a log hide text or add links. */
function Prose({ text }: { text: string }): ReactNode {
  const [expanded, setExpanded] = useState(false);
  const truncated = !expanded && text.length > SHOWN_CHARACTERS;
  return (
    <>
      <p dir="auto">{escapeInvisible(truncated ? `${text.slice(0, SHOWN_CHARACTERS)}…` : text)}</p>
      {truncated && (
        <button type="button" onClick={() => setExpanded(true)}>
          Show the rest
        </button>
      )}
    </>
  );
}

function Value({ value }: { value: unknown }): ReactNode {
  if (value === undefined) return null;
  return typeof value === 'string' ? <Code text={value} what="the text" /> : <Json value={value} />;
}

function PartView({ part, tools }: { part: Part; tools: Map<string | undefined, string | undefined> }): ReactNode {
  switch (part.type) {
    case 'text':
      return <Prose text={part.text} />;
    case 'reasoning':
      return (
        <div className="muted">
          <small>Reasoning</small>
          <Prose text={part.text} />
        </div>
      );
    case 'call':
    case 'result':
      return (
        <div>
          <small>
            {part.type === 'call' ? 'Calls' : 'Result of'}{' '}
            <Text className="mono strong" value={part.name ?? tools.get(part.id) ?? part.id ?? 'a tool'} />
          </small>
          <Value value={part.value} />
        </div>
      );
    case 'other':
      return (
        <details>
          <summary>
            <Text value={part.name ?? 'Other content'} />
          </summary>
          <Value value={part.value} />
        </details>
      );
  }
}

/** Shows a prompt and its answer as the turns of one conversation. */
export function Conversation({ turns }: { turns: Turn[] }): ReactNode {
  const calls = turns.flatMap(({ parts }) => parts).flatMap((part) => (part.type === 'call' && part.id ? part : []));
  const tools = new Map(calls.map(({ id, name }) => [id, name]));
  return (
    <ol className="conversation" aria-label="Conversation">
      {turns.map(({ role, parts }, index) => (
        <li key={index} className={KNOWN_ROLES.includes(role) ? `from-${role}` : undefined}>
          <Text className="speaker" value={KNOWN_ROLES.includes(role) ? humanize(role) : role} />
          {parts.map((part, position) => (
            <PartView key={position} part={part} tools={tools} />
          ))}
        </li>
      ))}
    </ol>
  );
}
