import { execSync } from 'node:child_process';
import { existsSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';

/** The columns that the console's statistics read. */
const COLUMNS = {
  account_id: 'Int32',
  occurred_at: "DateTime64(6, 'UTC')",
  kind: 'LowCardinality(String)',
  outcome: 'LowCardinality(String)',
  action: 'LowCardinality(String)',
  actor_external_id: 'Nullable(String)',
  ip_address: 'Nullable(String)',
  resource_type: 'LowCardinality(Nullable(String))',
  http_route: 'LowCardinality(Nullable(String))',
  http_status_code: 'Nullable(Int32)',
  http_response_bytes: 'Nullable(Int64)',
  duration_ms: 'Nullable(Float64)',
  ai_model: 'LowCardinality(Nullable(String))',
  ai_input_tokens: 'Nullable(Int64)',
  ai_cached_input_tokens: 'Nullable(Int64)',
  ai_output_tokens: 'Nullable(Int64)',
  ai_cost: 'Nullable(Decimal(18, 10))',
  ai_tools_used: 'Array(String)',
  dlp_action: 'LowCardinality(Nullable(String))',
};
const EXPORTED = {
  occurred_at: "occurred_at AT TIME ZONE 'UTC'",
  ai_tools_used: "coalesce(to_json(ai_tools_used), '[]')",
};

/** Copies the testbed's logs into a ClickHouse inside this process. */
export async function startClickHouse(testbed) {
  if (!existsSync(path.join(import.meta.dirname, 'node_modules/.package-lock.json'))) {
    // There is no lock file, because `npm ci` refuses one that lacks the binaries of other platforms.
    execSync('npm install --no-package-lock --ignore-scripts --no-audit --no-fund --loglevel=error', {
      cwd: import.meta.dirname,
      stdio: ['ignore', 2, 2],
    });
  }
  const { Session } = createRequire(import.meta.url)('chdb');
  // PostgreSQL may know its directory by a path that is valid only in its own processes.
  const [{ target }] = await testbed.sql("SELECT current_setting('data_directory') || '/bench.json' AS target");
  const file = path.join(testbed.directory, 'postgres/bench.json');
  const selected = Object.keys(COLUMNS).map((name) => `${EXPORTED[name] ?? name} AS ${name}`);
  await testbed.sql(`COPY (SELECT to_json(log) FROM (SELECT ${selected} FROM logs WHERE kind <> 'LOG_ACCESS') log)
    TO '${target}' (FORMAT csv, QUOTE E'\\x01', DELIMITER E'\\x02')`);

  const session = new Session();
  const shape = Object.entries(COLUMNS).map((column) => column.join(' '));
  session.query(`CREATE TABLE logs (${shape}) ENGINE = MergeTree ORDER BY (account_id, kind, occurred_at)`);
  session.query(`INSERT INTO logs SELECT * FROM file('${file}', JSONEachRow, $$${shape}$$)`);
  session.query('OPTIMIZE TABLE logs FINAL');
  rmSync(file);
  return {
    rows: async (text) => JSON.parse(session.query(text, 'JSON')).data,
    stop: () => session.close(),
  };
}
