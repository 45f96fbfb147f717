import type { ComponentChildren } from 'preact';
import type { Log } from '../client/reading/log.js';
import { humanize } from '../web/text.js';
import { type Options, useOptions, useSession } from './context.js';
import { formatTime, formatValue } from './format.js';
import { outcomeName } from './line.js';
import { Problem, Text } from './parts.js';
import { ProofCheck } from './proof.js';
import { useLoad } from './use-load.js';

const CHANGES =
  'query Changes($id: ID!) { node(id: $id) { ... on Log { payloadsExpired changes { field oldValue newValue } } } }';

type Change = NonNullable<Log['changes']>[number];
type ChangesData = { node: { payloadsExpired: boolean; changes: Change[] | null } | null };

function ChangeRow({ change: { field, oldValue, newValue } }: { change: Change }): ComponentChildren {
  const { texts } = useOptions();
  // Text is shown without quotes, unless that would hide the change, as from "1" to 1.
  const needsQuotes = formatValue(oldValue) === formatValue(newValue);
  const cell = (value: unknown, name: 'before' | 'after'): ComponentChildren => (
    <td>
      {value === null ? (
        <span class="none">{texts.noValue}</span>
      ) : (
        <Text class={name} value={needsQuotes || value === '' ? JSON.stringify(value) : formatValue(value)} />
      )}
    </td>
  );
  return (
    <tr>
      <th scope="row">
        <Text value={field} />
      </th>
      {cell(oldValue, 'before')}
      {cell(newValue, 'after')}
    </tr>
  );
}

function Changes({ log: { id } }: { log: Log }): ComponentChildren {
  const { texts } = useOptions();
  const { connection } = useSession();
  const { data, error, retry } = useLoad(id, (signal) => connection.query<ChangesData>(CHANGES, { id }, signal));
  if (error) return <Problem error={error} retry={retry} />;
  if (!data) return null;
  if (data.node?.payloadsExpired !== false) return <p class="note">{texts.changesExpired}</p>;
  if (!data.node.changes?.length) return null;
  return (
    <table aria-label={texts.changes}>
      <thead>
        <tr>
          <th scope="col">{texts.field}</th>
          <th scope="col">{texts.before}</th>
          <th scope="col">{texts.after}</th>
        </tr>
      </thead>
      <tbody>
        {data.node.changes.map((change, at) => (
          <ChangeRow key={at} change={change} />
        ))}
      </tbody>
    </table>
  );
}

type Fact = [label: string, ...values: (string | undefined)[]];

function factsOf(log: Log, options: Options): Fact[] {
  const { texts, locale } = options;
  const { recordedActor: actor, http } = log;
  return [
    [texts.time, formatTime(log.occurredAt, locale, 'exact')],
    [texts.actor, ...new Set([actor?.name, actor?.handle, actor?.externalId])],
    [texts.role, actor?.role],
    [texts.action, log.action],
    [texts.resource, log.resourceType, log.resourceId],
    [texts.outcome, outcomeName(log.outcome, options), log.outcomeCode],
    [texts.reason, log.authorization?.reason, log.errorMessage],
    [texts.ipAddress, log.ipAddress],
    [texts.userAgent, log.userAgent],
    [texts.request, [http?.method, http?.path].filter(Boolean).join(' '), http?.statusCode?.toString()],
    [texts.model, log.ai?.model],
    [texts.requestId, log.requestId],
    [texts.logId, log.id],
  ];
}

function Facts({ facts }: { facts: Fact[] }): ComponentChildren {
  const present = facts.map(([label, ...values]) => ({
    label,
    values: values.filter((it) => it !== undefined && it !== ''),
  }));
  return (
    <dl>
      {present
        .filter(({ values }) => values.length > 0)
        .map(({ label, values }, row) => (
          <div key={row}>
            <dt>
              <Text value={label} />
            </dt>
            <dd>
              {values.map((value, at) => (
                <Text key={at} value={value as string} />
              ))}
            </dd>
          </div>
        ))}
    </dl>
  );
}

export function Detail({ log }: { log: Log }): ComponentChildren {
  const options = useOptions();
  const { permissions } = useSession();
  const metadata = Object.entries(log.metadata ?? {}).map(([name, value]): Fact => [
    humanize(name),
    formatValue(value),
  ]);
  return (
    <div class="detail">
      {permissions.some((it) => it === 'log_changes:read' || it === 'payloads:read') && <Changes log={log} />}
      <Facts facts={factsOf(log, options)} />
      {/* The metadata has a heading of its own, so that a key in it cannot pass for one of the fields above. */}
      {metadata.length > 0 && (
        <div>
          <p class="caption">{options.texts.details}</p>
          <Facts facts={metadata} />
        </div>
      )}
      <ProofCheck log={log} />
    </div>
  );
}
