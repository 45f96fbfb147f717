import assert from 'node:assert/strict';
import { ADMIN_KEY } from '../support/programs.js';
import { until } from './until.js';

const BEHIND = `SELECT FROM log_heads LEFT JOIN rollup_positions USING (account_id)
  WHERE size > coalesce(next_sequence, 0)`;
/** The rollups keep each of these dimensions in a grouping of its own. The values are the columns of `logs`. */
const DIMENSIONS = { ACTION: 'action', MODEL: 'ai_model', STATUS_CODE: 'http_status_code' };

/** The rollups need no set-up. Once they have caught up, the statistics that they give must equal SQL on the logs. */
export function startRollups(testbed) {
  async function compare(dimension, column) {
    const query = `{ logStats(groupBy: [${dimension}], interval: DAY) { bucket keys count inputTokens cost } }`;
    const reported = (await testbed.ask(ADMIN_KEY, query)).logStats.map(
      ({ bucket, keys, count, inputTokens, cost }) =>
        `${bucket.slice(0, 10)} ${keys[0]} ${count} ${inputTokens} ${cost}`,
    );
    const computed = await testbed.sql(`SELECT concat_ws(' ', day, coalesce(key, 'null'), count(*),
        coalesce(sum(ai_input_tokens), 0), trim_scale(coalesce(sum(ai_cost), 0))) AS line
      FROM logs, to_char(occurred_at AT TIME ZONE 'UTC', 'YYYY-MM-DD') day, CAST(${column} AS text) key
      WHERE kind <> 'LOG_ACCESS' GROUP BY day, key`);
    assert.deepEqual(reported.sort(), computed.map(({ line }) => line).sort());
    return reported.length;
  }

  async function check() {
    // On a busy machine, a small backlog can wait minutes for the next sweep. A new server begins with one.
    await testbed.server.stop();
    await testbed.startServer();
    await until('the rollups to catch up', async () => (await testbed.sql(BEHIND)).length === 0);
    let rows = 0;
    for (const [dimension, column] of Object.entries(DIMENSIONS)) rows += await compare(dimension, column);
    return `The rollups caught up, and all ${rows} rows of statistics equal SQL on the logs.`;
  }
  const progress = async () => Number((await testbed.sql('SELECT sum(next_sequence) FROM rollup_positions'))[0].sum);
  return { name: 'the rollups', progress, check };
}
