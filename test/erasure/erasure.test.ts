import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, describe, expect, test } from '@jest/globals';
import canonicalize from 'canonicalize';
import { CreateSessionDocument } from '../../src/cli/generated/operations.js';
import { eventually, fill, FULL_LOG, hash, numberOf, provenLogs, purge, tamper, verify } from '../evidence/support.js';
import { Api } from '../support/api.js';
import { createDatabase, holdLock, runSql, temporaryDirectory } from '../support/database.js';
import { cli, serverProcess } from '../support/processes.js';
import { testServer } from '../support/server.js';
import { actorIdOf, AT_ONCE, erase, PERSON, PREVIEW, reaches, request, rolledUp, tablesWith } from './support.js';

const BYSTANDER = { actor: { externalId: 'u2', name: 'Bystander' }, ipAddress: '192.0.2.1', userAgent: 'curl/8' };
const ERASED = '{ logs(first: 1000, orderBy: { field: RECORDED_AT, direction: ASC }) { nodes { action erased } } }';
const erasedActions = async (api) =>
  (await api.query(ERASED)).logs.nodes.filter((it) => it.erased).map((it) => it.action);
const exported = async (api, query) => (await api.fetch(`/export?${new URLSearchParams(query)}`)).text();
const hold = async (api, range) =>
  (await api.query(`mutation { placeLegalHold(input: { reference: "CASE-1", ${range} }) { legalHold { id } } }`))
    .placeLegalHold.legalHold;
const release = (api, { id }) => api.query(`mutation { releaseLegalHold(id: "${id}") { legalHold { id } } }`);

