// The console's own statistics queries, against the same work in plain SQL, on ClickHouse and on a tenth of the logs.
import assert from 'node:assert/strict';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { parse, print, separateOperations } from 'graphql';
import { startClickHouse } from '../clickhouse/clickhouse.js';
import { latencies, report } from '../support/measure.js';
import { ADMIN_KEY } from '../support/programs.js';
import { Testbed } from '../support/testbed.js';

const DOCUMENTS = separateOperations(
  parse(
    ['listing/logs', 'usage/usage', 'view/view']
      .map((name) => readFileSync(path.join(import.meta.dirname, `../../src/console/${name}.graphql`), 'utf8'))
      .join('\n'),
  ),
);
// The console counts back from the present moment, so its ranges start in the middle of a day and of a month.
const RANGE = { from: '2026-01-08T09:20:00Z', to: '2026-04-08T09:20:00Z' };
const BUCKETS = { interval: 'DAY', timeZone: 'Europe/Berlin' };
const ROUNDS = 9;

const POSTGRES = {
  day: `date_trunc('day', occurred_at, '${BUCKETS.timeZone}')`,
  percentiles: (fractions) => `percentile_cont(ARRAY[${fractions}]) WITHIN GROUP (ORDER BY duration_ms)`,
  tool: 'unnest(ai_tools_used)',
  time: (text) => `'${text}'`,
  ordinary: "kind <> 'LOG_ACCESS'",
};
const CLICKHOUSE = {
  day: `toStartOfDay(occurred_at, '${BUCKETS.timeZone}')`,
  percentiles: (fractions) => `quantiles(${fractions})(duration_ms)`,
  tool: 'arrayJoin(ai_tools_used)',
  time: (text) => `parseDateTime64BestEffort('${text}', 6)`,
  ordinary: 'TRUE',
};

const FAILURES = "count(*) FILTER (WHERE outcome = 'FAILURE') AS failures";
const OUTCOMES = `${FAILURES}, count(*) FILTER (WHERE outcome = 'DENIED') AS denials`;
const TOKENS = 'sum(ai_input_tokens), sum(ai_output_tokens), sum(ai_cost)';
const SPENDING = `${TOKENS}, count(*) FILTER (WHERE ai_cost IS NULL) AS unpriced`;
const FACETS = {
  ACTOR: 'actor_external_id',
  ACTION: 'action',
  RESOURCE_TYPE: 'resource_type',
  OUTCOME: 'outcome',
  STATUS_CODE: 'http_status_code',
  MODEL: 'ai_model',
  DLP_ACTION: 'dlp_action',
  IP_ADDRESS: 'ip_address',
  ROUTE: 'http_route',
  ACCOUNT: 'account_id',
};

