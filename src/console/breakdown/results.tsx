import type { ReactNode } from 'react';
import { exportFileName, saveFile } from '../../web/save-file.js';
import type { LoadState } from '../api/use-load.js';
import { formatCount, plural } from '../display/format.js';
import { useZone } from '../display/time.js';
import { BreakdownDocument } from '../generated/operations.js';
import { Icon } from '../ui/icon.js';
import { Link } from '../ui/location.js';
import { Await, Empty, ErrorMessage, Notice } from '../ui/states.js';
import { GraphiqlLink } from '../view/graphiql-link.js';
import { periodLabel } from '../view/ranges.js';
import type { View } from '../view/view.js';
import { breakdownCsv } from './csv.js';
import type { BreakdownKind, Grouping } from './grouping.js';
import { logsHrefOf } from './links.js';
import { type Column, columnsOf, sortRows } from './measures.js';
import { MAX_GROUPS } from './rows.js';
import { BreakdownTable } from './table.js';
import { type Breakdown, useBreakdown } from './use-breakdown.js';

/** Drawing thousands of rows takes a browser seconds, so the rest are drawn on request. */
const FIRST_ROWS = 100;

interface Props {
  view: View;
  kind: BreakdownKind;
}

function Periods({ breakdown: { period, earlier }, now }: { breakdown: Breakdown; now: number }): ReactNode {
  const zone = useZone();
  return (
    <p className="periods">
      <b>{periodLabel(period, zone)}</b>
      {earlier ? (
        <>
          , compared with <b>{periodLabel(earlier, zone)}</b> ({zone}).
          {period.to &&
            Date.parse(period.to) > now &&
            ' This period is not over yet, and the earlier one counts in full.'}
        </>
      ) : (
        '. There is no period before it to compare with.'
      )}
    </p>
  );
}

function Loaded({
  view,
  kind,
  breakdown,
  actors,
}: Props & { breakdown: Breakdown; actors: LoadState<unknown> }): ReactNode {
  const { table, earlier, variables } = breakdown;
  const columns = columnsOf(kind, earlier !== undefined);
  const column = (columns.find(({ name }) => name === view.parameters.get('sort')) ?? columns[0]) as Column;
  const isAscending = view.parameters.get('direction') === 'ASC';
  const rows = sortRows(table.rows, column, isAscending);
  const shown = view.parameters.get('rows') === 'all' ? rows : rows.slice(0, FIRST_ROWS);

  function download(): void {
    const file = new Blob([breakdownCsv(breakdown, columns, rows)], { type: 'text/csv' });
    saveFile(exportFileName(`auditgraph-${kind.toLowerCase()}-usage`, 'csv'), file);
  }

  return (
    <div className="stack">
      <div className="heading">
        <Periods breakdown={breakdown} now={view.now} />
        <div className="actions">
          <GraphiqlLink document={BreakdownDocument} variables={variables} />
          <button disabled={actors.loading || rows.length === 0} onClick={download}>
            <Icon name="download" /> Download CSV
          </button>
        </div>
      </div>
      {table.isCut && (
        <Notice tone="warn">
          There are more than {formatCount(MAX_GROUPS)} groups. The table and the CSV file have only the{' '}
          {formatCount(MAX_GROUPS)} with the {kind === 'AI' ? 'highest cost' : 'most requests'} in each period, but the
          total includes them all. Add a filter or shorten the range to see the others.
        </Notice>
      )}
      {actors.error && (
        <ErrorMessage error={new Error(`The actors were not counted. ${actors.error.message}`)} retry={actors.reload} />
      )}
      {rows.length === 0 ? (
        <div className="card">
          <Empty title="Nothing to break down in this view" />
        </div>
      ) : (
        <>
          <BreakdownTable
            {...{ view, breakdown, columns }}
            order={{ column, isAscending }}
            rows={shown}
            isCountingActors={actors.loading}
            logsHref={logsHrefOf(view, kind)}
          />
          <div className="heading">
            <p className="hint">{plural(rows.length, 'row')}. Each p95 is an estimate, within 1% of the exact value.</p>
            {shown.length < rows.length && (
              <Link className="button" href={view.hrefWith({ rows: 'all' })}>
                Show all {formatCount(rows.length)} rows
              </Link>
            )}
          </div>
        </>
      )}
    </div>
  );
}

export function Results({ view, kind, grouping }: Props & { grouping: Grouping }): ReactNode {
  const { load, actors } = useBreakdown(view, kind, grouping);
  return (
    <Await load={load} rows={10}>
      {(breakdown) => <Loaded view={view} kind={kind} breakdown={breakdown} actors={actors} />}
    </Await>
  );
}
