import { onBehalfOf, type Sql } from '../database/database.js';
import { DatabaseUnavailable, sqlState, STATEMENT_TIMEOUT } from '../database/failure.js';
import type { Values } from '../database/statements.js';
import type { Services } from '../execution/services.js';
import { rightsOf } from '../followers/followed-logs.js';
import type { DatabaseWork, Follower, FollowerBatch, FollowerId, FollowerKind } from '../followers/follower.js';
import type { ServiceLog } from '../recording/service-log.js';
import { findOpenAlerts } from './alert.js';
import { Evaluator } from './evaluator.js';
import { AlertRule, findRule, FOLLOWER_KIND } from './rule.js';
import { storeTransitions } from './transitions.js';

// A rule whose query is slow rests for longer, so that it keeps a connection busy for at most a fifth of the time.
const REST_FACTOR = 4;

async function updateRule(sql: Sql, { accountId, key }: FollowerId, values: Values<AlertRule>): Promise<void> {
  await sql.rows(sql.statements.update(AlertRule, { accountId, id: Number(key) }, values));
}

/** Runs each rule as a follower, which wakes it when matching logs arrive. Its alerts commit together with its position. */
export function ruleFollowers({ openPool, metrics, settings }: Services): FollowerKind {
  // Evaluations have a pool of their own, so that slow ones delay no delivery.
  const database = openPool('alerts', { size: 4 });
  const transitionCount = metrics.counter('alerts_total', 'Alerts that fired or resolved.', ['action']);
  const evaluationSeconds = metrics.histogram('alert_evaluation_seconds', 'How long a rule took for a batch of logs.');

  async function load(id: FollowerId): Promise<Follower> {
    const { accountId, key } = id;
    const sql = onBehalfOf(database, { accountId });
    const rule = await findRule(sql, accountId, Number(key));
    if (!rule) throw new Error('The rule has been deleted.');
    const rights = await rightsOf(sql, rule);
    const evaluator = new Evaluator(sql, rule, rights, await findOpenAlerts(sql, rule));
    let costMs = 0;

    const deliver = async (batch: FollowerBatch): Promise<DatabaseWork> => {
      const stopTimer = evaluationSeconds.startTimer();
      const transitions = await evaluator.advance(batch);
      costMs = stopTimer() * 1000;
      const { nextEvaluationAt, lastEvaluatedAt, lastError } = rule;
      async function applyAndRecord(transaction: Sql): Promise<ServiceLog[]> {
        const logs = await storeTransitions(transaction, evaluator.rule, transitions);
        for (const { action } of transitions) transitionCount.inc({ action });
        return logs;
      }
      return {
        apply: (transaction) => updateRule(transaction, id, { nextEvaluationAt, lastEvaluatedAt, lastError }),
        applyAndRecord: transitions.length > 0 ? applyAndRecord : undefined,
      };
    };

    return {
      rights,
      filter: rule.filter,
      // It needs only the seconds in which logs were recorded.
      columns: [],
      batchSize: 5000,
      restMs: () => Math.max(settings.pollIntervalMs / 2, costMs * REST_FACTOR),
      wakeAt: () => rule.nextEvaluationAt ?? undefined,
      deliver,
    };
  }

  function onFailure(id: FollowerId, error: unknown): Promise<DatabaseWork | undefined> {
    const lastError =
      sqlState(error) === STATEMENT_TIMEOUT
        ? 'The evaluation took too long. Narrow the filter, or shorten the window.'
        : "The evaluation failed, and will be repeated. The server's own log has the cause.";
    return Promise.resolve(
      error instanceof DatabaseUnavailable ? undefined : { apply: (sql) => updateRule(sql, id, { lastError }) },
    );
  }

  return { name: FOLLOWER_KIND, load, onFailure };
}