/** For each of the console's views: its GraphQL operations, and a statement for each `logStats` in them. */
function viewsIn(dialect, account) {
  const { day, percentiles, tool, time, ordinary } = dialect;
  const range = `occurred_at BETWEEN ${time(RANGE.from)} AND ${time(RANGE.to)}`;
  const logs = (more) =>
    `FROM logs WHERE ${[ordinary, range, account && `account_id = ${account}`, more].filter(Boolean).join(' AND ')}`;
  const total = (measures, where) => `SELECT count(*) AS count, ${measures} ${logs(where)}`;
  const series = (measures, where) =>
    `SELECT ${day} AS day, count(*) AS count, ${measures} ${logs(where)} GROUP BY 1 ORDER BY 1`;
  const top = (key, limit, measures, where, order = '2 DESC') =>
    `SELECT ${key} AS key, count(*) AS count ${measures ? `, ${measures}` : ''} ${logs(where)} GROUP BY 1 ORDER BY ${order} LIMIT ${limit}`;
  const [requests, ai] = ["kind = 'REQUEST'", "kind = 'AI'"];
  const aiFilter = { ...RANGE, kinds: ['AI'] };
  return {
    Histogram: { operations: [['Histogram', { filter: RANGE, ...BUCKETS }]], statements: [series(OUTCOMES)] },
    'Ten facets': {
      operations: Object.keys(FACETS).map((dimension) => ['FrequentValues', { filter: RANGE, dimension }]),
      statements: Object.values(FACETS).map((column) => top(column, 50)),
    },
    'Request usage': {
      operations: [['RequestUsage', { filter: { ...RANGE, kinds: ['REQUEST'] }, ...BUCKETS }]],
      statements: [
        total(`${OUTCOMES}, sum(http_response_bytes), ${percentiles([0.5, 0.95])}`, requests),
        series(`${OUTCOMES}, ${percentiles([0.5, 0.95, 0.99])}`, requests),
        ...['http_route', 'actor_external_id'].map((key) =>
          top(key, 8, `${FAILURES}, ${percentiles([0.95])}`, requests),
        ),
      ],
    },
    'AI usage': {
      operations: [['AiUsage', { filter: aiFilter, flagged: { ...aiFilter, dlpFlagged: true }, ...BUCKETS }]],
      statements: [
        total(`${SPENDING}, ${percentiles([0.95])}`, ai),
        series(`${TOKENS}, sum(ai_cached_input_tokens)`, ai),
        top('ai_model', 8, SPENDING, ai),
        top('actor_external_id', 8, SPENDING, ai, 'sum(ai_cost) DESC NULLS LAST'),
        `SELECT tool, count(*) AS count FROM (SELECT ${tool} AS tool ${logs(ai)}) tools GROUP BY 1 ORDER BY 2 DESC LIMIT 8`,
        `SELECT ${day} AS day, dlp_action, count(*) AS count ${logs(`${ai} AND dlp_action <> 'CLEAN'`)} GROUP BY 1, 2 ORDER BY 1, 3 DESC`,
      ],
    },
  };
}

async function inTurn(items, work) {
  const results = [];
  for (const item of items) results.push(await work(item));
  return results;
}

const askAll = (testbed, key, operations) =>
  inTurn(operations, ([name, variables]) => testbed.ask(key, print(DOCUMENTS[name]), variables));

/** The counts of every row, apart from the series of tokens, which selects no count. */
function countsOf(lists, ours) {
  return lists.map((rows, index) => rows.map((row) => ('count' in ours[index][0] ? Number(row.count) : undefined)));
}

async function compare(name, reader, { testbed, small, clickhouse }) {
  const [ours, theirs] = [viewsIn(POSTGRES, reader.number)[name], viewsIn(CLICKHOUSE, reader.number)[name]];
  const sides = [
    () => askAll(testbed, reader.key, ours.operations),
    () => inTurn(ours.statements, (text) => testbed.sql(text)),
    () => inTurn(theirs.statements, clickhouse.rows),
    () => askAll(small, reader.smallKey, ours.operations),
  ];
  const lists = (await sides[0]()).flatMap((data) => Object.values(data).filter(Array.isArray));
  for (const side of sides.slice(1, 3)) assert.deepEqual(countsOf(await side(), lists), countsOf(lists, lists), name);

  await latencies(30, [sides[0], sides[3]]);
  const [time, sql, columnar, tenth] = await latencies(ROUNDS, sides);
  report(`${name} as ${reader.who}, against hand-written SQL`, time, sql, 'ms', { atMost: 0.1 });
  report('The same against a tenth of the logs in the same days', time, tenth, 'ms', { atMost: 2 });
  report('The same against ClickHouse', time, columnar, 'ms', { atMost: 2 });
}

export async function statistics(testbed) {
  const small = new Testbed(mkdtempSync(path.join(os.tmpdir(), 'auditgraph-bench-')), testbed.size / 10);
  const clickhouse = await startClickHouse(testbed);
  try {
    await small.start();
    await small.fillTo(small.size);
    const readers = [
      { who: 'the largest tenant', ...testbed.tenants[0], smallKey: small.tenants[0].key },
      { who: 'the platform', key: ADMIN_KEY, smallKey: ADMIN_KEY },
    ];
    for (const reader of readers) {
      for (const name of Object.keys(viewsIn(POSTGRES))) await compare(name, reader, { testbed, small, clickhouse });
    }
  } finally {
    clickhouse.stop();
    await small.stop();
    rmSync(small.directory, { recursive: true });
  }
}
