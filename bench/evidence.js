// The time and peak memory of `auditgraph export` and `auditgraph verify`, for N logs and for 10 times as many.
// Usage: npm run build && node bench/evidence.js [N = 100000]
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

const MAIN = fileURLToPath(new URL('../dist/src/cli/main.js', import.meta.url));
const KEY = 'the-admin-key-of-this-benchmark-0123456789';
const TARGETS = { seconds: 12, commandMiB: 1.3, serverMiB: 1.3 };
const REPORT_PEAK = 'data:text/javascript,process.on("exit",()=>console.error("peak "+process.resourceUsage().maxRSS))';

const small = Number(process.argv[2] ?? 100_000);
if (!Number.isInteger(small) || small < 1) throw new Error('N must be a whole number');

function start(args, environment) {
  const env = { PATH: process.env.PATH, ...environment };
  const child = spawn(process.execPath, ['--import', REPORT_PEAK, MAIN, ...args], { env });
  const run = { child, output: '' };
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (run.output += text));
  run.peakMiB = once(child, 'close').then(([code]) => {
    if (code !== 0) throw new Error(`auditgraph ${args[0]} failed:\n${run.output}`);
    return Number([...run.output.matchAll(/^peak (\d+)$/gm)].at(-1)[1]) / 1024;
  });
  return run;
}

/** Each piece of work gets a new server process, so that the peak is that work's. */
async function withServer(directory, work) {
  const server = start(['serve'], { PORT: '0', AUDITGRAPH_ADMIN_KEY: KEY, AUDITGRAPH_DATA_DIR: directory });
  let result;
  try {
    while (!server.output.includes('Ctrl-C')) await Promise.race([once(server.child.stdout, 'data'), server.peakMiB]);
    result = await work(/running at (\S+)/.exec(server.output)[1]);
  } finally {
    server.child.kill();
    await server.peakMiB;
  }
  return { ...result, serverMiB: await server.peakMiB };
}

async function graphql(url, query, variables) {
  const headers = { authorization: `Bearer ${KEY}`, 'content-type': 'application/json' };
  const response = await fetch(`${url}/graphql`, {
    method: 'POST',
    headers,
    body: JSON.stringify({ query, variables }),
  });
  const { data, errors } = await response.json();
  if (errors) throw new Error(JSON.stringify(errors));
  return data;
}

const logAt = (index) => ({
  action: `document.${['read', 'update', 'share'][index % 3]}`,
  occurredAt: Date.UTC(2026, 0, 1) + index * 1000,
  actor: { externalId: `user-${index % 500}`, handle: `user${index % 500}@example.com` },
  resourceType: 'document',
  resourceId: `doc-${index % 20_000}`,
  ipAddress: `10.0.${index % 250}.${index % 199}`,
  http: { method: 'POST', path: `/documents/${index % 20_000}`, route: '/documents/{id}', statusCode: 200 },
  metadata: { plan: 'team', attempt: index % 4 },
  payload: { title: `Quarterly report ${index}`, tags: ['finance', 'draft'], revision: index },
});

async function load(url, size) {
  let next = 0;
  async function send() {
    while (next < size) {
      const logs = Array.from({ length: Math.min(1000, size - next) }, () => logAt(next++));
      await graphql(url, 'mutation ($logs: [LogInput!]!) { recordLogs(logs: $logs) { storedCount } }', { logs });
    }
  }
  await Promise.all([send(), send()]);
  await graphql(url, '{ viewer { account { checkpoint { size } } } }');
}

async function timed(args, environment) {
  const started = performance.now();
  const run = start(args, environment);
  const commandMiB = await run.peakMiB;
  return { seconds: (performance.now() - started) / 1000, commandMiB, output: run.output };
}

async function measure(size) {
  const directory = mkdtempSync(path.join(tmpdir(), 'auditgraph-bench-'));
  const client = (...args) => withServer(directory, (url) => timed(args, { AUDITGRAPH_URL: url, AUDITGRAPH_KEY: KEY }));
  try {
    console.error(`Recording ${size} logs…`);
    await withServer(directory, (url) => load(url, size));
    const results = {};
    const file = path.join(directory, 'export');
    for (const format of ['csv', 'ndjson']) {
      results[`export ${format}`] = await client('export', '--format', format, '--payloads', '--output', file);
    }
    const { verifierKey } = JSON.parse(readFileSync(`${file}.manifest.json`, 'utf8'));
    results['verify FILE'] = await timed(['verify', file, '--verifier-key', verifierKey]);
    results.verify = await client('verify');
    for (const [name, { output }] of Object.entries(results)) {
      const count = Number(/([\d,]+) logs/.exec(output)[1].replaceAll(',', ''));
      if (count < size) throw new Error(`${name} covered ${count} of ${size} logs`);
    }
    return results;
  } finally {
    rmSync(directory, { recursive: true, force: true });
  }
}

const [few, many] = [await measure(small), await measure(small * 10)];
console.log(`${cpus().length} x ${cpus()[0].model}, Node ${process.version}\n`);
console.log(`| Command | Measure | ${small} logs | ${small * 10} logs | Ratio | Target |\n|${' --- |'.repeat(6)}`);
for (const name of Object.keys(few)) {
  for (const [measured, target] of Object.entries(TARGETS).filter(([it]) => it in few[name])) {
    const [before, after] = [few[name][measured], many[name][measured]];
    const cells = [name, measured, before.toFixed(1), after.toFixed(1), (after / before).toFixed(2)];
    console.log(`| ${cells.join(' | ')} | ${target}${after / before > target ? ', missed' : ''} |`);
    if (after / before > target) process.exitCode = 1;
  }
}
