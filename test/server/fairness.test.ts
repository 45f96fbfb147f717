import { beforeAll, describe, expect, test } from '@jest/globals';
import { buildClientSchema, getIntrospectionQuery } from 'graphql';
import { CreateSessionDocument } from '../../src/cli/generated/operations.js';
import { eventually } from '../evidence/support.js';
import { Api } from '../support/api.js';
import { createDatabase, holdLock, runSql } from '../support/database.js';
import { many } from '../support/many.js';
import { metric } from '../support/metrics.js';
import { serverProcess } from '../support/processes.js';

describe('the pools', () => {
  let server;
  let lock;
  beforeAll(async () => {
    // Without a statement limit in PostgreSQL, only a cancellation ends a query that waits for a lock.
    server = await serverProcess({ DATABASE_URL: await createDatabase(), PGOPTIONS: '-c statement_timeout=0' });
    lock = (text) => holdLock(server.environment.DATABASE_URL, text);
  });

  // While its table is locked, this query is as slow as a test needs, and pages of logs are not held up by the lock.
  const SLOW = '{ viewer { account { legalHolds { totalCount } } } }';
  const BLOCKED = "SELECT FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'";
  const running = (count, statement = BLOCKED) =>
    eventually(async () => (await runSql(server.environment.DATABASE_URL, statement)).length === count);
  const waiting = (count, pool = 'reads') =>
    eventually(async () => (await metric(server, `pool_connections{pool="${pool}",state="waiting"}`)) === count);
  const body = JSON.stringify({ query: SLOW });

  test('give a busy account half of the connections, let its other queries wait, and serve everybody else', async () => {
    const [busy, second, quiet] = [
      await server.admin.account(),
      await server.admin.account(),
      await server.admin.account(),
    ];
    const release = await lock('LOCK legal_holds');
    const slow = many(100, () => busy.send(SLOW));
    await Promise.all([running(5), waiting(95)]);
    slow.push(...many(10, () => second.send(SLOW)));
    await Promise.all([running(8), waiting(102)]);

    expect(await quiet.logs()).toHaveLength(2);
    expect(await busy.record([{ action: 'a' }])).toMatchObject({ storedCount: 1 });
    await release();
    expect((await Promise.all(slow)).filter((response) => response.errors)).toEqual([]);
  });

  test('count each alias of one request towards the share', async () => {
    const busy = await server.admin.account();
    const release = await lock('LOCK logs');
    const aliases = many(30, (at) => `s${at}: logStats(top: ${at + 1}) { count }`);
    const slow = busy.query(`{ ${aliases.join(' ')} }`);
    // The rollup job may wait for the lock too, on a connection of its own.
    await Promise.all([running(5, `${BLOCKED} AND query LIKE 'SELECT %unnest(rollup.count)%'`), waiting(25)]);
    await server.admin.query(SLOW);
    await release();
    expect(Object.keys(await slow)).toHaveLength(30);
  });

  test("keep one account's administrative changes from using up the connections for recording", async () => {
    const [busy, quiet] = [await server.admin.account(), await server.admin.account()];
    const release = await lock('LOCK sessions');
    const changes = many(20, () => busy.query(CreateSessionDocument, { input: {} }));
    await waiting(18, 'writes');
    expect(await quiet.record([{ action: 'a' }])).toMatchObject({ storedCount: 1 });
    await release();
    await Promise.all(changes);
  });

  test.each([
    [
      'hangs up on HTTP',
      (api) => {
        const controller = new AbortController();
        const init = {
          method: 'POST',
          headers: { 'content-type': 'application/json' },
          body,
          signal: controller.signal,
        };
        for (let count = 0; count < 8; count++) api.fetch('/graphql', init).catch(() => {});
        return () => controller.abort();
      },
    ],
    ...['completes its operations', 'closes its socket'].map((how) => [
      how,
      (api) => {
        const client = api.socket({ lazy: false });
        const stops = many(8, () => client.subscribe({ query: SLOW }, { next() {}, error() {}, complete() {} }));
        return () => (how === 'closes its socket' ? client.terminate() : stops.forEach((stop) => stop()));
      },
    ]),
  ])('cancel the queries of a client that %s', async (_, start) => {
    const tenant = await server.admin.account();
    const release = await lock('LOCK legal_holds');
    const leave = start(tenant);
    await Promise.all([running(5), waiting(3)]);
    leave();
    await Promise.all([running(0), waiting(0)]);
    await release();
    await tenant.query(SLOW);
    expect(server.output.stderr).toBe('');
  });
});

