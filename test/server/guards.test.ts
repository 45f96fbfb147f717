// The guards that settings control: rate limits, CORS and trusted proxies.
import { expect, test } from '@jest/globals';
import WebSocket from 'ws';
import { ViewerDocument } from '../../src/cli/generated/operations.js';
import { many } from '../support/many.js';
import { testServer } from '../support/server.js';

test('a credential over its rate gets 429 and Retry-After, or RATE_LIMITED on a socket, and others do not', async () => {
  const own = await testServer({ AUDITGRAPH_REQUESTS_PER_SECOND: '5' });
  const viewer = await own.admin.withRole('viewer');
  const responses = await Promise.all(many(60, () => viewer.fetch('/graphql?query={viewer{permissions}}')));
  const refused = responses.find((response) => response.status === 429);
  expect(refused.headers.get('retry-after')).toBe('1');
  expect(await refused.json()).toMatchObject({ errors: [{ extensions: { code: 'RATE_LIMITED' } }] });
  await own.admin.query(ViewerDocument);

  const client = (await own.admin.withRole('viewer')).socket({ lazy: false });
  const asked = many(60, () => client.iterate({ query: '{ viewer { permissions } }' }).next());
  const refusals = (await Promise.allSettled(asked)).flatMap(({ reason }) => reason ?? []);
  expect(refusals[0]).toMatchObject({ extensions: { code: 'RATE_LIMITED' } });
  expect(refusals.length).toBeLessThan(60);
});

test('CORS allows the listed origins only', async () => {
  const own = await testServer({ AUDITGRAPH_CORS_ORIGINS: 'https://app.example.com' });
  const allowed = async (url, origin) => {
    const headers = {
      origin,
      'access-control-request-method': 'POST',
      'access-control-request-headers': 'authorization',
    };
    return (await fetch(`${url}/graphql`, { method: 'OPTIONS', headers })).headers.get('access-control-allow-origin');
  };
  expect(await allowed(own.url, 'https://app.example.com')).toBe('https://app.example.com');
  expect(await allowed(own.url, 'https://other.example.com')).toBeNull();
  expect(await allowed((await testServer()).url, 'https://app.example.com')).toBeNull();
});

test.each([
  ['', '127.0.0.1'],
  ['127.0.0.0/8', '203.0.113.9'],
])('with the trusted proxies %j, a forwarded request comes from %s', async (proxies, address) => {
  const own = await testServer({ AUDITGRAPH_TRUSTED_PROXIES: proxies });
  const headers = { 'x-forwarded-for': '198.51.100.1, 203.0.113.9', 'x-request-id': 'from-the-proxy' };
  const response = await own.admin.fetch('/graphql?query={logs{totalCount}}', { headers });
  expect(response.headers.get('x-request-id')).toBe('from-the-proxy');
  const webSocketImpl = class extends WebSocket {
    constructor(url, protocol) {
      super(url, protocol, { headers });
    }
  };
  await own.admin.socket({ webSocketImpl }).iterate({ query: '{ logs { totalCount } }' }).next();
  expect(await own.admin.logs({ kinds: ['LOG_ACCESS'] })).toMatchObject([
    { ipAddress: address, requestId: 'from-the-proxy' },
    { ipAddress: address },
  ]);
});
