import { type ReactNode, useState } from 'react';
import { type Session, useSession } from '../api/session.js';
import { useQuery } from '../api/use-load.js';
import { Conversation } from '../conversation/conversation.js';
import { turnsOf } from '../conversation/turns.js';
import { LogPayloadsDocument, type LogPayloadsQuery } from '../generated/operations.js';
import { Await } from '../ui/states.js';
import { Json, Text } from '../ui/text.js';
import { humanize, escapeInvisible } from '../display/format.js';
import type { DetailedLog } from './detailed-log.js';

type LogPayloads = Extract<LogPayloadsQuery['node'], { __typename: 'Log' }>;

function valueCell(value: unknown, className: string): ReactNode {
  return <td className={value === null ? 'muted' : className}>{escapeInvisible(JSON.stringify(value, null, 2))}</td>;
}

export function Changes({ changes }: { changes: NonNullable<LogPayloads['changes']> }): ReactNode {
  return (
    <table className="changes" aria-label="Changes">
      <thead>
        <tr>
          <th>Field</th>
          <th>Before</th>
          <th>After</th>
        </tr>
      </thead>
      <tbody>
        {changes.map(({ field, oldValue, newValue }, index) => (
          <tr key={index}>
            <td>
              <Text value={field} />
            </td>
            {valueCell(oldValue, 'before')}
            {valueCell(newValue, 'after')}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function contentOf({ node }: LogPayloadsQuery, log: DetailedLog): ReactNode {
  if (node?.__typename !== 'Log') return <p className="hint">The log no longer exists.</p>;
  const { __typename, changes, http, ai, ...own } = node;
  const payloads = Object.entries({ ...own, ...http, ...ai }).filter(([, value]) => value !== null);
  if (!changes?.length && payloads.length === 0) return <p className="hint">This log has no payloads.</p>;
  // The log of a tool's run holds the tool's arguments and its result, which nobody said.
  const messages = log.ai?.operation === 'execute_tool' ? undefined : ai;
  const [prompt, answer] = [turnsOf(messages?.requestMessages, 'user'), turnsOf(messages?.response, 'assistant')];
  const isInConversation = (name: string): boolean =>
    (name === 'requestMessages' && prompt.length > 0) || (name === 'response' && answer.length > 0);
  return (
    <>
      {changes && changes.length > 0 && <Changes changes={changes} />}
      {prompt.length + answer.length > 0 && <Conversation turns={[...prompt, ...answer]} />}
      {payloads.map(([name, value]) =>
        isInConversation(name) ? (
          <details key={name} className="raw-json">
            <summary>{humanize(name)} as JSON</summary>
            <Json value={value} />
          </details>
        ) : (
          <div key={name}>
            <h4>{humanize(name)}</h4>
            <Json value={value} />
          </div>
        ),
      )}
    </>
  );
}

/** The choice lasts from log to log, but is not stored, so that the next sign-in reads no payloads unasked. */
const showingPayloads = new WeakSet<Session>();

/** Payloads are fetched only on request, because reading them is recorded in the access log. */
export function Payloads({ log }: { log: DetailedLog }): ReactNode {
  const session = useSession();
  const allowed = session.hasPermission('payloads:read');
  const [wanted, setWanted] = useState(showingPayloads.has(session));
  function toggle(): void {
    if (wanted) showingPayloads.delete(session);
    else showingPayloads.add(session);
    setWanted(!wanted);
  }
  const requested = wanted && !log.payloadsExpired;
  const load = useQuery(LogPayloadsDocument, requested ? { id: log.id } : undefined);
  const unavailableReason = log.payloadsExpired
    ? log.erased
      ? 'They were erased.'
      : 'Retention or an erasure has removed them.'
    : !allowed && 'This key’s role lacks permission to read them.';
  return (
    <section>
      <header>
        <h3>Changes and payloads</h3>
        {unavailableReason && <p className="hint">{unavailableReason}</p>}
        {!unavailableReason && <button onClick={toggle}>{wanted ? 'Hide payloads' : 'Show payloads'}</button>}
      </header>
      {requested && (
        <Await load={load} rows={2}>
          {(data) => contentOf(data, log)}
        </Await>
      )}
    </section>
  );
}