describe('a person who has left traces everywhere', () => {
  const STATS = `query ($groupBy: [LogDimension!]) {
    logStats(filter: { kinds: [AUDIT, AI] }, groupBy: $groupBy) { keys count cost } }`;
  const OWN = { kinds: ['AUDIT', 'AI'] };
  let server, shop, actorId, session, checkpoint, before, erasure;
  const traces = () => tablesWith(server, ['zzperson', PERSON.ipAddress, actorId]);
  const records = [
    { ...FULL_LOG, ...PERSON, payload: { note: 'zzperson wrote this' } },
    ...Array.from({ length: 600 }, (_, index) => ({
      action: `step.${index % 3}`,
      occurredAt: new Date(Date.UTC(2026, 0, 1 + (index % 70), index % 24)).toISOString(),
      ...(index % 2 === 0 ? PERSON : BYSTANDER),
      ...(index % 4 < 2 && { payload: { index } }),
    })),
  ];

  beforeAll(async () => {
    server = await testServer(AT_ONCE);
    shop = await server.admin.account('Shop');
    await shop.query(`mutation { createAlertRule(input: {
      name: "Busy", filter: { actions: ["now"] }, groupBy: [ACTOR_ID, IP_ADDRESS], threshold: 0, windowSeconds: 3600
    }) { rule { id } } }`);
    expect((await shop.record([...records, { ...PERSON, action: 'now' }])).storedCount).toBe(602);
    await eventually(async () => (await shop.logs({ actions: ['alert.fire'] }))[0]);
    actorId = await actorIdOf(shop);

    const open = async (input) =>
      new Api(server.url, (await shop.query(CreateSessionDocument, { input })).createSession.token);
    session = await open({ actor: PERSON.actor });
    await session.count();
    await open({ filter: { actorExternalIds: [PERSON.actor.externalId] } });
    const filters = [
      { actorIds: [actorId] },
      { actorHandles: ['zzperson@EXAMPLE.com'] },
      { search: 'zzperso' },
      { ipAddresses: [PERSON.ipAddress] },
      { metadata: { to: PERSON.actor.externalId } },
      { actorExternalIds: ['u2'] },
    ];
    for (const filter of filters) await shop.count(filter);
    await shop.query(`{ node(id: "${actorId}") { ... on Actor { logs { totalCount } } } }`);
    await server.admin.count({ actorExternalIds: [PERSON.actor.externalId] });
    await server.admin.query(CreateSessionDocument, { input: { filter: { actorIds: [actorId] } } });
    await exported(shop, { filter: JSON.stringify({ actorIds: [actorId] }) });

    checkpoint = path.join(temporaryDirectory(), 'before.txt');
    expect((await verify(server.admin, '--save-checkpoint', checkpoint)).code).toBe(0);
    await rolledUp(server);
    before = {
      traces: await traces(),
      preview: (await shop.query(PREVIEW, { actorId })).previewErasure,
      logs: await shop.logs(OWN, { payloads: true }),
      proofs: await provenLogs(shop, OWN),
      byAction: await shop.query(STATS, { groupBy: ['ACTION'] }),
    };
    erasure = await erase(shop, actorId);
  });

  test('is in no table afterwards', async () => {
    const everywhere = ['actors', 'alerts', 'export_manifests', 'log_payloads', 'logs', 'rollups', 'sessions'];
    expect(before.traces).toEqual(everywhere);
    expect(await traces()).toEqual([]);
    // A hash without a salt would confirm a guess of the person.
    const unsalted = "personal_digest IS NOT NULL AND (content_hash IS NOT NULL OR personal_salt <> '')";
    expect(await server.sql(`SELECT sequence FROM logs WHERE ${unsalted}`)).toEqual([]);
    await eventually(
      async () => (await session.send('{ logs { totalCount } }')).errors?.[0].extensions.code === 'UNAUTHENTICATED',
    );
  });

  test('is counted as the preview said, including their own read', () => {
    expect(before.preview).toEqual({ logCount: 303, heldCount: 0, mentionCount: 0 });
    expect(erasure).toMatchObject({ counts: before.preview, actor: null, completedAt: expect.any(String) });
  });

  test('leaves what happened and when, and leaves everyone else as they were', async () => {
    const isTheirs = (log) => log.recordedActor.externalId === PERSON.actor.externalId;
    const logs = await shop.logs(OWN, { payloads: true });
    expect(logs.filter((_, at) => !isTheirs(before.logs[at]))).toEqual(before.logs.filter((it) => !isTheirs(it)));
    const { id, action, occurredAt, metadata, resourceId, ai } = before.logs[0];
    expect(logs[0]).toMatchObject({
      ...{ id, action, occurredAt, metadata, resourceId, ai: { cost: ai.cost, requestMessages: null } },
      ...{ recordedActor: null, ipAddress: null, userAgent: null, payload: null, changes: null, payloadsExpired: true },
    });
    expect(await erasedActions(shop)).toHaveLength(302);
    const reads = await shop.logs({ kinds: ['LOG_ACCESS'] }, { payloads: true });
    expect(JSON.stringify(reads)).toContain('"actorExternalIds":["u2"]');
  });

  test('keeps the totals, under no actor', async () => {
    expect(await shop.query(STATS, { groupBy: ['ACTION'] })).toEqual(before.byAction);
    expect(
      (await shop.query(STATS, { groupBy: ['ACTOR'] })).logStats.map(({ keys, count }) => [keys[0], count]).sort(),
    ).toEqual([
      [null, 302],
      ['u2', 300],
    ]);
    expect(await shop.count({ search: 'step.0' })).toBe(200);
  });

  test('keeps every proof, and the saved checkpoint verifies', async () => {
    const proofs = await provenLogs(shop, OWN);
    expect(proofs.map((it) => it.proof.entry)).toEqual(before.proofs.map((it) => it.proof.entry));
    expect(proofs.filter((it) => it.proof.personalFields === null)).toHaveLength(302);
    const { code, stdout } = await verify(server.admin, '--checkpoint', checkpoint);
    expect(stdout).toContain('Signed erasures have removed the actor of 303 logs.');
    expect(stdout).not.toContain('not checked');
    expect(code).toBe(0);
  });

  test('is logged from the request to the end', async () => {
    const logs = await shop.logs({ kinds: ['INTERNAL_AUDIT'], resourceIds: [erasure.id] });
    const steps = ['erasure.request', 'erasure.erase', 'erasure.erase_payloads', 'erasure.complete'];
    expect([...new Set(logs.map((it) => it.action))]).toEqual(steps);
    expect(logs[0].recordedActor.externalId).toBe(shop.keyId);
    expect(logs.filter((it) => it.action === 'erasure.erase').map((it) => it.metadata.count)).toEqual([250, 53]);
  });

  test('is marked in exports, from which the leaf hash can still be computed, and which can be imported', async () => {
    const filter = JSON.stringify({ kinds: ['AI'] });
    const { id, payloadsExpired, erased, leafHash, ...entry } = JSON.parse(
      await exported(shop, { filter, payloads: 'true' }),
    );
    expect(erased).toBe(true);
    expect(hash('\0', canonicalize({ ...entry, version: 1 })).toString('hex')).toBe(leafHash);
    expect(JSON.parse(await exported(shop, { filter, format: 'ocsf' })).unmapped.erased).toBe(true);
    const csv = await exported(shop, { filter, format: 'csv' });
    expect(csv).toMatch(new RegExp(`,erased,personalDigest\r\n[^]*,true,"${entry.personalDigest}"\r\n$`));
    const other = await server.admin.account('Other');
    expect((await cli(other, ['import', '-'], csv)).code).toBe(0);
    expect(await other.count({ kinds: ['AI'] })).toBe(1);
  });

  test('does not come back through a retry', async () => {
    expect((await shop.record([records[0]])).results[0].status).toBe('DUPLICATE');
    expect(await traces()).toEqual([]);
  });

  test('is purged by retention like anyone else', async () => {
    await shop.update({ retentionDays: 90 });
    expect(await purge(server, shop, 100)).toMatchObject({ damaged: 0 });
    expect(await shop.count(OWN)).toBe(0);
    expect((await verify(server.admin, '--checkpoint', checkpoint)).code).toBe(0);
  });
});

