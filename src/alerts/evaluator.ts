// A rule is evaluated at whole seconds, and only at those at which a log enters or leaves its window. Each evaluation asks
// the database for the window's totals. So the same logs give the same alerts, however late an instance gets to them.
import { hash } from 'node:crypto';
import { formatCount, LIMITS } from '../config/limits.js';
import type { Sql } from '../database/database.js';
import { type Rights, scopeOf } from '../directory/caller.js';
import { Loaders } from '../directory/loaders.js';
import type { FollowerBatch } from '../followers/follower.js';
import { readDatabaseTime } from '../followers/store.js';
import { STREAM_ORDER } from '../live/position.js';
import { findLogs } from '../logs/queries.js';
import type { LogView } from '../logs/view.js';
import { RANKED_BY } from '../stats/expressions.js';
import { findStats, type StatsRequest, type StatsRow } from '../stats/query.js';
import { toStats } from '../stats/rows.js';
import type { Interval } from '../stats/types.js';
import { parseDecimal } from '../values/decimal.js';
import { addMilliseconds, type Instant } from '../values/time.js';
import type { Span } from './alert.js';
import { countedView, recordedSince, spanAt, within } from './counted-logs.js';
import type { AlertRule, Condition } from './rule.js';
import type { NewAlert, Transition } from './transitions.js';

/** A rule that is behind gets this long for each batch, and goes on with the next batch. */
const CATCH_UP_MS = 1000;
const CAPPED = 'of them have an alert.';
const PERIOD_SECONDS: Partial<Record<Interval, number>> = { MINUTE: 60, HOUR: 3600 };

export const wholeSecond = (time: Instant): Instant => `${time.slice(0, 19)}.000000Z`;
const secondAfter = (time: Instant, seconds = 1): Instant => addMilliseconds(wholeSecond(time), 1000 * seconds);
const earliest = (...times: (Instant | null | undefined)[]): Instant | null =>
  times.filter((time) => typeof time === 'string').sort()[0] ?? null;

/** The state of one rule. It changes ahead of the commit, so after a failure it must be loaded again. */
export class Evaluator {
  private readonly open: Map<string, NewAlert>;
  /** The seconds between evaluations. It grows while the rule cannot keep up, but to at most half its window or period. */
  private stride = 1;

  constructor(
    private readonly sql: Sql,
    readonly rule: AlertRule,
    private readonly rights: Rights,
    open: readonly NewAlert[],
  ) {
    this.open = new Map(open.map((alert) => [alert.groupHash, alert]));
  }

  /** Evaluates the seconds that a batch has completed. */
  async advance({ logs, until, gap }: FollowerBatch, catchUpMs = CATCH_UP_MS): Promise<Transition[]> {
    const { rule } = this;
    const last = wholeSecond(until);
    // If the log clock has gone back, or logs have gone, the stored time says nothing about when the result can change.
    if ((rule.lastEvaluatedAt ?? '') > last) rule.nextEvaluationAt = last;
    const arrival = logs[0] && secondAfter(logs[0].recordedAt as Instant);
    rule.nextEvaluationAt = earliest(rule.nextEvaluationAt, arrival, gap && last);
    const isDue = (): boolean => rule.nextEvaluationAt !== null && rule.nextEvaluationAt <= last;
    if (!isDue()) return [];

    const view = countedView(this.sql, this.rights, await scopeOf(this.sql, this.rights), rule);
    const deadline = performance.now() + catchUpMs;
    const transitions: Transition[] = [];
    do {
      const next = rule.nextEvaluationAt as Instant;
      const stepped = secondAfter(next, this.stride - 1);
      transitions.push(...(await this.evaluate(view, stepped < last ? stepped : last)));
    } while (isDue() && performance.now() < deadline && transitions.length <= LIMITS.openAlertsPerRule);

    const spanSeconds = rule.windowSeconds ?? PERIOD_SECONDS[rule.period ?? 'DAY'] ?? 86_400;
    this.stride = Math.ceil(isDue() ? Math.min(this.stride * 2, spanSeconds / 2) : this.stride / 2);
    return transitions;
  }

