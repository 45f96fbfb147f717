import { expect, test } from '@jest/globals';
import { changeFollower, createFollower, deleteFollower, findFollower, lagOf } from '../../src/followers/store.js';
import { repairLogClock } from '../../src/recording/clock-repair.js';
import { eventually, fill, NO_JOBS, numberOf, purge } from '../evidence/support.js';
import { metric } from '../support/metrics.js';
import { testServer } from '../support/server.js';
import { recordStatements } from '../support/statements.js';

const QUICK = {
  AUDITGRAPH_POLL_INTERVAL_MS: '50',
  AUDITGRAPH_FOLLOWER_LEASE_MS: '2000',
  AUDITGRAPH_LOG_LEVEL: 'silent',
};
const AHEAD = `SELECT setval('log_clock', log_time() + ${365 * 86_400e6})`;

async function start(environment = {}) {
  const described = new Map();
  const kind = { name: 'trial', load: ({ key }) => described.get(key) };
  const server = await testServer({ ...NO_JOBS, ...QUICK, ...environment }, [{ followers: () => [kind] }]);
  const { writes, accounts } = server.services;

  /** Adds a follower of an account's AUDIT logs, which collects the batches that it is given. */
  async function follow(api, { start = 'now', permissions = ['logs:read', 'subaccounts:access'], ...more } = {}) {
    const id = { accountId: api.accountId ? numberOf(api) : 1, kind: 'trial', key: String(described.size) };
    const batches = [];
    const follower = { columns: ['action'], deliver: async (batch) => void batches.push(batch), ...more };
    described.set(id.key, follower);
    follower.rights = { account: await accounts.get(id.accountId), permissions: new Set(permissions) };
    await createFollower(writes, id, start);
    const actions = () => batches.flatMap((batch) => batch.logs.map((log) => log.action));
    return {
      id,
      follower,
      batches,
      /** Waits for this action, and returns all actions so far. */
      until: (action) => eventually(() => actions().includes(action) && actions()),
      lag: async () => lagOf(writes, await findFollower(writes, id), follower),
      change: (changes?) => changeFollower(writes, id, changes),
    };
  }

  /** Waits until the followers have been told of everything that was recorded before the call. */
  async function polled() {
    for (let round = 0; round < 2; round++) {
      const before = await metric(server, 'follower_poll_last_success_timestamp_seconds');
      await eventually(async () => (await metric(server, 'follower_poll_last_success_timestamp_seconds')) > before);
    }
  }
  const running = (count) => eventually(async () => (await metric(server, 'followers{kind="trial"}')) === count);
  return { server, follow, polled, running, tenant: await server.admin.account() };
}

function withResolvers() {
  let resolve;
  return { promise: new Promise((settle) => (resolve = settle)), resolve };
}

const record = (api, ...actions) => api.record(actions.map((action) => ({ action })));

test('a follower gets what its rights allow and its filter matches, from where it was told to start', async () => {
  const { server, follow, tenant } = await start();
  const partner = await server.admin.account('Partner', 'PARTNER');
  await record(tenant, 'first');
  await record(tenant, 'second');
  const since = (await tenant.logs({ actions: ['second'] }))[0].recordedAt;
  const followers = {
    beginning: await follow(tenant, { start: 'beginning' }),
    since: await follow(tenant, { start: { since } }),
    now: await follow(tenant),
    filtered: await follow(server.admin, { filter: { actions: ['customer', 'end'] } }),
    partner: await follow(partner),
    partnerAlone: await follow(partner, { permissions: ['logs:read'] }),
  };
  await record(await partner.account('A tenant that is newer than the follower'), 'customer');
  await followers.partner.until('customer');
  await tenant.record([{ kind: 'AI', action: 'needs usage:read' }]);
  for (const api of [tenant, partner]) await record(api, 'end');

  expect(await followers.beginning.until('end')).toEqual(['first', 'second', 'end']);
  expect(await followers.since.until('end')).toEqual(['second', 'end']);
  expect(await followers.now.until('end')).toEqual(['end']);
  expect((await followers.filtered.until('end')).slice(0, 2)).toEqual(['customer', 'end']);
  expect(await followers.partner.until('end')).toEqual(['customer', 'end']);
  expect(await followers.partnerAlone.until('end')).toEqual(['end']);
});

