import { expect, test } from '@jest/globals';
import { readdirSync } from 'node:fs';
import path from 'node:path';
import { findHashedRows } from '../../src/evidence/proofs.js';
import { entryOf } from '../../src/logs/entry.js';
import { parseCheckpoints } from '../../src/merkle/note.js';
import { checkpointOf, fill, hash, numberOf, tamper, verify } from '../evidence/support.js';
import { createDatabase, runSql, WORKERS } from '../support/database.js';
import { command } from '../support/processes.js';
import { monitored, relay } from './support.js';

const sizeOf = ({ note }) => parseCheckpoints(note)[0].size;

/** Copies a database that no server is using. */
async function backUp(url) {
  const copy = await createDatabase();
  const [from, to] = [url, copy].map((it) => new URL(it).pathname.slice(1));
  await runSql(process.env.TEST_DATABASE_URL, [`DROP DATABASE ${to}`, `CREATE DATABASE ${to} TEMPLATE ${from}`]);
  return copy;
}

// A template does not copy the shards of Citus.
(WORKERS.length > 0 ? test.skip : test)('a restored backup is a rollback, and a fork once it has grown', async () => {
  const { server, tenant, passes, finds, restart } = await monitored();
  await server.stop();
  const DATABASE_URL = await backUp(server.environment.DATABASE_URL);
  const original = await restart();
  await fill(tenant.at(original.url), 10);
  await passes(original.url);
  await original.stop();

  const remembering = await restart({ ...original.environment, DATABASE_URL });
  expect((await finds('rollback', remembering.url)).details).toEqual([expect.stringContaining('52 logs were signed')]);
  await remembering.stop();

  const restored = await restart({ DATABASE_URL });
  const { trusted, offered } = await finds('rollback', restored.url);
  expect([sizeOf(trusted), sizeOf(offered)]).toEqual([52, 42]);
  await fill(tenant.at(restored.url), 10);
  expect(sizeOf((await finds('fork', restored.url)).offered)).toBe(52);
  await fill(tenant.at(restored.url), 30);
  await finds('fork', restored.url);
});

test('a history that was rewritten and signed again with the real key is a fork', async () => {
  const { server, tenant, state, finds, restart } = await monitored();
  await fill(tenant, 30);
  await tamper(server, tenant, "UPDATE logs SET outcome = 'DENIED' WHERE THIS AND sequence = 7");
  const [row] = await findHashedRows(server.services.reads, numberOf(tenant), [7]);
  const leaf = hash('\0', entryOf(row).entry).toString('hex');
  await server.stop();
  await tamper(server, tenant, `UPDATE logs SET leaf_hash = '\\x${leaf}' WHERE THIS AND sequence = 7`);
  for (const table of ['log_subtrees', 'log_checkpoints', 'rollup_positions'])
    await tamper(server, tenant, `DELETE FROM ${table} WHERE THIS`);

  const { url } = await restart();
  expect((await verify(tenant.at(url))).code).toBe(0);
  const { offered } = await finds('fork', url);
  expect(sizeOf(offered)).toBeGreaterThanOrEqual(72);
  const file = path.join(state, 'findings', readdirSync(path.join(state, 'findings'))[0]);
  expect((await verify(tenant.at(url), '--checkpoint', file)).stdout).toContain('does not extend the saved checkpoint');
});

test('a bad new row is found, with its sequence, and saved once', async () => {
  const { server, tenant, finds, findings } = await monitored();
  await fill(tenant, 10);
  await checkpointOf(tenant);
  await tamper(server, tenant, "UPDATE logs SET outcome = 'DENIED' WHERE THIS AND sequence = 42");
  await tamper(server, tenant, 'DELETE FROM log_payloads WHERE THIS AND sequence = 45');
  expect((await finds('bad-log', server.url)).details).toEqual([
    expect.stringMatching(/^sequence 42: .*leaf hash/),
    expect.stringMatching(/^sequence 45: payloads deleted/),
  ]);
  await finds('bad-log', server.url);
  expect(findings()).toHaveLength(1);
});

test('a vanished account is found, and ends a monitor that has no webhook', async () => {
  const { server, tenant, start, finds } = await monitored();
  const running = start(server.url, '--interval', '0.05s');
  await running.printed(/OK[^]*OK/);
  await tamper(server, tenant, `DELETE FROM accounts WHERE id = ${numberOf(tenant)}`);
  expect(await running.exited).toMatchObject({ code: 1, stdout: expect.stringContaining('FINDING vanished') });
  await finds('vanished', server.url);
});

test('a log that is no longer signed is found, whether the server says so or replays an old answer', async () => {
  const { server, round, finds, passes, restart } = await monitored();
  const keyless = await restart({ AUDITGRAPH_SIGNING_KEY: undefined });
  expect((await finds('unsigned', keyless.url)).details).toEqual([expect.stringContaining("lacks the log's signing")]);

  let first;
  const frozen = await relay(server.url, (target, body) => {
    if (!target.startsWith('/evidence')) return body;
    if (!first) return (first = body);
    const start = JSON.parse(first.split('\n')[0]);
    return `${JSON.stringify(start)}\n{"type":"end"}\n`;
  });
  await passes(frozen);
  expect(await round(frozen)).toMatchObject({ code: 1, stdout: expect.stringMatching(/^FINDING unsigned.*at least/) });
});

test('a bad signature beside a good one is refused by the monitor, by verify and by the server', async () => {
  const { server, tenant, finds } = await monitored();
  const { note, verifierKey } = await checkpointOf(tenant);
  const [name, id] = verifierKey.split('+');
  const line = `— ${name} ${Buffer.from(id.padEnd(136, '1'), 'hex').toString('base64')}\n`;
  await tamper(server, tenant, `UPDATE log_checkpoints SET note = note || '${line}' WHERE THIS`);
  expect((await finds('signature', server.url)).offered.note).toBe(note + line);
  expect((await verify(tenant)).stdout).toContain("the last checkpoint is not signed with the log's key");
  await expect(checkpointOf(tenant)).rejects.toThrow('its last checkpoint is not signed');
});

test('a replaced signing key is a finding until the auditor gives the new verifier key', async () => {
  const { server, tenant, finds, passes, trusted, restart } = await monitored();
  await server.stop();
  const environment = { ...server.environment, AUDITGRAPH_SIGNING_KEY: Buffer.alloc(32, 'next').toString('base64') };
  expect((await command(['signing-key', '--replace'], environment).exited).code).toBe(0);
  const { url } = await restart(environment);
  await finds('signature', url);
  const { verifierKey } = await checkpointOf(tenant.at(url));
  await passes(url, '--verifier-key', verifierKey);
  expect(trusted()).toContain(verifierKey.split('+')[0]);
});
