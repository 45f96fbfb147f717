// DATABASE_URL=postgres://… node scripts/freeze-release.js
// Fills an empty database as a user would, and saves it with this release's schema under test/releases/<version>/.
// Later releases are tested against those files. Use PostgreSQL 15 and its pg_dump, so that every version can load it.
import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { copyFileSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import './setup.js';

const { print } = await import('graphql');
const operations = await import('../dist/src/cli/generated/operations.js');
const { readSettings } = await import('../dist/src/config/settings.js');
const { startServer } = await import('../dist/src/server/server.js');

const folder = path.join('test/releases', JSON.parse(readFileSync('package.json', 'utf8')).version);
const directory = mkdtempSync(path.join(tmpdir(), 'auditgraph-release-'));
// These keys open nothing but the saved database.
const settings = {
  AUDITGRAPH_ADMIN_KEY: randomBytes(24).toString('hex'),
  AUDITGRAPH_SIGNING_KEY: randomBytes(32).toString('base64'),
};
const { DATABASE_URL } = process.env;
const server = await startServer(
  readSettings({ ...settings, DATABASE_URL, PORT: '0', AUDITGRAPH_DATA_DIR: directory }),
);

async function ask(document, variables = {}, key = settings.AUDITGRAPH_ADMIN_KEY) {
  const body = JSON.stringify({ query: typeof document === 'string' ? document : print(document), variables });
  const headers = { authorization: `Bearer ${key}`, 'content-type': 'application/json' };
  const { data, errors } = await (await fetch(`${server.url}/graphql`, { method: 'POST', headers, body })).json();
  if (errors) throw new Error(JSON.stringify(errors));
  return Object.values(data)[0];
}

const actor = { externalId: 'u1', name: 'Ångström Lab', handle: 'lab@example.com', role: 'sales' };
const records = [
  {
    action: 'user.update',
    actor,
    ipAddress: '2001:db8::1',
    userAgent: '=1+1',
    metadata: { b: 1, a: 2.5 },
    changes: [{ field: 'plan', newValue: 'pro' }],
  },
  {
    kind: 'INTERNAL_AUDIT',
    action: 'config.update',
    authorization: { decision: 'FORBID', reason: 'policy', durationMs: 0.25 },
    inputPayload: { password: 'x' },
  },
  {
    kind: 'REQUEST',
    action: 'http.request',
    durationMs: 1.5,
    http: {
      method: 'POST',
      path: '/users/1?a=b',
      route: '/users/{id}',
      statusCode: 201,
      requestBody: [1],
      responseBody: 'ok',
    },
  },
  {
    kind: 'AI',
    action: 'chat',
    ai: {
      model: 'm',
      inputTokens: 100,
      cachedInputTokens: 80,
      outputTokens: 10,
      toolsUsed: ['search'],
      requestMessages: ['to a@example.com'],
      response: {},
    },
  },
  ...Array.from({ length: 16 }, (_, at) => ({
    action: 'filler',
    payload: at,
    occurredAt: `2026-04-30T12:00:00.${100_000 + at}Z`,
  })),
].map((log, at) => ({ ...log, eventId: `e${at}` }));

const platform = (await ask(operations.ViewerDocument)).account.id;
const tenant = (await ask(operations.CreateAccountDocument, { input: { name: 'Tenant' } })).account.id;
const update = (id, input) => ask(operations.UpdateAccountDocument, { input: { id, ...input } });
await update(tenant, { retentionDays: null, redactPatterns: ['EMAIL'] });
await ask(operations.SetModelRateDocument, {
  input: { model: 'm', inputPerMillion: 2, cachedInputPerMillion: '0.5', outputPerMillion: 8 },
});
await ask(operations.CreateRoleDocument, {
  input: { accountId: tenant, name: 'finance', permissions: ['usage:read'] },
});
const financeKey = (
  await ask(operations.CreateApiKeyDocument, { input: { accountId: tenant, name: 'k', role: 'finance' } })
).secret;
await ask(`mutation { placeLegalHold(input: {accountId: "${tenant}", reference: "case"}) { __typename } }`);
const eventCursor = await ask(operations.EventCursorDocument);
await ask(operations.RecordLogsDocument, { logs: records, accountId: tenant });
await ask(operations.LogsDocument, {}, financeKey);
await update(platform, { retentionDays: null, auditReads: false });

const query = print(operations.LogsDocument);
const variables = {
  filter: { kinds: ['AUDIT', 'INTERNAL_AUDIT', 'REQUEST', 'AI', 'LOG_ACCESS'] },
  first: 1000,
  payloads: true,
};
const logs = await ask(query, variables);
const checkpoints = (await ask('{ accounts { nodes { checkpoint { note verifierKey } } } }')).nodes.map(
  (it) => it.checkpoint,
);
await server.stop();
rmSync(directory, { recursive: true });

mkdirSync(folder, { recursive: true });
const dump = execFileSync('pg_dump', ['--no-owner', '--no-privileges', '--inserts', DATABASE_URL], {
  encoding: 'utf8',
});
// Comments, and the commands that only psql knows.
writeFileSync(path.join(folder, 'database.sql'), dump.replace(/^(--|\\).*\n/gm, '').replace(/\n{3,}/g, '\n\n'));
const facts = { settings, financeKey, tenant, eventCursor, records, checkpoints, query, variables, logs };
writeFileSync(path.join(folder, 'facts.json'), `${JSON.stringify(facts, null, 1)}\n`);
copyFileSync('schema/schema.graphql', path.join(folder, 'schema.graphql'));