describe('an erasure', () => {
  let server;
  beforeAll(async () => (server = await testServer({ ...AT_ONCE, AUDITGRAPH_LOG_LEVEL: 'silent' })));

  async function shopWith(...logs) {
    const shop = await server.admin.account();
    expect((await shop.record(logs)).storedCount).toBe(logs.length);
    return shop;
  }

  test('waits for a legal hold, and follows when it is released', async () => {
    const shop = await shopWith(
      { ...PERSON, action: 'free', occurredAt: '2026-01-01T00:00:00Z' },
      { ...PERSON, action: 'held', occurredAt: '2026-02-01T12:00:00Z', payload: 1 },
    );
    const february = await hold(shop, 'from: "2026-02-01", to: "2026-02-01"');
    const actorId = await actorIdOf(shop);
    const counts = { logCount: 2, heldCount: 1, mentionCount: 0 };
    expect((await shop.query(PREVIEW, { actorId })).previewErasure).toEqual(counts);
    const erasure = await reaches(shop, await request(shop), 'HELD');
    expect(erasure).toMatchObject({ counts, completedAt: null, actor: { externalId: PERSON.actor.externalId } });
    expect(await erasedActions(shop)).toEqual(['free']);

    await release(shop, february);
    expect((await reaches(shop, erasure, 'DONE')).counts).toEqual({ ...counts, heldCount: 0 });
    expect(await erasedActions(shop)).toEqual(['free', 'held']);
    expect(await actorIdOf(shop)).toBeUndefined();
    expect((await verify(shop)).code).toBe(0);
  });

  test("keeps who performed the service's own actions, but not a sender's imitation of one", async () => {
    const shop = await shopWith({ ...PERSON, kind: 'INTERNAL_AUDIT', action: 'imitation' });
    const input = { role: 'admin', actor: PERSON.actor };
    await exported(new Api(server.url, (await shop.query(CreateSessionDocument, { input })).createSession.token), {});
    expect((await erase(shop)).counts).toEqual({ logCount: 2, heldCount: 0, mentionCount: 2 });
    const logs = await shop.logs({
      kinds: ['INTERNAL_AUDIT', 'LOG_ACCESS'],
      actorExternalIds: [PERSON.actor.externalId],
    });
    expect(logs.filter((it) => it.recordedActor).map((it) => it.action)).toEqual(['export.start', 'export.finish']);
  });

  test("cannot remove the changes of an administrative action by an actor's well-chosen name", async () => {
    const shop = await shopWith({ action: 'a', actor: { externalId: 'admin', name: 'Tenant', handle: 'AUDIT' } });
    await shop.count({ kinds: ['AUDIT'], search: 'invoice' });
    await erase(shop, await actorIdOf(shop, 'admin'));
    expect(await shop.count({ actions: ['erasure.erase_payloads'] })).toBe(0);
  });

  test("leaves another's session that is bound to something with the same short ID", async () => {
    const shop = await shopWith({ action: 'a', actor: { externalId: '42', name: 'filter' } });
    const input = { filter: { organizationIds: ['42'] } };
    const other = new Api(server.url, (await shop.query(CreateSessionDocument, { input })).createSession.token);
    await erase(shop, await actorIdOf(shop, '42'));
    expect([await other.count(), await shop.count({ actions: ['erasure.erase_payloads'] })]).toEqual([0, 0]);
  });

  test("by a tenant cannot remove the platform's record of what it read about others", async () => {
    await shopWith({ action: 'a', actor: { externalId: 'suspect' } });
    const shop = await shopWith({
      action: 'a',
      actor: { externalId: 'suspect', handle: 'Query.logs', name: 'invoice-1' },
    });
    const before = await server.admin.count({ actions: ['erasure.erase_payloads'] });
    for (const filter of [{ actorExternalIds: ['suspect'] }, { resourceIds: ['invoice-1'] }])
      await server.admin.count(filter);
    await erase(shop, await actorIdOf(shop, 'suspect'));
    expect(await server.admin.count({ actions: ['erasure.erase_payloads'] })).toBe(before);
  });

  test('counts the logs that mention the person in a hashed field', async () => {
    const { externalId, handle } = PERSON.actor;
    const mentions = [
      { resourceId: externalId },
      { metadata: { invited: [handle.toLowerCase()] } },
      { http: { path: `/users/${encodeURIComponent(handle)}/keys` } },
    ];
    const others = [PERSON, { resourceId: `${externalId}0` }, { errorMessage: 'zzperson@exampleXcom' }];
    const shop = await shopWith(...[...mentions, ...others].map((it) => ({ action: 'a', ...it })));
    const { previewErasure } = await shop.query(PREVIEW, { actorId: await actorIdOf(shop) });
    expect(previewErasure).toEqual({ logCount: 1, heldCount: 0, mentionCount: 3 });
  });

  test("leaves namesakes, and the logs of accounts outside its requester's scope", async () => {
    const shop = await shopWith(
      { ...PERSON, action: 'own' },
      { action: 'agent', actor: { ...PERSON.actor, type: 'AGENT' } },
    );
    const other = await shopWith({ ...PERSON, action: 'namesake' });
    await server.admin.record([{ ...PERSON, action: 'abroad', actorAccountId: shop.accountId }], other.accountId);
    const actorId = (await shop.query('{ logs(filter: { actions: ["own"] }) { nodes { actor { id } } } }')).logs
      .nodes[0].actor.id;
    await erase(shop, actorId);
    expect([await erasedActions(shop), await erasedActions(other)]).toEqual([['own'], []]);
    await erase(server.admin, actorId);
    expect(await erasedActions(other)).toEqual(['abroad']);
    for (const api of [shop, other]) expect((await verify(api)).code).toBe(0);
  });

  test('is told from the same change made by SQL, which retention does not clear away either', async () => {
    const shop = await shopWith({ actor: { externalId: 'u' }, action: 'a' });
    const [{ proof }] = await provenLogs(shop, { actions: ['a'] });
    const digest = JSON.parse(proof.entry).personalDigest;
    await tamper(
      server,
      shop,
      `UPDATE logs SET actor_type = NULL, actor_external_id = NULL, personal_salt = '', search_text = '',
        personal_digest = '\\x${digest}' WHERE THIS AND sequence = 2`,
    );
    expect(await verify(shop)).toMatchObject({
      code: 1,
      stdout: expect.stringContaining('sequence 2: its actor was removed, and not by a signed erasure'),
    });
    await shop.update({ retentionDays: 90 });
    expect(await purge(server, shop, 100)).toMatchObject({ damaged: 1 });
  });

  test.each([
    [
      "UPDATE logs SET actor_type = 'USER', actor_external_id = 'u2' WHERE THIS AND sequence = 2",
      'marked as erased, but has',
    ],
    ["UPDATE log_removals SET offsets = '\\x0001' WHERE THIS", 'a record of an erasure is not signed'],
    ['DELETE FROM logs WHERE THIS AND sequence = 2', 'deleted, and not by retention'],
    ['DELETE FROM log_removals WHERE THIS', 'not by a signed erasure'],
  ])('does not cover for %s', async (text, finding) => {
    const shop = await shopWith({ ...PERSON, action: 'a' }, { ...BYSTANDER, action: 'b' });
    await erase(shop);
    await tamper(server, shop, text);
    expect(await verify(shop)).toMatchObject({ code: 1, stdout: expect.stringContaining(finding) });
  });

  test('cannot be imitated past the triggers by an ordinary UPDATE', async () => {
    const shop = await shopWith({ ...PERSON, action: 'a' });
    const update = `UPDATE logs SET personal_digest = '' WHERE account_id = ${numberOf(shop)}`;
    await expect(server.sql(update)).rejects.toThrow('logs are immutable');
  });
});