  private async evaluate(counted: LogView, at: Instant): Promise<Transition[]> {
    const { sql, rule, open } = this;
    const span = await spanAt(sql, rule, at);
    const request = this.requestFor(within(counted, rule, span));
    const rows = await findStats(sql, request);
    // The groups that are furthest past the threshold come first.
    if (rule.comparison === 'BELOW') rows.reverse();
    const meeting = new Map(rows.map((row) => [this.hashOf(row, span), row]));

    // If the result was cut off, a group that it lacks may still meet the rule.
    const isComplete = rows.length <= LIMITS.statsRows;
    const isOver = ({ groupHash, cause }: NewAlert): boolean =>
      !meeting.has(groupHash) && (isComplete || (rule.period !== null && cause.from !== span.from));
    const ended = [...open.values()].filter(isOver);
    for (const { groupHash } of ended) open.delete(groupHash);

    const waiting = [...meeting].flatMap(([groupHash, row]) => (open.has(groupHash) ? [] : [row]));
    const room = LIMITS.openAlertsPerRule - open.size;
    const isCapped = waiting.length > room;
    const started = await this.alertsOf(waiting.slice(0, room), request, span, at);
    for (const alert of started) open.set(alert.groupHash, alert);

    const count = isComplete ? formatCount(rows.length) : `Over ${formatCount(LIMITS.statsRows)}`;
    // Otherwise nobody would hear of the groups that get no alert.
    const isNewlyCapped = isCapped && started.length === 0 && !rule.lastError?.endsWith(CAPPED);
    rule.lastError = isCapped ? `${count} groups meet this rule, and only ${LIMITS.openAlertsPerRule} ${CAPPED}` : null;
    rule.lastEvaluatedAt = at;
    rule.nextEvaluationAt = earliest(await this.nextChange(request.view, span), await this.nextArrival(counted, at));
    return [
      ...ended.map((alert): Transition => ({ action: 'alert.resolve', alert, at })),
      ...started.map((alert): Transition => ({ action: 'alert.fire', alert, at, isCapped })),
      ...(isNewlyCapped ? [{ action: 'alert.cap', at } as const] : []),
    ];
  }

  private requestFor(view: LogView): StatsRequest {
    const { groupBy, measure, comparison, threshold, timeZone } = this.rule;
    const rankedBy = RANKED_BY[measure];
    return {
      ...{ view, dimensions: groupBy, metadataKeys: [], interval: undefined, timeZone, top: undefined },
      ...{ rankedBy, measures: [rankedBy], isApproximate: false, hasLabels: true },
      having: { operator: comparison === 'ABOVE' ? '>' : '<', threshold },
    };
  }

  private groupOf(row: StatsRow): (string | null)[] {
    return this.rule.groupBy.map((_, index) => row[`key${index}`]?.toString() ?? null);
  }

  /** A budget's alert belongs to one period, so it fires again if the next period starts over the budget too. */
  private hashOf(row: StatsRow, span: Span): string {
    return hash('sha256', JSON.stringify([this.groupOf(row), this.rule.period && span.from]), 'base64url');
  }

  private async alertsOf(rows: StatsRow[], request: StatsRequest, span: Span, firedAt: Instant): Promise<NewAlert[]> {
    if (rows.length === 0) return [];
    const { accountId, id: ruleId, name: ruleName, permissions } = this.rule;
    const { filter, groupBy, measure, comparison, threshold, windowSeconds, period, timeZone } = this.rule;
    const condition: Condition = { filter, groupBy, measure, comparison, threshold, windowSeconds, period, timeZone };
    const described = await toStats(new Loaders(this.sql), rows, { ...request, measures: [] });
    const countedAt = period === null ? undefined : await readDatabaseTime(this.sql);
    return rows.map((row, index) => ({
      ...{ accountId, ruleId, ruleName, permissions, firedAt, resolvedAt: null, groupHash: this.hashOf(row, span) },
      ...{ keys: described[index]?.keys ?? [], labels: described[index]?.labels ?? [] },
      value: parseDecimal(row[request.rankedBy]),
      cause: { ...span, condition, group: this.groupOf(row), countedAt },
    }));
  }

  /** The end of the first second from this time on in which a log was recorded. */
  private async nextArrival(counted: LogView, from: Instant): Promise<Instant | null> {
    const [next] = await findLogs(this.sql, recordedSince(counted, from), STREAM_ORDER, { limit: 1 }, []);
    return next ? secondAfter(next.recordedAt as Instant) : null;
  }

  /** When the result can next change without a new log. Most rules then need no evaluation at all while they are quiet. */
  private async nextChange(view: LogView, span: Span): Promise<Instant | null> {
    const { windowSeconds, comparison, measure } = this.rule;
    if (windowSeconds === null) return span.to;
    if (this.open.size === 0 && comparison === 'ABOVE' && measure !== 'DURATION_P95') return null;
    const [oldest] = await findLogs(this.sql, view, STREAM_ORDER, { limit: 1 }, []);
    return oldest ? secondAfter(oldest.recordedAt as Instant, windowSeconds + 1) : null;
  }
}
