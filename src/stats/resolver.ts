import type { GraphQLResolveInfo } from 'graphql';
import { Args, Ctx, Info, Query, Resolver } from 'type-graphql';
import { formatCount, LIMITS } from '../config/limits.js';
import { LOG_READ_PERMISSIONS } from '../directory/caller.js';
import { Needs } from '../directory/permissions.js';
import type { Context } from '../execution/context.js';
import { badInput, limitExceeded } from '../graphql/errors.js';
import { selectionOf } from '../graphql/selection.js';
import { searchableView, viewOf } from '../logs/view.js';
import { quote } from '../values/invalid.js';
import { storableText } from '../values/json.js';
import { type Measure, MEASURES, RANKED_BY } from './expressions.js';
import { findStats, type StatsRequest } from './query.js';
import { toStats } from './rows.js';
import { LogStats, StatsArgs } from './types.js';
import { checkedZone } from './zones.js';

function demandDistinct(field: string, names: readonly string[]): void {
  const repeated = names.find((name, index) => names.indexOf(name) !== index);
  if (repeated !== undefined) throw badInput(field, `names ${field === 'groupBy' ? repeated : quote(repeated)} twice`);
}

@Resolver()
export class StatsResolver {
  @Query(() => [LogStats], {
    description:
      'Exact totals over the matching logs, with one row for each bucket and group. Rows are ordered by bucket, ' +
      'then by `topBy`, highest first. ' +
      'Without `groupBy` and `interval` there is exactly one row. The limit is 10,000 rows.',
  })
  @Needs(LOG_READ_PERMISSIONS, 'Reading logs')
  async logStats(
    @Args(() => StatsArgs) args: StatsArgs,
    @Ctx() { caller, scope, analytics, loaders, trail }: Context,
    @Info() info: GraphQLResolveInfo,
  ): Promise<LogStats[]> {
    const view = searchableView(analytics.statements, viewOf(caller, scope, args.filter));
    const [dimensions, metadataKeys] = [args.groupBy ?? [], (args.groupByMetadata ?? []).map(storableText)];
    if (metadataKeys.length > LIMITS.statsMetadataKeys) {
      throw limitExceeded(`groupByMetadata: has more than the limit of ${LIMITS.statsMetadataKeys} keys`);
    }
    demandDistinct('groupBy', dimensions);
    demandDistinct('groupByMetadata', metadataKeys);
    if (args.top != null && args.top < 1) throw badInput('top', `must be 1 or more, and is ${args.top}`);
    const selection = selectionOf(info);
    const rankedBy = RANKED_BY[args.topBy ?? 'COUNT'];
    const request: StatsRequest = {
      view,
      dimensions,
      metadataKeys,
      interval: args.interval ?? undefined,
      timeZone: await checkedZone(analytics, 'timeZone', args.timeZone ?? 'UTC'),
      top: args.top ?? undefined,
      rankedBy,
      measures: (Object.keys(MEASURES) as Measure[]).filter((it) => it === rankedBy || selection.has(it)),
      isApproximate: args.approximate ?? false,
      hasLabels: selection.has('labels'),
    };
    const rows = await findStats(analytics, request);
    if (rows.length > LIMITS.statsRows) {
      throw limitExceeded(
        `logStats would return more than ${formatCount(LIMITS.statsRows)} rows. Use top, a longer interval or a narrower filter.`,
      );
    }
    trail.note('Query.logStats', args).rowCount += rows.length;
    return toStats(loaders, rows, request);
  }
}
