import { beforeAll, expect, test } from '@jest/globals';
import { CreateRoleDocument } from '../../src/cli/generated/operations.js';
import { findDueErasures } from '../../src/erasure/schedule.js';
import { ERASURE_SETTINGS } from '../../src/erasure/settings.js';
import { findHashedRows } from '../../src/evidence/proofs.js';
import { entryOf, personalDigestHexOf } from '../../src/logs/entry.js';
import { demandNoJumpSince } from '../../src/retention/clock-guard.js';
import { addMilliseconds, millisecondsBetween } from '../../src/values/time.js';
import { checkpointOf, hash, inDays, NO_JOBS, numberOf, tamper, verify } from '../evidence/support.js';
import { ssoServer } from '../sso/support.js';
import { testServer } from '../support/server.js';
import { actorIdOf, AFTER_A_DAY, CANCEL, PERSON, REQUEST, request, reread, runAt } from './support.js';

const DAY_MS = 86_400_000;

let server;
beforeAll(async () => (server = await testServer({ ...AFTER_A_DAY, ...NO_JOBS })));

async function newShop(admin = server.admin) {
  const shop = await admin.account();
  await shop.record([{ ...PERSON, action: 'first' }]);
  return shop;
}
const theirLogs = (shop) => shop.count({ actorExternalIds: [PERSON.actor.externalId] });
const isDue = async (shop, time) =>
  (await findDueErasures(server.services.reads, time)).some((it) => it.accountId === numberOf(shop));

test('erasure is off unless the operator sets a delay', async () => {
  const shop = await newShop((await testServer()).admin);
  expect(await shop.query('{ erasureDelayHours }')).toEqual({ erasureDelayHours: null });
  expect(await shop.error(REQUEST, { actorId: await actorIdOf(shop) })).toEqual({
    code: 'FORBIDDEN',
    message: expect.stringContaining('AUDITGRAPH_ERASURE_DELAY_HOURS'),
  });
  for (const value of ['-1', 'soon', '8761']) {
    expect(() => ERASURE_SETTINGS.read({ AUDITGRAPH_ERASURE_DELAY_HOURS: value })).toThrow('must be a number of hours');
  }
});

test('a request is logged at once, and is due after the delay', async () => {
  const shop = await newShop();
  const erasure = await request(shop);
  expect(erasure).toMatchObject({ state: 'PENDING', counts: { logCount: 1 }, completedAt: null });
  expect(millisecondsBetween(erasure.requestedAt, erasure.dueAt)).toBe(DAY_MS);
  expect(await shop.logs({ actions: ['erasure.request'] })).toMatchObject([{ resourceId: erasure.id }]);
  expect(
    (await shop.query('{ viewer { account { erasures { nodes { id } } } } }')).viewer.account.erasures.nodes,
  ).toEqual([{ id: erasure.id }]);
  expect([await isDue(shop, addMilliseconds(erasure.dueAt, -1)), await isDue(shop, erasure.dueAt)]).toEqual([
    false,
    true,
  ]);
  await runAt(server, erasure, erasure.dueAt);
  expect(await theirLogs(shop)).toBe(0);
  expect((await shop.error(CANCEL, erasure)).message).toBe('id: the erasure is done, and cannot be undone');
});

test('a log that is recorded during the delay is kept for a whole delay too', async () => {
  const shop = await newShop();
  const erasure = await request(shop);
  await shop.record([{ ...PERSON, action: 'second' }]);
  const [{ recordedAt }] = await shop.logs({ actions: ['second'] });
  const startAt = await runAt(server, erasure, erasure.dueAt);
  expect([millisecondsBetween(recordedAt, startAt), await theirLogs(shop)]).toEqual([DAY_MS, 1]);
  expect((await reread(shop, erasure)).state).toBe('PENDING');
  const [read] = await shop.logs({ kinds: ['LOG_ACCESS'] }, { last: 1, first: null });
  // The log of the read above names the person too, and is younger still.
  const endAt = await runAt(server, erasure, startAt);
  expect(millisecondsBetween(read.recordedAt, endAt)).toBe(DAY_MS);
  expect(await shop.count({ actions: ['erasure.erase_payloads'] })).toBe(0);
  expect(await runAt(server, erasure, endAt)).toBeUndefined();
  expect(await shop.count({ actions: ['erasure.erase_payloads'] })).toBe(1);
  expect([(await reread(shop, erasure)).state, await theirLogs(shop)]).toEqual(['DONE', 0]);
});

test('a cancelled request erases nothing and forgets the person, even if its row is put back', async () => {
  const shop = await newShop();
  const erasure = await request(shop);
  const [{ target, signature }] = await server.sql(`SELECT * FROM erasures WHERE account_id = ${numberOf(shop)}`);
  expect((await shop.query(CANCEL, erasure)).cancelErasure.erasure).toMatchObject({ state: 'CANCELLED', actor: null });
  expect(await isDue(shop, inDays(2))).toBe(false);

  const restore = `UPDATE erasures SET state = 'PENDING', target = $1, signature = $2 WHERE account_id = ${numberOf(shop)}`;
  await server.sql(restore, [target, signature]);
  await expect(runAt(server, erasure, inDays(2))).rejects.toThrow('inserted or changed with SQL');
  expect(await theirLogs(shop)).toBe(1);
});

