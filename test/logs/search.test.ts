import { beforeAll, describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { readdirSync, readFileSync } from 'node:fs';
import { SEARCH_EXTRA } from '../../migrations/1798100000000-filter-index.js';
import { accountIdOf } from '../../src/directory/account.js';
import { FILTER_INDEX } from '../../src/logs/filter-index.js';
import { lookupsOf } from '../../src/logs/lookup.js';
import { eventually, numberOf, tamper, verify } from '../evidence/support.js';
import { Api } from '../support/api.js';
import { createDatabase, holdLock, runSql } from '../support/database.js';
import { command } from '../support/processes.js';
import { testServer } from '../support/server.js';
import { recordStatements } from '../support/statements.js';

let server;
beforeAll(async () => {
  server = await testServer();
});

/** A count always uses the index, and a page of a small log only compares the rows. The two must agree. */
async function found(api, filter) {
  const count = await api.count(filter);
  expect(await api.logs(filter)).toHaveLength(count);
  return count;
}

const named = (name) => ({ actor: { externalId: 'u', name } });

test.each([
  [{ errorMessage: '用户登录失败' }, ['登录', '用户登录失败', '录', '败', '用户登'], ['登失', '录登']],
  [
    { errorMessage: '调用fetchInvoice超时' },
    ['fetchInvoice', 'FETCH', '超时', '调用fetch', 'fetchInvoice超'],
    ['invoice'],
  ],
  [{ errorMessage: 'ユーザーのログインに失敗しました' }, ['ログイン', 'ﾛｸﾞｲﾝ', '失敗'], ['ロクイン']],
  [{ errorMessage: '사용자로그인에 실패했습니다' }, ['로그인', '실패'], ['로그아웃']],
  [{ errorMessage: 'การเข้าสู่ระบบล้มเหลว' }, ['ระบบ', 'ล้มเหลว'], ['ลมเหลว']],
  [{ errorMessage: `${'长'.repeat(500)}登录` }, ['登录'], []],
  [named('Équipe São Paulo'), ['equipe', 'sao', 'ÉQUIPE', 'são', 'sao-paulo', 'pàulo'], ['quipe', 'paulo-sao']],
  [named('İzmir'), ['izmir', 'İZMİR', 'IZMIR'], ['zmir']],
  [named('Łódź Søren Straße Αθήνα'), ['lodz', 'soren', 'strasse', 'αθηνα'], []],
  [named('Acme™ ﬁnance'), ['acme', 'Acme™', 'finance'], []],
  [{ metadata: { feature: 'summariser' } }, ['summariser', 'SUMM'], ['feature']],
  [{ metadata: { a: { b: ['Zürich', 4711] }, c: 'x', d: true } }, ['zurich', '4711'], ['4711-x', 'true']],
  [{ metadata: { note: `lengthy ${'x'.repeat(128)}` } }, [], ['lengthy']],
  [{ resourceId: `${'a'.repeat(30)}1` }, [`${'a'.repeat(30)}1`, 'a'.repeat(21)], [`${'a'.repeat(30)}2`]],
  [{ resourceType: 'left', resourceId: 'right' }, ['left right'], ['left.right']],
])('a log with %j is found by %j, and not by %j', async (fields, hits, misses) => {
  const tenant = await server.admin.account();
  await tenant.record([{ action: 'z', ...fields }]);
  const finds = [];
  for (const search of [...hits, ...misses]) if (await found(tenant, { search, kinds: ['AUDIT'] })) finds.push(search);
  expect(finds).toEqual(hits);
});

test('a log whose search text is left to SQL has the same words in the index as with that text', async () => {
  const tenant = await server.admin.account();
  const text = fc.string({ unit: fc.constantFrom(...'aaBB77Ii._/@-: ,é'), minLength: 1, maxLength: 8 });
  const inputs = fc.sample(fc.record({ resourceId: text, errorMessage: text }), { seed: 1, numRuns: 300 });
  await tenant.record(inputs.map((it) => ({ action: 'z', ...it })));
  const rows = await server.sql(`SELECT action, resource_id AS "resourceId", error_message AS "errorMessage"
    FROM logs WHERE account_id = ${numberOf(tenant)} AND search_text = ''`);
  expect(rows.length).toBeGreaterThan(30);
  const words = (searchText) =>
    `log_words(action, NULL, NULL, NULL, NULL, "resourceId", NULL, NULL, NULL, NULL, "errorMessage", NULL, ${searchText}, NULL, NULL)`;
  const differing = await server.sql(
    `SELECT * FROM json_to_recordset($1) AS log(action text, "resourceId" text, "errorMessage" text, "searchText" text)
      WHERE ${words("''")} <> ${words('"searchText"')}`,
    [JSON.stringify(rows.map((row) => ({ ...row, ...lookupsOf(row) })))],
  );
  expect(differing).toEqual([]);
});

test('the index finds every range of addresses, and names with any characters', async () => {
  const tenant = await server.admin.account();
  const action = `it's \\ & 😀${'x'.repeat(200)}`;
  await tenant.record(['10.77.201.155', '2001:db8:9d::b7', "o'host"].map((ipAddress) => ({ action, ipAddress })));
  const count = (filter) => found(tenant, { ...filter, kinds: ['AUDIT'] });
  for (let bits = 0; bits <= 32; bits++) expect(await count({ ipAddresses: [`10.77.201.155/${bits}`] })).toBe(1);
  for (const bits of [0, 1, 47, 126, 128]) expect(await count({ ipAddresses: [`2001:db8:9d::b7/${bits}`] })).toBe(1);
  expect(await count({ ipAddresses: ["o'host", '10.77.201.152/31'] })).toBe(1);
  for (const it of [action, "it's \\*", `${action.slice(0, 150)}*`]) expect(await count({ actions: [it] })).toBe(3);
  expect(await count({ actions: [action.slice(0, 150)] })).toBe(0);
});

test.each([
  ['search_extra = NULL', /searchExtra/],
  ["search_text = ''", /searchText/],
])('verify notices the edit %s, which hides a log from search', async (edit, message) => {
  const tenant = await server.admin.account();
  await tenant.record([{ action: 'z', ...named('São Paulo'), metadata: { z: 'one', aa: ['two', 3.5] } }]);
  expect(await verify(tenant)).toMatchObject({ code: 0 });
  await tamper(server, tenant, `UPDATE logs SET ${edit} WHERE THIS AND action = 'z'`);
  const { code, stdout, stderr } = await verify(tenant);
  expect([code, stdout + stderr]).toEqual([1, expect.stringMatching(message)]);
});

test('verify is not misled by an edit of the table of steps, and a repeated backfill repairs the log', async () => {
  const own = await testServer();
  await own.admin.record([{ action: 'z', errorMessage: 'not simple, this', metadata: { city: 'Lyon' } }]);
  await tamper(own, { accountId: accountIdOf(1) }, "UPDATE logs SET search_extra = NULL WHERE THIS AND action = 'z'");
  await own.sql('UPDATE migration_steps SET is_final = false');
  expect(await found(own.admin, { search: 'lyon' })).toBe(0);
  expect(await verify(own.admin)).toMatchObject({ code: 1, stdout: expect.stringContaining('searchExtra') });

  await own.sql('UPDATE migration_steps SET is_final = true');
  expect(await command(['migrate', '--backfill-again'], own.environment).exited).toMatchObject({ code: 0 });
  expect(await found(own.admin, { search: 'lyon' })).toBe(1);
  expect(await verify(own.admin)).toMatchObject({ code: 0 });
});

test('a verify command of an earlier release gets the search text that it expects, unless that was edited', async () => {
  const tenant = await server.admin.account();
  await tenant.record([
    { action: 'plain.text', resourceId: 'R-1' },
    { action: 'edited', errorMessage: 'a, b' },
  ]);
  await tamper(server, tenant, "UPDATE logs SET search_text = '' WHERE THIS AND action = 'edited'");
  const response = await tenant.fetch('/evidence');
  const lines = (await response.text()).trim().split('\n');
  const rows = lines.map((line) => JSON.parse(line).row).filter((row) => row?.kind === 'AUDIT');
  expect(rows.map((row) => row.searchText)).toEqual([expect.stringMatching(/^\| plain text \| r 1 \| .+ \|$/), '']);
});

describe.each(readdirSync('test/releases').filter((name) => /^\d/.test(name)))('the logs of release %s', (release) => {
  test('are found and verify before the background steps, and gain the new words from them', async () => {
    const read = (name) => readFileSync(`test/releases/${release}/${name}`, 'utf8');
    const { settings, tenant } = JSON.parse(read('facts.json'));
    const DATABASE_URL = await createDatabase({ distributed: false });
    await runSql(DATABASE_URL, read('database.sql'));
    // An index build waits for every older snapshot.
    const letStepsRun = await holdLock(DATABASE_URL, 'SET TRANSACTION ISOLATION LEVEL REPEATABLE READ; SELECT 1');
    const upgraded = await testServer({ DATABASE_URL, ...settings });
    const admin = new Api(upgraded.url, settings.AUDITGRAPH_ADMIN_KEY);
    const { steps } = upgraded.services;

    await admin.record([{ action: 'recorded.inbetween', metadata: { feature: 'translator' } }]);
    const unchanged = [{ search: 'ångs' }, { search: 'inbetween' }, { routes: ['/users/:user'] }];
    for (const filter of unchanged) expect(await found(admin, filter)).toBe(1);
    expect(await verify(admin)).toMatchObject({ code: 0, stdout: expect.stringContaining('Search misses some words') });
    // A condition on an index that does not exist would be computed for each log, and would mislead the planner.
    const sent = await recordStatements(upgraded, () => found(admin, { actions: ['recorded.*'], kinds: ['AUDIT'] }));
    expect(sent.join()).toContain('"action" LIKE');
    expect(sent.join()).not.toMatch(/log_terms|log_words/);
    expect(steps.hasBuilt(FILTER_INDEX)).toBe(false);

    await letStepsRun();
    await eventually(() => steps.isFinished(SEARCH_EXTRA));
    for (const filter of [...unchanged, { search: 'angstrom' }, { search: 'translator' }])
      expect(await found(admin, filter)).toBe(1);
    expect(await verify(admin)).toMatchObject({ code: 0 });

    // An instance of the release may still be running, and it searches only this column.
    await admin.record([{ action: 'afterwards' }]);
    expect(await upgraded.sql("SELECT FROM logs WHERE search_text = ''")).toEqual([]);

    await tamper(
      upgraded,
      { accountId: tenant },
      "UPDATE logs SET search_extra = NULL WHERE search_extra LIKE '%angstrom%'",
    );
    expect(await verify(admin)).toMatchObject({ code: 1 });
  });
});
