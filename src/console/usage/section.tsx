import type { TypedDocumentNode } from '@graphql-typed-document-node/core';
import type { ReactNode } from 'react';
import { useSession } from '../api/session.js';
import { useLoad } from '../api/use-load.js';
import type { BreakdownKind } from '../breakdown/grouping.js';
import { breakdownHref, logsHrefOf } from '../breakdown/links.js';
import { bucketsOf, bucketSizeFor, type TimeSpan, spanOf } from '../charts/buckets.js';
import type { LogDimension, RequestUsageQueryVariables } from '../generated/operations.js';
import type { ParameterChanges } from '../ui/location.js';
import { Await } from '../ui/states.js';
import { useZone } from '../display/time.js';
import { GraphiqlLink } from '../view/graphiql-link.js';
import type { View } from '../view/view.js';

const BARS = 190;

export interface Usage<Data> {
  data: Data;
  buckets: TimeSpan[];
  onZoom: View['zoom'];
  /** Returns the URL that lists the logs behind a statistic. */
  logsHref: (changes: ParameterChanges) => string;
  /** Returns the URL of the breakdown by a dimension. */
  allHref: (by: LogDimension) => string;
}

interface Props<Data, Variables> {
  title: string;
  kind: BreakdownKind;
  view: View;
  document: TypedDocumentNode<Data, Variables>;
  variablesOf: (common: RequestUsageQueryVariables) => NoInfer<Variables>;
  children: (usage: Usage<Data>) => ReactNode;
}

/** Shows the statistics for one kind of log, loaded with a single query. */
export function UsageSection<Data extends { total: { count: number }[] }, Variables>(
  props: Props<Data, Variables>,
): ReactNode {
  const { title, kind, view, document, variablesOf, children } = props;
  const { api } = useSession();
  const timeZone = useZone();
  const filter = { kinds: [kind], ...view.filter() };
  const load = useLoad(JSON.stringify([filter, timeZone, view.now]), async (signal) => {
    const span = await spanOf(api, filter, signal);
    const grain = bucketSizeFor(span, BARS, { whole: true });
    const variables = variablesOf({ filter, interval: grain.interval, timeZone });
    return {
      variables,
      buckets: bucketsOf(span, grain, timeZone),
      data: await api.request(document, variables, signal),
    };
  });
  const logsHref = logsHrefOf(view, kind);
  const allHref = (by: LogDimension): string => breakdownHref(view, kind, by);

  return (
    <section className="stack usage" aria-label={title}>
      <header className="heading">
        <h2>{title}</h2>
        <div className="actions">
          {load.data && <GraphiqlLink document={document} variables={load.data.variables} />}
        </div>
      </header>
      <Await load={load} rows={8}>
        {({ data, buckets }) =>
          data.total[0]?.count ? (
            <div className="grid">{children({ data, buckets, logsHref, allHref, onZoom: view.zoom })}</div>
          ) : (
            <p className="card hint padded">No {title} in this view.</p>
          )
        }
      </Await>
    </section>
  );
}
