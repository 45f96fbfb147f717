import { type ReactNode, useState } from 'react';
import { useSession } from '../api/session.js';
import { useQuery } from '../api/use-load.js';
import { LogPayloadsDocument, type LogPayloadsQuery } from '../generated/operations.js';
import { Await } from '../ui/states.js';
import { Json, Text } from '../ui/text.js';
import { inWords, visible } from '../display/format.js';
import type { DetailedLog } from './verify.js';

type Found = Extract<LogPayloadsQuery['node'], { __typename: 'Log' }>;

function side(value: unknown, className: string): ReactNode {
  return <td className={value === null ? 'muted' : className}>{visible(JSON.stringify(value, null, 2))}</td>;
}

function Changes({ changes }: { changes: NonNullable<Found['changes']> }): ReactNode {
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
            {side(oldValue, 'before')}
            {side(newValue, 'after')}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function contentOf({ node }: LogPayloadsQuery): ReactNode {
  if (node?.__typename !== 'Log') return <p className="hint">The log is no longer there.</p>;
  const { __typename, changes, http, ai, ...own } = node;
  const payloads = Object.entries({ ...own, ...http, ...ai }).filter(([, value]) => value !== null);
  if (!changes?.length && payloads.length === 0) return <p className="hint">This log has no payloads.</p>;
  return (
    <>
      {changes && changes.length > 0 && <Changes changes={changes} />}
      {payloads.map(([name, value]) => (
        <div key={name}>
          <h4>{inWords(name)}</h4>
          <Json value={value} />
        </div>
      ))}
    </>
  );
}

/** Fetched only when asked for, because reading payloads is noted in the access log. */
export function Payloads({ log }: { log: DetailedLog }): ReactNode {
  const allowed = useSession().may('payloads:read');
  const [wanted, setWanted] = useState(false);
  const load = useQuery(LogPayloadsDocument, wanted ? { id: log.id } : undefined);
  const obstacle = log.payloadsExpired
    ? 'Retention has removed them.'
    : !allowed && 'This key’s role may not read them.';
  return (
    <section>
      <header>
        <h3>Changes and payloads</h3>
        {obstacle && <p className="hint">{obstacle}</p>}
        {!obstacle && !wanted && <button onClick={() => setWanted(true)}>Show payloads</button>}
      </header>
      {wanted && (
        <Await load={load} rows={2}>
          {contentOf}
        </Await>
      )}
    </section>
  );
}
