// Nothing here connects to any address but that of this file's own server on loopback.
import ipaddr from 'ipaddr.js';
import { beforeAll, expect, test } from '@jest/globals';
import { refusalOf } from '../../src/destinations/outbound/addresses.js';
import { Guard } from '../../src/destinations/outbound/guard.js';
import { Network } from '../../src/destinations/outbound/network.js';
import { DESTINATION_SETTINGS } from '../../src/destinations/settings.js';
import { testServer } from '../support/server.js';
import { CREATE, destination, named, QUICK, receiver } from './support.js';

const ranges = (...texts) => texts.map((text) => ipaddr.parseCIDR(text));

let strict;
beforeAll(async () => (strict = await testServer({ ...QUICK, AUDITGRAPH_OUTBOUND_ALLOW: '' })));

test.each([
  ...['127.0.0.1', '0.0.0.0', '0.1.2.3', '10.0.0.1', '172.31.255.255', '192.168.0.1', '169.254.169.254', '100.64.0.1'],
  ...['192.0.0.192', '192.0.2.1', '198.18.0.1', '224.0.0.1', '240.0.0.1', '255.255.255.255', '168.63.129.16'],
  ...['::', '::1', 'fe80::1%eth0', 'fd00:ec2::254', 'fec0::1', 'ff02::1', '2001:db8::1', '100::1', '::10.0.0.1'],
  ...['::ffff:127.0.0.1', '::ffff:a9fe:a9fe', '64:ff9b::a00:1', '64:ff9b:1::1', '2002:a00:1::', '2001::1', 'a name'],
])('%s is not public', (address) => {
  expect(refusalOf(address, true, [])).toMatch(/not public/);
});

test.each(['8.8.8.8', '172.32.0.1', '::ffff:8.8.8.8', '2606:4700::1111'])('%s is public, and needs TLS', (address) => {
  expect([refusalOf(address, true, []), refusalOf(address, false, [])]).toEqual([
    undefined,
    expect.stringMatching(/TLS/),
  ]);
});

test('a listed range is allowed without TLS, and nothing beside it', () => {
  const allowed = ranges('10.1.0.0/16', 'fd00::/64');
  const isAllowed = (address) => refusalOf(address, false, allowed) === undefined;
  expect(['10.1.255.255', '::ffff:10.1.0.1', 'fd00::7', '10.2.0.0', 'fd00:0:0:1::'].map(isAllowed)).toEqual([
    true,
    true,
    true,
    false,
    false,
  ]);
  for (const text of ['10/8', '10.0.0.1', 'example.com/8']) {
    expect(() => DESTINATION_SETTINGS.read({ AUDITGRAPH_OUTBOUND_ALLOW: text })).toThrow('must list CIDR ranges');
  }
});

test.each([
  ...[
    'https://127.0.0.1',
    'https://localhost',
    'https://2130706433',
    'https://0x7f.1',
    'https://[::ffff:127.0.0.1]',
  ].map((it) => ['WEBHOOK', it]),
  ['SYSLOG', 'tls://127.1'],
  ['OTLP', 'http://localhost'],
])('a %s at %s is refused when it is saved', async (type, start) => {
  const target = await receiver();
  const input = { name: 'n', type, url: `${start}:${new URL(target.url).port}` };
  expect(await strict.admin.error(CREATE, { input })).toEqual({
    code: 'BAD_USER_INPUT',
    message: 'input.url: leads to an address that is not public, and that AUDITGRAPH_OUTBOUND_ALLOW does not list',
  });
});

test('a name is checked again at each connection, for every address that it has', async () => {
  const target = await receiver();
  const url = new URL(target.url.replace('127.0.0.1', 'receiver.test'));
  let addresses = ['127.0.0.1'];
  const guard = new Guard(ranges('127.0.0.1/32'), async () => addresses.map((address) => ({ address, family: 4 })));
  const request = () => new Network(guard, 60_000).request({ url, headers: {}, body: '', credentials: {} });
  expect([await guard.refusalOf(url), (await request()).status]).toEqual([undefined, 200]);

  addresses = ['127.0.0.1', '127.0.0.2'];
  await expect(request()).rejects.toThrow('The URL leads to an address that is not public');
  await expect(new Network(guard, 60_000).write(new URL(`tcp://${url.host}`), {}, Buffer.from('a'))).rejects.toThrow(
    'not public',
  );
  expect(target.calls.map(({ headers }) => headers.host)).toEqual([url.host]);
});

test('an address that the operator no longer allows gets nothing more', async () => {
  const [first, target] = [await testServer(QUICK), await receiver()];
  const { id } = await destination(first.admin, { url: target.url });
  await first.stop();
  const { admin } = await testServer({ ...first.environment, AUDITGRAPH_OUTBOUND_ALLOW: '' });
  await admin.record(named('a'));
  const { testDestination } = await admin.query('mutation ($id: ID!) { testDestination(id: $id) { error } }', { id });
  expect([testDestination.error, target.calls]).toEqual([expect.stringContaining('not public'), []]);
});

test('a redirect is a failure, and is not followed', async () => {
  const [{ admin }, elsewhere] = [await testServer(QUICK), await receiver()];
  const target = await receiver(() => [307, { location: elsewhere.url }]);
  const hook = await destination(admin, { url: target.url });
  expect(await hook.test()).toEqual({
    ok: false,
    error: 'The receiver answered 307: a redirect, which is not followed.',
  });
  expect(elsewhere.calls).toEqual([]);
});