test('an erasure goes on after a kill, and still knows the aliases of the logs that it had erased', async () => {
  const DATABASE_URL = await createDatabase();
  const first = await serverProcess({ DATABASE_URL, ...AT_ONCE });
  const shop = await first.admin.account();
  await fill(shop, 600, (index) => ({ ...PERSON, ipAddress: index === 0 ? PERSON.ipAddress : '192.0.2.9' }));
  await shop.count({ ipAddresses: [PERSON.ipAddress] });
  const ofShop = `FROM logs WHERE account_id = ${numberOf(shop)}`;
  const unlock = await holdLock(DATABASE_URL, `SELECT 1 ${ofShop} AND sequence = 400 FOR UPDATE`);
  const erasure = await request(shop);
  const database = { sql: (text, values?) => runSql(DATABASE_URL, text, values) };
  const erasedCount = async () => (await database.sql(`SELECT 1 ${ofShop} AND personal_digest IS NOT NULL`)).length;
  await eventually(erasedCount);
  first.child.kill('SIGKILL');
  await first.exited;
  await unlock();
  expect(await erasedCount()).toBe(250);

  const second = await testServer(first.environment);
  expect((await reaches(shop.at(second.url), erasure, 'DONE')).counts.logCount).toBe(600);
  expect(await tablesWith(database, ['zzperson', PERSON.ipAddress])).toEqual([]);
  expect((await verify(second.admin)).code).toBe(0);
});

