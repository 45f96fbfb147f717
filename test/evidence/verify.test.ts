import { beforeAll, describe, expect, test } from '@jest/globals';
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { findHashedRows } from '../../src/evidence/proofs.js';
import { describeFinding } from '../../src/evidence/verify/findings.js';
import { Verification } from '../../src/evidence/verify/verification.js';
import { entryOf } from '../../src/logs/entry.js';
import { parseCheckpoints } from '../../src/merkle/note.js';
import { rollUpAll } from '../rollups/support.js';
import { temporaryDirectory } from '../support/database.js';
import { testServer } from '../support/server.js';
import {
  accountWith,
  checkpointOf,
  fill,
  FULL_LOG,
  hash,
  NO_JOBS,
  numberOf,
  purge,
  tamper,
  verify,
} from './support.js';

let server;
beforeAll(async () => {
  server = await testServer(NO_JOBS);
});

/** Verifies one account as the command does, without the cost of starting a process. */
async function check(api) {
  const text = await (await api.fetch('/evidence?payloads=true')).text();
  const [start, ...lines] = text
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  const verification = new Verification(start, { accountId: api.accountId, keys: [], saved: [] });
  for (const line of lines) verification.addLine(line);
  const { findings, complete } = verification;
  return { complete, firstBad: findings.firstBad, findings: findings.all.map(describeFinding) };
}

const INTACT = { complete: true, firstBad: undefined, findings: [] };

async function signedAccount(at = server) {
  const api = await accountWith(at, 40, () => ({ ipAddress: '10.0.0.1' }));
  await checkpointOf(api);
  return api;
}

/** Edits a log as an attacker who knows the format would. */
async function rewrite(at, api, sequence) {
  await tamper(at, api, `UPDATE logs SET outcome = 'DENIED' WHERE THIS AND sequence = ${sequence}`);
  const [row] = await findHashedRows(at.services.reads, numberOf(api), [sequence]);
  const leaf = hash('\0', entryOf(row).entry).toString('hex');
  await tamper(at, api, `UPDATE logs SET leaf_hash = '\\x${leaf}' WHERE THIS AND sequence = ${sequence}`);
}

const copy = (from, to) => `CREATE TEMP TABLE copied AS SELECT * FROM logs WHERE THIS AND sequence = ${from};
  UPDATE copied SET sequence = ${to}; INSERT INTO logs SELECT * FROM copied`;
const move = (from, to) => `UPDATE logs SET sequence = ${to} WHERE THIS AND sequence = ${from};`;

