import { type ReactNode, use } from 'react';
import { AccountsContext, useSession } from '../api/session.js';
import { plural } from '../display/format.js';
import type { LogFilter, LogKind } from '../generated/operations.js';
import { ExportButton } from '../listing/export.js';
import { OpenLog } from '../listing/open-log.js';
import { useResourceName } from '../names/use-name.js';
import { Checkbox } from '../ui/form.js';
import { Link, navigate, type ParameterChanges, urlWith, useUrl } from '../ui/location.js';
import { Empty, ErrorMessage, Notice, Skeleton } from '../ui/states.js';
import { Text } from '../ui/text.js';
import { RangeMenu } from '../view/range-menu.js';
import { useView } from '../view/view.js';
import { HistoryEntry } from './history-entry.js';
import { useHistory } from './use-history.js';

interface Props {
  type: string | undefined;
  id: string;
  accountId: string;
  kinds: LogKind[];
}

function Resource({ type, id, accountId, kinds }: Props): ReactNode {
  const session = useSession();
  const url = useUrl();
  const view = useView('all');
  const { from, to } = view.filter();
  const resourceTypes = type ? [type] : undefined;
  const filter: LogFilter = { kinds, from, to, accountIds: [accountId], resourceTypes, resourceIds: [id] };
  const mayReadChanges = session.hasPermission('log_changes:read') || session.hasPermission('payloads:read');
  const { entries, loadOlder, loading, error, reload } = useHistory(filter, mayReadChanges, view.now);

  const origin = entries?.some((log) => log.origin === 'SERVICE') ? 'SERVICE' : 'SENDER';
  const name = useResourceName({ origin, resourceType: type ?? null, resourceId: id, metadata: null });

  const changed = entries?.filter((log) => log.changes?.length) ?? [];
  const onlyChanges = mayReadChanges && view.parameters.get('only') === 'changes';
  const shown = onlyChanges ? changed : (entries ?? []);
  const account = use(AccountsContext).accounts.find((it) => it.id === accountId) ?? entries?.[0]?.account;

  // A history has no filters, so a filter in the detail panel leads to the page that lists the open log's kind.
  const kind = entries?.find((log) => log.id === view.parameters.get('log'))?.kind ?? entries?.[0]?.kind;
  const hrefWith = (changes: ParameterChanges): string =>
    urlWith(kind === 'INTERNAL_AUDIT' ? '/internal-audit' : '/', { range: 'all', account: accountId, ...changes });

  return (
    <div className="split">
      <div className="stack resource">
        <header className="heading">
          <div className="identity">
            <h1>
              <Text className="muted" value={type} /> <Text value={name ?? id} />
            </h1>
            <p className="muted">
              <span className="tag">Resource</span>
              {name && <Text className="mono" value={id} />}
              {account && (
                <span>
                  in <Text value={account.name} />
                </span>
              )}
            </p>
          </div>
          <div className="actions">
            <RangeMenu view={view} />
            <Link className="button" href={hrefWith({ resourceType: type, resource: id })}>
              Open as a table
            </Link>
            <ExportButton filter={filter} />
          </div>
        </header>
        {!mayReadChanges && (
          <Notice tone="warn">This key’s role lacks permission to read the values before and after each change.</Notice>
        )}
        {!entries && !error && <Skeleton rows={8} />}
        {entries?.length === 0 && (
          <Empty title="This resource has no logs in this time range">
            <p>Retention may have removed them, or this key lacks permission to read them.</p>
          </Empty>
        )}
        {entries && entries.length > 0 && (
          <section className="card history">
            <header>
              <h2>
                {loadOlder && 'The latest '}
                {plural(entries.length, 'log')}
                {mayReadChanges && `, ${changed.length} with changes`}
              </h2>
              {mayReadChanges && (
                <Checkbox
                  label="Only logs with changes"
                  checked={onlyChanges}
                  onChange={({ target }) => navigate(urlWith(url, { only: target.checked ? 'changes' : undefined }))}
                />
              )}
            </header>
            <ol aria-label="History">
              {shown.map((log) => (
                <HistoryEntry key={log.id} log={log} withType={!type} />
              ))}
            </ol>
          </section>
        )}
        {error && <ErrorMessage error={error} retry={reload} />}
        {loadOlder && (
          <button type="button" aria-disabled={loading} onClick={loadOlder}>
            Show older logs
          </button>
        )}
      </div>
      <OpenLog view={{ ...view, hrefWith }} rows={shown} />
    </div>
  );
}

/** The history of the resource that the URL names. */
export function ResourcePage({ kinds }: { kinds: LogKind[] }): ReactNode {
  const { viewer } = useSession();
  const { searchParams } = useUrl();
  const [type, id, account] = ['type', 'id', 'account'].map((name) => searchParams.get(name) || undefined);
  if (!id) {
    return (
      <Empty title="This link names no resource">
        <p>Click a resource in a table of logs to see its history.</p>
      </Empty>
    );
  }
  // There is always one account, because two customers can give different resources the same ID.
  return <Resource type={type} id={id} accountId={account ?? viewer.account.id} kinds={kinds} />;
}
