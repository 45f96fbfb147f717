import { type ReactNode, useState } from 'react';
import { useSession } from '../api/session.js';
import { useQuery } from '../api/use-load.js';
import { LogPayloadsDocument, type LogPayloadsQuery } from '../generated/operations.js';
import { Await } from '../ui/states.js';
import { Json, Text } from '../ui/text.js';
import { humanize, escapeInvisible } from '../display/format.js';
import type { DetailedLog } from './detailed-log.js';

type LogPayloads = Extract<LogPayloadsQuery['node'], { __typename: 'Log' }>;

function valueCell(value: unknown, className: string): ReactNode {
  return <td className={value === null ? 'muted' : className}>{escapeInvisible(JSON.stringify(value, null, 2))}</td>;
}

function Changes({ changes }: { changes: NonNullable<LogPayloads['changes']> }): ReactNode {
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

function contentOf({ node }: LogPayloadsQuery): ReactNode {
  if (node?.__typename !== 'Log') return <p className="hint">The log no longer exists.</p>;
  const { __typename, changes, http, ai, ...own } = node;
  const payloads = Object.entries({ ...own, ...http, ...ai }).filter(([, value]) => value !== null);
  if (!changes?.length && payloads.length === 0) return <p className="hint">This log has no payloads.</p>;
  return (
    <>
      {changes && changes.length > 0 && <Changes changes={changes} />}
      {payloads.map(([name, value]) => (
        <div key={name}>
          <h4>{humanize(name)}</h4>
          <Json value={value} />
        </div>
      ))}
    </>
  );
}

/** Payloads are fetched only on request, because reading them is recorded in the access log. */
export function Payloads({ log }: { log: DetailedLog }): ReactNode {
  const allowed = useSession().hasPermission('payloads:read');
  const [requested, setWanted] = useState(false);
  const load = useQuery(LogPayloadsDocument, requested ? { id: log.id } : undefined);
  const unavailableReason = log.payloadsExpired
    ? 'Retention has removed them.'
    : !allowed && 'This key’s role lacks permission to read them.';
  return (
    <section>
      <header>
        <h3>Changes and payloads</h3>
        {unavailableReason && <p className="hint">{unavailableReason}</p>}
        {!unavailableReason && !requested && <button onClick={() => setWanted(true)}>Show payloads</button>}
      </header>
      {requested && (
        <Await load={load} rows={2}>
          {contentOf}
        </Await>
      )}
    </section>
  );
}