describe('tampering is detected, and the first affected sequence is reported', () => {
  test.each([
    ['an edited column', "UPDATE logs SET action = 'other' WHERE THIS AND sequence IN (7, 30)", 7, /leaf hash/],
    ['NaN in place of null', "UPDATE logs SET duration_ms = 'NaN' WHERE THIS AND sequence = 7", 7, /leaf hash/],
    ['an edited payload', `UPDATE log_payloads SET payload = '{"index":6}' WHERE THIS AND sequence = 9`, 9, /digest/],
    ['a deleted payload', 'DELETE FROM log_payloads WHERE THIS AND sequence = 9', 9, /payloads deleted, and not by/],
    [
      'an added body hash',
      "UPDATE log_payloads SET request_body_hash = 'x' WHERE THIS AND sequence = 9",
      9,
      /requestBodyHash/,
    ],
    ['a hidden payload', 'UPDATE logs SET payload_bytes = 0 WHERE THIS AND sequence = 9', 9, /payloadBytes/],
    ['a deleted row', 'DELETE FROM logs WHERE THIS AND sequence = 17', 17, /deleted, and not by retention/],
    ['deleted oldest rows', 'DELETE FROM logs WHERE THIS AND sequence < 30', 0, /sequences 0 to 29: deleted/],
    ['reordered rows', move(5, 999) + move(6, 5) + move(999, 6), 5, /edited, moved or inserted/],
    ['a row inserted before the log', copy(5, -1), -1, /inserted before/],
    ['a row inserted past its end', copy(5, 900), 900, /past the end/],
    ['a row inserted at its end', `${copy(5, 42)}; UPDATE log_heads SET size = 43 WHERE THIS`, 42, /inserted/],
    [
      'a row inserted within it',
      `${move(41, 42)} ${copy(5, 41)}; UPDATE log_heads SET size = 43 WHERE THIS`,
      41,
      /inserted/,
    ],
    ['a cut tail', 'DELETE FROM logs WHERE THIS AND sequence >= 38', 38, /sequences 38 to 41: deleted/],
    [
      'a cut tail and a moved head',
      'DELETE FROM logs WHERE THIS AND sequence >= 38; UPDATE log_heads SET size = 38 WHERE THIS',
      38,
      /cut off/,
    ],
    ['edited search words', "UPDATE logs SET search_text = '|' WHERE THIS AND sequence = 3", 3, /searchText/],
    ['added search words', "UPDATE logs SET search_extra = 'x' WHERE THIS AND sequence = 3", 3, /searchExtra/],
    ['an edited address lookup', 'UPDATE logs SET ip = NULL WHERE THIS AND sequence = 3', 3, /column ip/],
    [
      'an edited count',
      "UPDATE log_counts SET count = count - 1 WHERE THIS AND kind = 'AUDIT'",
      undefined,
      /too low by 1/,
    ],
    ['an edited tree', "UPDATE log_subtrees SET hashes = sha256('') WHERE THIS AND size = 16", 0, /stored tree/],
    [
      'an edited checkpoint',
      "UPDATE log_checkpoints SET note = replace(note, E'\\n42\\n', E'\\n41\\n') WHERE THIS",
      undefined,
      /not signed/,
    ],
  ])('%s', async (_, sql, firstBad, message) => {
    const api = await signedAccount();
    await tamper(server, api, sql);
    const found = await check(api);
    expect(found.firstBad).toBe(firstBad);
    expect(found.findings.join('\n')).toMatch(message);
  });

  test('an edit to any column except the content hash, which only detects retries', async () => {
    const api = await accountWith(server, 1, () => ({
      ...FULL_LOG,
      http: { ...FULL_LOG.http, requestBodyHash: 'given' },
    }));
    // Otherwise the job could roll the log up while it is edited, and the rollups would stay wrong afterwards.
    await rollUpAll(server);
    const edits = {
      text: (name) => `${name} || 'x'`,
      boolean: (name) => `NOT ${name}`,
      bytea: (name) => `sha256(coalesce(${name}, ''))`,
      ARRAY: (name) => `${name} || 'x'::text`,
      jsonb: (name) => `${name} || '{"x": 1}'`,
      'timestamp with time zone': (name) => `${name} + interval '1 microsecond'`,
    };
    const columns = await server.sql(`SELECT column_name AS name, data_type AS type FROM information_schema.columns
      WHERE table_name = 'logs' AND column_name NOT IN ('account_id', 'sequence', 'content_hash')`);
    const missed = [];
    for (const { name, type } of columns) {
      const set = (value) => tamper(server, api, `UPDATE logs SET ${name} = ${value} WHERE THIS AND sequence = 2`);
      const [{ original, edited }] = await server.sql(
        `SELECT quote_nullable(${name}) AS original, quote_nullable(${edits[type]?.(name) ?? `${name} + 1`}) AS edited
          FROM logs WHERE account_id = ${numberOf(api)} AND sequence = 2`,
      );
      await set(edited);
      if ((await check(api)).firstBad !== 2) missed.push(name);
      await set(original);
    }
    expect(columns.length).toBeGreaterThan(60);
    expect(missed).toEqual([]);
    expect(await check(api)).toEqual(INTACT);
  });

  test('a row rewritten along with its leaf hash, to within 16 logs', async () => {
    const api = await signedAccount();
    await rewrite(server, api, 20);
    expect((await check(api)).findings[0]).toMatch(/^sequences 16 to 31: a log here was rewritten/);
  });

  test('a removal record that is forged, extended, or copied from another account', async () => {
    const purged = await signedAccount();
    await purge(server, purged, 366);
    expect(await check(purged)).toEqual(INTACT);
    const forgeries = [
      `SELECT account_id, 5, 'LOGS', now(), now(), '\\x00', leaf_hash, sha512('') FROM logs WHERE THIS AND sequence = 5`,
      `SELECT head.account_id, first_sequence, part, cutoff, removed_at, offsets, leaf_hashes, signature
        FROM log_removals other, (SELECT account_id FROM log_heads WHERE THIS) head WHERE other.account_id = ${numberOf(purged)}`,
    ];
    for (const forgery of forgeries) {
      const api = await signedAccount();
      await tamper(server, api, `INSERT INTO log_removals ${forgery}; DELETE FROM logs WHERE THIS AND sequence = 5`);
      expect((await check(api)).findings).toContain('sequence 5: deleted, and not by retention');
    }
    await tamper(
      server,
      purged,
      `UPDATE log_removals SET offsets = offsets || '\\x2a',
      leaf_hashes = leaf_hashes || (SELECT leaf_hash FROM logs WHERE THIS AND sequence = 42) WHERE THIS;
      DELETE FROM logs WHERE THIS AND sequence = 42`,
    );
    expect((await check(purged)).findings[0]).toMatch(/record of retention is not signed/);
  });
});

describe('an untouched log raises no alarm', () => {
  test('after 20 parallel writes with nanosecond times', async () => {
    const api = await accountWith(server, 0);
    const write = (index) =>
      api.query(`mutation { recordLogs(logs: [{action: "a", occurredAt: "2026-01-01T00:00:00.1234567${10 + index}Z",
        payload: {b: 1, a: 2.50}, metadata: {b: 1, a: 2.50}}]) { storedCount } }`);
    await Promise.all(Array.from({ length: 20 }, (_, index) => write(index)));
    expect(await verify(api)).toMatchObject({ code: 0, stdout: expect.stringContaining('OK. 22 logs') });
  });

  test('during concurrent writes, checkpoints and purges', async () => {
    const api = await accountWith(server, 1500);
    await api.update({ payloadRetentionDays: 2 });
    let checking = true;
    const keep = async (work) => {
      for (let round = 0; checking; round++) await work(round);
    };
    const background = Promise.all([
      keep(() => fill(api, 30)),
      keep(() => fill(api, 1).then(() => checkpointOf(api))),
      keep((round) => purge(server, api, round % 2 ? 366 : 3)),
    ]);
    try {
      for (let round = 0; round < 12; round++) expect(await check(api)).toEqual(INTACT);
    } finally {
      checking = false;
      await background;
    }
    expect(await check(api)).toEqual(INTACT);
  });
});