describe('introspection', () => {
  const aliased = (count) =>
    `{ __schema { types { fields { type { fields { ${many(count, (at) => `a${at}: name`).join(' ')} } } } } } }`;
  const start = async (settings = {}) => serverProcess({ DATABASE_URL: await createDatabase(), ...settings });
  const from = (api, address, query = '{ __typename }') =>
    api.fetch('/graphql', {
      method: 'POST',
      headers: { 'content-type': 'application/json', 'x-forwarded-for': address },
      body: JSON.stringify({ query }),
    });
  const untilRefused = async (send) => {
    for (;;) {
      const response = await send();
      await response.arrayBuffer();
      if (response.status !== 200) return response;
    }
  };

  test('is refused based on the size of its response, with or without a credential, and tools still get the whole schema', async () => {
    const { admin, url } = await start();
    const everything = {
      specifiedByUrl: true,
      directiveIsRepeatable: true,
      schemaDescription: true,
      inputValueDeprecation: true,
      oneOf: true,
    };
    for (const api of [new Api(url, ''), admin]) {
      expect(buildClientSchema(await api.query(getIntrospectionQuery(everything))).getType('Log')).toBeDefined();
      expect(await api.error(aliased(980))).toEqual({
        code: 'LIMIT_EXCEEDED',
        message: expect.stringContaining('100,000 values'),
      });
      expect(await api.error(`{ __schema { types { fields { ${'a'.repeat(200_000)}: name } } } }`)).toEqual({
        code: 'LIMIT_EXCEEDED',
        message: expect.stringContaining('2 MiB'),
      });
    }
    expect((await admin.error(aliased(980).replace('{', '{ viewer { permissions }'))).code).toBe('LIMIT_EXCEEDED');
  });

  test('without a credential is limited by address, which affects no other address and no credential', async () => {
    const { admin, url } = await start({
      AUDITGRAPH_ANONYMOUS_REQUESTS_PER_SECOND: '1',
      AUDITGRAPH_TRUSTED_PROXIES: '127.0.0.1',
    });
    const anonymous = new Api(url, '');
    let host = 0;
    const refused = await untilRefused(() => from(anonymous, `2001:db8::${(++host % 9999) + 1}`));
    expect([refused.status, refused.headers.get('retry-after')]).toEqual([429, '1']);
    expect((await from(anonymous, '2001:db8:1::1')).status).toBe(200);
    for (let count = 0; count < 5; count++) expect((await from(admin, '2001:db8::1')).status).toBe(200);

    // An invalid credential neither bypasses the limit nor allows guessing keys without leaving a log.
    expect((await untilRefused(() => from(new Api(url, 'agk_wrong'), '192.0.2.1'))).status).toBe(401);
    expect(await admin.count({ actions: ['security.auth.invalid_token'], ipAddresses: ['192.0.2.1'] })).toBe(1);
  });

  test('that is costly and repeated runs out of processor time, for an address and for an account', async () => {
    const { admin, url } = await start({ AUDITGRAPH_ANONYMOUS_REQUESTS_PER_SECOND: '20000' });
    const tenant = await admin.account();
    for (const api of [new Api(url, ''), tenant]) {
      expect((await untilRefused(() => from(api, '', getIntrospectionQuery()))).status).toBe(429);
    }
    expect(await tenant.logs()).toHaveLength(2);
    await admin.query(getIntrospectionQuery());
  });

  test('is not the only work with a time limit: an account also runs out of time for validating costly new queries', async () => {
    const { admin } = await start();
    const tenant = await admin.account();
    const operations = many(20, (at) => `query q${at} { ${'node(id: "a") { id } '.repeat(400)} }`).join(' ');
    let sent = 0;
    expect((await untilRefused(() => from(tenant, '', `# ${sent++}\n${operations}`))).status).toBe(429);
    expect(await admin.logs({ accountIds: [tenant.accountId], kinds: ['INTERNAL_AUDIT'] })).toHaveLength(2);
  });
});
