// The evaluator and the preview, on PostgreSQL, against a model that looks at every second.
import { beforeAll, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { findOpenAlerts } from '../../src/alerts/alert.js';
import { countedView } from '../../src/alerts/counted-logs.js';
import { Evaluator } from '../../src/alerts/evaluator.js';
import { preview } from '../../src/alerts/preview.js';
import { storeTransitions } from '../../src/alerts/transitions.js';
import { lookupsOf } from '../../src/logs/lookup.js';
import { LogRow } from '../../src/logs/tables.js';
import { parseInstant } from '../../src/values/time.js';
import { idleServer } from '../rollups/support.js';

let sql;
beforeAll(async () => (sql = (await idleServer()).services.writes));

const START = Date.parse('2026-03-01T10:00:00Z');
const SECONDS = 150;
const at = (seconds) => parseInstant(START + Math.round(seconds * 1000));
const secondsOf = (time) => (Date.parse(time) - START) / 1000;

const LOG = fc.record({
  // Many logs lie exactly on a second, where a window begins and ends.
  time: fc.integer({ min: 0, max: 4 * 110 }).map((quarters) => quarters / 4),
  action: fc.constantFrom('a', 'b', 'ignored'),
  actor: fc.constantFrom('u1', 'u2', 'u3', null),
  outcome: fc.constantFrom('SUCCESS', 'FAILURE'),
  cost: fc.constantFrom(null, 0.5, 1, 2),
  duration: fc.constantFrom(null, 0, 1, 20),
});
const RULE = fc.record({
  groupBy: fc.constantFrom([], ['ACTION'], ['ACTION', 'ACTOR']),
  measure: fc.constantFrom('COUNT', 'FAILURE_COUNT', 'ACTOR_COUNT', 'COST', 'DURATION_P95'),
  comparison: fc.constantFrom('ABOVE', 'BELOW'),
  threshold: fc.constantFrom('1', '2', '2.5'),
  windowSeconds: fc.constantFrom(10, 17, 40),
});

const MEASURES = {
  COUNT: (logs) => logs.length,
  FAILURE_COUNT: (logs) => logs.filter(({ outcome }) => outcome === 'FAILURE').length,
  ACTOR_COUNT: (logs) => new Set(logs.flatMap(({ actor }) => actor ?? [])).size,
  COST: (logs) => logs.reduce((sum, { cost }) => sum + cost, 0),
  DURATION_P95(logs) {
    const sorted = logs.flatMap(({ duration }) => duration ?? []).sort((a, b) => a - b);
    const rank = 0.95 * (sorted.length - 1);
    return sorted[Math.floor(rank)] + (rank % 1) * (sorted[Math.ceil(rank)] - sorted[Math.floor(rank)]);
  },
};

const line = (second, action, keys, value?) =>
  [
    String(second).padStart(3, '0'),
    action,
    JSON.stringify(keys),
    value === undefined ? '' : Number(value).toFixed(6),
  ].join(' ');

function model(logs, { groupBy, measure, comparison, threshold, windowSeconds }) {
  const [lines, open] = [[], new Set()];
  const keyOf = (log) => JSON.stringify(groupBy.map((name) => log[name.toLowerCase()]));
  for (let second = 0; second <= SECONDS; second++) {
    const inWindow = logs.filter(
      ({ time, action }) => action !== 'ignored' && time >= second - windowSeconds && time < second,
    );
    const present = new Set(groupBy.length === 0 ? ['[]'] : inWindow.map(keyOf));
    for (const key of new Set([...present, ...open])) {
      const value = MEASURES[measure](inWindow.filter((log) => keyOf(log) === key));
      const holds =
        present.has(key) && (comparison === 'ABOVE' ? value > Number(threshold) : value < Number(threshold));
      if (holds && !open.has(key)) lines.push(line(second, 'alert.fire', JSON.parse(key), value));
      if (!holds && open.has(key)) lines.push(line(second, 'alert.resolve', JSON.parse(key)));
      open[holds ? 'add' : 'delete'](key);
    }
  }
  return lines.sort();
}

let lastAccountId = 1000;

/** Stores logs that were recorded at chosen times, in an account of their own. */
async function store(logs) {
  const accountId = ++lastAccountId;
  const rows = logs.map(({ time, action, actor, outcome, cost, duration }, sequence) => ({
    ...{
      accountId,
      actorAccountId: accountId,
      sequence,
      kind: 'AUDIT',
      occurredAt: at(time),
      recordedAt: at(time),
      action,
      outcome,
    },
    ...{
      actorType: actor && 'USER',
      actorExternalId: actor,
      aiCost: cost,
      durationMs: duration,
      recordedByKeyId: 'key',
    },
    ...{ systemEvent: false, hasHttp: false, hasAi: true, payloadBytes: 0, personalSalt: '\\x00', leafHash: '\\x00' },
  }));
  await sql.rows({
    text: sql.statements.insertFromJson(LogRow, '$1'),
    values: [JSON.stringify(rows.map((row) => ({ ...row, ...lookupsOf(row) })))],
  });
  // Statistics over a period find the logs that are not yet in rollups through the account's head.
  await sql.rows({
    text: 'INSERT INTO log_heads (account_id, size) VALUES ($1, $2)',
    values: [accountId, rows.length],
  });
  return { account: { id: accountId, kind: 'TENANT' }, permissions: new Set(['logs:read']) };
}

const ruleOf = (rights, given) => ({
  ...{
    accountId: rights.account.id,
    id: 1,
    name: 'r',
    filter: { actions: ['a', 'b'] },
    permissions: [],
    destinationIds: [],
  },
  ...{ windowSeconds: null, period: null, timeZone: 'UTC', nextEvaluationAt: at(0), lastEvaluatedAt: null, ...given },
});

/** Gives the logs to a new evaluator for each batch, as if the instance had been replaced each time. */
async function evaluate(rights, rule, logs, cuts) {
  const lines = [];
  let from = 0;
  for (const until of [...new Set(cuts)].sort((a, b) => a - b)) {
    const batch = logs.filter(({ time, action }) => action !== 'ignored' && time >= from && time < until);
    const stored = [];
    let arrivals = batch.map(({ time }) => at(time)).sort();
    do {
      const evaluator = new Evaluator(sql, rule, rights, await findOpenAlerts(sql, rule));
      // Every other batch is always out of time, so the rule must go on in empty batches.
      const given = { logs: arrivals.map((recordedAt) => ({ recordedAt })), until: at(until) };
      stored.push(...(await storeTransitions(sql, rule, await evaluator.advance(given, until % 0.5 ? 0 : Infinity))));
      arrivals = [];
    } while (rule.nextEvaluationAt && rule.nextEvaluationAt <= at(until));
    for (const { action, occurredAt, payload, metadata } of stored) {
      lines.push(
        line(secondsOf(occurredAt), action, payload?.keys ?? [], action === 'alert.fire' ? metadata.value : undefined),
      );
    }
    from = until;
  }
  return lines.sort();
}

async function previewed(rights, rule, until) {
  const firings = await preview(sql, countedView(sql, rights, [rights.account.id], rule), rule, at(0), at(until));
  return firings
    .map(({ row, value, firedAt }) =>
      line(
        secondsOf(firedAt),
        'alert.fire',
        rule.groupBy.map((_, index) => row[`key${index}`]),
        value,
      ),
    )
    .sort();
}

test('alerts fire and resolve at the seconds that the model gives, however the logs are batched', async () => {
  const cuts = fc.array(
    fc.integer({ min: 1, max: 4 * SECONDS }).map((quarters) => quarters / 4),
    { maxLength: 6 },
  );
  let transitions = 0;
  const agrees = async (logs, given, ends) => {
    const [rights, expected] = [await store(logs), model(logs, given)];
    expect(await evaluate(rights, ruleOf(rights, given), logs, [...ends, SECONDS])).toEqual(expected);
    expect(await previewed(rights, ruleOf(rights, given), SECONDS - 1)).toEqual(
      expected.filter((it) => it.includes('alert.fire')),
    );
    transitions += expected.length;
  };
  await fc.assert(fc.asyncProperty(fc.array(LOG, { maxLength: 30, size: 'max' }), RULE, cuts, agrees), {
    seed: 17,
    numRuns: 80,
  });
  expect(transitions).toBeGreaterThan(300);
});

test('a rule that is always out of time takes longer steps, and still finds a burst in an outage', async () => {
  const burst = [70, 70.5, 71, 71.5].map((time) => ({ time, action: 'a', outcome: 'SUCCESS' }));
  const steady = Array.from({ length: 140 }, (_, time) => ({ time, action: 'a', outcome: 'SUCCESS' }));
  const rights = await store([...steady, ...burst]);
  const rule = ruleOf(rights, {
    groupBy: [],
    measure: 'COUNT',
    comparison: 'ABOVE',
    threshold: '13',
    windowSeconds: 10,
  });
  const evaluator = new Evaluator(sql, rule, rights, []);
  const actions = [];
  let batches = 0;
  for (; rule.nextEvaluationAt; batches++) {
    actions.push(...(await evaluator.advance({ logs: [], until: at(SECONDS) }, 0)).map(({ action }) => action));
  }
  expect(actions).toEqual(['alert.fire', 'alert.resolve']);
  expect(batches).toBeLessThan(35);
});

test('a budget resolves when its period ends in its own time zone, and fires again in the next', async () => {
  // The day in Honolulu ends at second 0, and the one after it 24 hours later.
  const spent = [-5, 10, 20, 86_410].map((time) => ({
    time,
    action: 'a',
    actor: null,
    outcome: 'SUCCESS',
    cost: time > 86_400 ? 3 : 2,
    duration: null,
  }));
  const rights = await store(spent);
  const budget = {
    groupBy: [],
    measure: 'COST',
    comparison: 'ABOVE',
    threshold: '2',
    period: 'DAY',
    timeZone: 'Pacific/Honolulu',
  };
  expect(await evaluate(rights, ruleOf(rights, budget), spent, [100, 200_000])).toEqual(
    [
      line(0, 'alert.fire', [], 4),
      line(86_400, 'alert.resolve', []),
      line(86_400, 'alert.fire', [], 3),
      line(172_800, 'alert.resolve', []),
    ].sort(),
  );
  expect(await previewed(rights, ruleOf(rights, budget), 200_000)).toEqual([
    line(21, 'alert.fire', [], 4),
    line(86_411, 'alert.fire', [], 3),
  ]);
});