describe('the command', () => {
  test('uses a saved checkpoint to detect a fully recomputed history, even though the server has signed it', async () => {
    const first = await testServer();
    const api = await signedAccount(first);
    const saved = path.join(temporaryDirectory(), 'checkpoints.txt');
    expect((await verify(first.admin, '--save-checkpoint', saved)).code).toBe(0);
    expect(readFileSync(saved, 'utf8').match(/^— /gm)).toHaveLength(2);
    await fill(api, 5);
    const extended = await verify(first.admin, '--checkpoint', saved);
    expect(extended).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('extends the saved checkpoint of size 42'),
    });

    await rewrite(first, api, 20);
    await first.stop();
    for (const table of ['log_subtrees', 'log_checkpoints', 'rollup_positions'])
      await tamper(first, api, `DELETE FROM ${table} WHERE THIS`);
    const key = readFileSync(path.join(first.environment.AUDITGRAPH_DATA_DIR, 'signing.key'), 'utf8');
    const second = await testServer({
      ...first.environment,
      AUDITGRAPH_DATA_DIR: temporaryDirectory(),
      AUDITGRAPH_SIGNING_KEY: key,
    });
    expect(await check(api.at(second.url))).toEqual(INTACT);
    const { code, stdout } = await verify(second.admin, '--checkpoint', saved);
    expect(code).toBe(1);
    expect(stdout).toContain(`${api.accountId}: FAILED`);
    expect(stdout).toContain('does not extend the saved checkpoint, of 42 logs');

    await tamper(first, api, `DELETE FROM accounts WHERE id = ${numberOf(api)}`);
    expect((await verify(second.admin, '--checkpoint', saved)).stdout).toContain("is not among this key's accounts");
  });

  test('reports a row that prevents its read from being logged, and then saves no checkpoint', async () => {
    const api = await signedAccount();
    const saved = path.join(temporaryDirectory(), 'answer.json');
    const response = JSON.stringify({ data: { checkpoint: await checkpointOf(api) } });
    writeFileSync(saved, response);
    await tamper(server, api, copy(5, 42));
    const quiet = await testServer({ ...server.environment, AUDITGRAPH_LOG_LEVEL: 'silent' });
    const result = await verify(api.at(quiet.url), '--checkpoint', saved, '--save-checkpoint', saved);
    expect(result).toMatchObject({ code: 1, stdout: expect.stringContaining('First bad sequence: 42.') });
    expect(readFileSync(saved, 'utf8')).toBe(response);
  });

  test('keeps the saved checkpoints of the accounts that --account leaves out', async () => {
    const own = await testServer(NO_JOBS);
    const api = await signedAccount(own);
    const saved = path.join(temporaryDirectory(), 'checkpoints.txt');
    await verify(own.admin, '--save-checkpoint', saved);
    const [platform, tenant] = parseCheckpoints(readFileSync(saved, 'utf8'));
    await fill(api, 1);
    await verify(own.admin, '--account', api.accountId, '--checkpoint', saved, '--save-checkpoint', saved);
    expect(parseCheckpoints(readFileSync(saved, 'utf8'))).toMatchObject([
      platform,
      { origin: tenant.origin, size: tenant.size + 1 },
    ]);
  });

  test('receives no hash from which a payload could be guessed', async () => {
    const api = await accountWith(server, 1, () => ({ eventId: 'once', payload: { pin: 1234 } }));
    const [{ hex }] = await server.sql(
      "SELECT encode(content_hash, 'hex') AS hex FROM logs WHERE account_id = $1 AND sequence = 2",
      [numberOf(api)],
    );
    const text = await (await api.fetch('/evidence')).text();
    expect([text.includes('"once"'), text.includes(hex)]).toEqual([true, false]);
  });

  test('needs permission to read every kind, stays within its scope, and is logged', async () => {
    const [api, other] = [await signedAccount(), await signedAccount()];
    const refused = await verify(await api.withRole('operator'));
    expect(refused).toMatchObject({ code: 1, stderr: expect.stringContaining('internal_audit:read') });
    expect((await api.fetch(`/evidence?account=${other.accountId}`)).status).toBe(403);
    expect(await (await api.fetch('/evidence')).text()).not.toContain('"index"');
    expect(
      await api.count({ kinds: ['INTERNAL_AUDIT', 'LOG_ACCESS'], actions: ['export.verify', 'logs.verify'] }),
    ).toBe(2);
    expect((await verify(api, '--checkpoint', 'package.json')).code).toBe(2);
  });
});