test('a failing follower is retried, shows its lag, and holds up no other', async () => {
  const { server, follow, tenant } = await start();
  const applied = [];
  let isBroken = true;
  const failing = await follow(tenant, {
    applyAndRecord: async (_, { logs }) => {
      if (isBroken) throw new Error('It is broken');
      applied.push(...logs.map((log) => log.action));
      return logs.map((log) => ({ action: 'trial.seen', resourceId: log.action }));
    },
  });
  const healthy = await follow(tenant);
  await record(tenant, 'one', 'two');
  expect(await healthy.until('two')).toEqual(['one', 'two']);
  await eventually(async () => (await metric(server, 'follower_failures_total{kind="trial"}')) >= 3);
  expect(await failing.lag()).toBeGreaterThan(0);
  expect(await metric(server, 'follower_lag_seconds{kind="trial"}')).toBeGreaterThan(0);
  expect(await healthy.lag()).toBe(0);

  isBroken = false;
  await eventually(async () => (await failing.lag()) === 0);
  await eventually(async () => (await metric(server, 'follower_lag_seconds{kind="trial"}')) === 0);
  expect(applied).toEqual(['one', 'two']);
  expect(await tenant.logs({ actions: ['trial.seen'] })).toMatchObject([
    { resourceId: 'one', origin: 'SERVICE' },
    { resourceId: 'two', origin: 'SERVICE' },
  ]);
});

test('a follower can be paused, resumed, moved and deleted', async () => {
  const { server, follow, running, tenant } = await start();
  const it = await follow(tenant);
  await record(tenant, 'one');
  await it.until('one');
  await eventually(async () => (await it.lag()) === 0);

  await it.change({ paused: true });
  await record(tenant, 'two');
  await running(0);
  expect(await it.until('one')).toEqual(['one']);
  expect(await it.lag()).toBeGreaterThan(0);
  await it.change({ paused: false });
  expect(await it.until('two')).toEqual(['one', 'two']);

  await it.change({ moveTo: 'beginning' });
  await record(tenant, 'three');
  expect(await it.until('three')).toEqual(['one', 'two', 'one', 'two', 'three']);

  await deleteFollower(server.services.writes, it.id);
  await record(tenant, 'four');
  await running(0);
  expect(await it.until('three')).not.toContain('four');
});

test('a batch that was read before a change is not applied', async () => {
  const { follow, tenant } = await start();
  const applied = [];
  const it = await follow(tenant, {
    async deliver() {
      if (it.follower.filter) return;
      it.follower.filter = { actions: ['wanted'] };
      await it.change();
    },
    apply: async (_, { logs }) => void applied.push(...logs.map((log) => log.action)),
  });
  await record(tenant, 'unwanted', 'wanted');
  await eventually(() => applied.length > 0);
  expect(applied).toEqual(['wanted']);
});

test('a follower that is deleted and created again is not run twice, and a stale delivery is not applied', async () => {
  const { server, follow, tenant } = await start();
  const other = await testServer({ ...server.environment, AUDITGRAPH_FOLLOWER_LEASE_MS: '250' }, [
    { followers: () => [{ name: 'trial', load: () => it.follower }] },
  ]);
  const applied = [];
  const [{ promise: isReplaced, resolve: replaced }, deliveries] = [withResolvers(), []];
  const it = await follow(tenant, {
    // The first delivery ignores its signal, and ends only after the new follower has handled the same log.
    deliver: async () => void (deliveries.push(1) === 1 && (await isReplaced)),
    apply: async (_, { logs }) => void applied.push(...logs.map((log) => log.action)),
  });
  await record(tenant, 'one');
  await eventually(() => deliveries.length === 1);
  await server.services.writes.transaction(async (sql) => {
    await deleteFollower(sql, it.id);
    await createFollower(sql, it.id, 'beginning');
  });
  await eventually(() => applied.length > 0);
  replaced();
  await record(tenant, 'two');
  await eventually(() => applied.includes('two'));
  await Promise.all([server.stop(), other.stop()]);
  expect(applied).toEqual(['one', 'two']);
});