test.each(['0.1.0', '0.1.0-86e62a4'])('the logs of release %s can be erased', async (name) => {
  const read = (file) => readFileSync(path.join('test/releases', name, file), 'utf8');
  const facts = JSON.parse(read('facts.json'));
  const DATABASE_URL = await createDatabase({ distributed: false });
  await runSql(DATABASE_URL, read('database.sql'));
  const server = await testServer({ DATABASE_URL, ...facts.settings, ...AT_ONCE });
  const admin = new Api(server.url, facts.settings.AUDITGRAPH_ADMIN_KEY);
  const checkpoint = path.join(temporaryDirectory(), 'released.txt');
  writeFileSync(checkpoint, JSON.stringify(facts.checkpoints));

  const traces = () => tablesWith(server, ['ngström', 'angstrom', 'lab@example.com']);
  expect(await traces()).toEqual(expect.arrayContaining(['actors', 'logs']));
  // The release placed a hold on the whole account.
  const erasure = await reaches(admin, await request(admin, await actorIdOf(admin, 'u1')), 'HELD');
  expect(erasure.counts.heldCount).toBe(erasure.counts.logCount);
  const { node } = await admin.query(
    `{ node(id: "${facts.tenant}") { ... on Account { legalHolds { nodes { id } } } } }`,
  );
  await release(admin, node.legalHolds.nodes[0]);
  const { counts } = await reaches(admin, erasure, 'DONE');
  // One release has a read by this handle. It kept a read's filter in metadata, which is hashed and so must stay.
  const mentions = await server.sql(`SELECT kind, CAST(metadata AS text) FROM logs stored
    WHERE CAST(stored AS text) ~* 'ngstr|lab.example'`);
  const byHandle = { kind: 'LOG_ACCESS', metadata: expect.stringContaining('"actorHandles": ["lab@example.com"]') };
  expect(mentions).toEqual(name === '0.1.0' ? [] : [byHandle]);
  expect(await traces()).toEqual(name === '0.1.0' ? [] : ['logs']);
  expect(counts.mentionCount).toBeGreaterThanOrEqual(mentions.length);
  expect(await verify(admin, '--checkpoint', checkpoint)).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('Signed erasures have removed the actor'),
  });
});