test.each([
  'due_at = requested_at',
  `target = jsonb_set(target, '{actor,externalId}', '"someone else"')`,
  `target = jsonb_set(target, '{requester,accountId}', '1')`,
])('a request that was changed by SQL is not carried out: %s', async (change) => {
  const shop = await newShop();
  const erasure = await request(shop);
  await tamper(server, shop, `UPDATE erasures SET ${change} WHERE THIS`);
  await expect(runAt(server, erasure, inDays(2))).rejects.toThrow('inserted or changed with SQL');
  await shop.query(CANCEL, erasure);
  expect(await theirLogs(shop)).toBe(1);
});

test('a log that was given to the person by SQL stays as evidence', async () => {
  const shop = await newShop();
  await shop.record([{ action: 'theft', actor: { externalId: 'thief' } }]);
  const erasure = await request(shop);
  await tamper(
    server,
    shop,
    `UPDATE logs SET actor_external_id = '${PERSON.actor.externalId}' WHERE THIS AND action = 'theft'`,
  );
  await expect(runAt(server, erasure, inDays(2))).rejects.toThrow('do not match their hashes');
  const { logs } = await shop.query('{ logs(filter: { kinds: [AUDIT] }) { nodes { action erased } } }');
  expect(logs.nodes).toEqual([
    { action: 'theft', erased: false },
    { action: 'first', erased: true },
  ]);
  expect((await reread(shop, erasure)).state).toBe('PENDING');
});

test('a jump of the clock stops only the erasures whose delay it may have shortened', async () => {
  const { reads } = server.services;
  await server.sql("INSERT INTO retention_runs VALUES (1, now() - interval '30 days')");
  await expect(demandNoJumpSince(reads, inDays(-30), inDays(0))).rejects.toThrow('--confirm-pause');
  await expect(demandNoJumpSince(reads, inDays(-1), inDays(0))).resolves.toBeUndefined();
  await server.sql('UPDATE retention_runs SET last_run_at = now()');
  await expect(demandNoJumpSince(reads, inDays(-30), inDays(0))).resolves.toBeUndefined();
});

test('a finished erasure does not run again if its row is put back', async () => {
  const shop = await newShop();
  const erasure = await request(shop);
  const [{ target, signature }] = await server.sql(`SELECT * FROM erasures WHERE account_id = ${numberOf(shop)}`);
  await runAt(server, erasure, inDays(2));
  await server.sql(`UPDATE erasures SET target = $1, signature = $2 WHERE account_id = ${numberOf(shop)}`, [
    target,
    signature,
  ]);
  await expect(runAt(server, erasure, inDays(2))).rejects.toThrow('inserted or changed with SQL');
});

test("verify notices a log that wore the person's name and a matching hash just while it was erased", async () => {
  const shop = await newShop();
  await shop.record([{ action: 'theft', actor: { externalId: 'thief' } }]);
  await checkpointOf(shop);
  const [row] = await findHashedRows(server.services.reads, numberOf(shop), [3]);
  const edit = (change) => tamper(server, shop, `UPDATE logs SET ${change} WHERE THIS AND sequence = 3`);
  const { externalId } = PERSON.actor;
  const erasure = await request(shop);
  const forged = hash('\0', entryOf({ ...row, actorExternalId: externalId }).entry).toString('hex');
  await edit(`actor_external_id = '${externalId}', leaf_hash = '\\x${forged}'`);
  await runAt(server, erasure, inDays(2));
  await edit(`leaf_hash = '\\x${row.leafHash.toString('hex')}', personal_digest = '\\x${personalDigestHexOf(row)}'`);
  expect((await verify(shop)).stdout).toContain('sequence 3: its actor was removed, and not by a signed erasure');
});

test('nobody requests their own erasure, in any account', async () => {
  const sso = await ssoServer(AFTER_A_DAY);
  const shop = await sso.admin.account();
  const { externalId } = await sso.signIn(shop, 'staff');
  const actorId = await actorIdOf(shop, externalId);
  const { api } = await sso.signIn(sso.admin, 'staff');
  expect((await api.error(REQUEST, { actorId })).message).toMatch('Nobody may request their own erasure');
  expect((await request(shop, actorId)).state).toBe('PENDING');
});

test('a bad request is refused with its cause', async () => {
  const shop = await newShop();
  const actorId = await actorIdOf(shop);
  await shop.count();
  const messageFor = async (variables) => (await shop.error(REQUEST, { actorId, ...variables })).message;
  expect(await messageFor({ reference: 'Mail from zzperson@example.com' })).toMatch('names the person');
  expect(await messageFor({ reference: ' ' })).toMatch(/^input.reference: /);
  expect(await messageFor({ actorId: shop.accountId })).toMatch(/^input.actorId: /);
  expect(await messageFor({ actorId: await actorIdOf(shop, shop.keyId) })).toMatch('is an API key of this service');
  const { id } = await request(shop);
  expect(await messageFor({})).toBe(`input.actorId: already has the pending erasure ${id}`);
});

test('a role that listed actors:erase as its own permission before the upgrade does not gain the right', async () => {
  const shop = await newShop();
  await shop.query(CreateRoleDocument, { input: { name: 'old', permissions: ['logs:read'] } });
  await tamper(server, shop, "UPDATE roles SET permissions = '{logs:read,actors:erase}' WHERE THIS AND name = 'old'");
  expect((await (await shop.withRole('old')).error(REQUEST, { actorId: await actorIdOf(shop) })).code).toBe(
    'FORBIDDEN',
  );
});