test('a follower goes back only once for a repair of the log clock, however often it fails afterwards', async () => {
  const { server, follow, tenant } = await start();
  let failuresLeft = 0;
  const it = await follow(tenant, {
    batchSize: 1,
    async apply(_, { logs }) {
      if (logs[0]?.action === 'second' && failuresLeft-- > 0) throw new Error('It is broken');
    },
  });
  await server.sql(AHEAD);
  await record(tenant, 'first', 'second');
  await eventually(async () => (await it.until('second')) && (await it.lag()) === 0);
  failuresLeft = 3;
  await server.sql("SELECT setval('log_clock', 1)");
  await repairLogClock(server.services.recorder, 1, 'a test');
  await record(tenant, 'after');
  expect((await it.until('after')).filter((action) => action === 'first')).toHaveLength(2);
  expect(it.batches.filter((batch) => batch.gap)).toHaveLength(1);
});

test('a thousand idle followers share one poll', async () => {
  const { server, follow, polled, running, tenant } = await start({ AUDITGRAPH_FOLLOWER_LEASE_MS: '20000' });
  const partner = await server.admin.account('Partner', 'PARTNER');
  for (let index = 0; index < 1000; index++) await follow(index % 2 ? tenant : partner);
  const busy = await server.admin.account();
  const active = await follow(busy);
  await running(1001);
  await polled();
  await eventually(async () => (await metric(server, 'follower_lag_seconds{kind="trial"}')) === 0);

  const services = { followers: server.services.pools.get('followers') };
  const work = async () => {
    for (let round = 0; round < 5; round++) await record(busy, `log ${round}`).then(() => active.until(`log ${round}`));
  };
  const statements = await recordStatements({ services }, work, 'followers');
  expect(statements.filter((text) => text.includes('"payloadBytes"'))).toHaveLength(5);
});

test('a follower is told when retention has overtaken it, and goes on with what is left', async () => {
  const { server, follow, tenant } = await start();
  const it = await follow(tenant);
  await it.change({ paused: true });
  await tenant.update({ retentionDays: 90 });
  await fill(tenant, 10);
  await purge(server, tenant, 91);
  await record(tenant, 'kept');
  await it.change({ paused: false });
  await it.until('kept');
  await record(tenant, 'later');
  expect(await it.until('later')).toEqual(['kept', 'later']);
  expect(it.batches.map((batch) => batch.gap)).toEqual(['purged', undefined]);
});

test.each([
  ['is a year ahead', false],
  ['was ahead and then set back by hand', true],
])('a follower misses nothing across the repair of a log clock that %s', async (_, isSetBack) => {
  const { server, follow, polled, tenant } = await start();
  const other = await server.admin.account();
  const [live, paused] = [await follow(server.admin), await follow(server.admin)];
  await paused.change({ paused: true });
  await record(tenant, 'before');
  await server.sql(AHEAD);
  await record(tenant, 'misdated');
  await live.until('misdated');
  if (isSetBack) await server.sql("SELECT setval('log_clock', 1)");
  await record(other, 'meanwhile');
  await polled();
  await repairLogClock(server.services.recorder, 1, 'a test');
  await record(tenant, 'after');
  await paused.change({ paused: false });

  const all = ['after', 'before', 'meanwhile', 'misdated'];
  const received = await live.until('after');
  expect([...(isSetBack ? new Set(received) : received)].sort()).toEqual(all);
  expect(live.batches.some((batch) => batch.gap === 'rewound')).toBe(isSetBack);
  expect((await paused.until('after')).sort()).toEqual(all);
});

test('an idle follower does not follow the log clock into the future', async () => {
  const { server, follow, polled, running, tenant } = await start();
  const it = await follow(tenant);
  await running(1);
  await server.sql(AHEAD);
  await polled();
  await server.sql("SELECT setval('log_clock', 1)");
  await record(tenant, 'after');
  expect(await it.until('after')).toEqual(['after']);
});
