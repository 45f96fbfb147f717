import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { interestOf, newsOf, summariesBetween } from '../../src/followers/news.js';
import { numberOf } from '../evidence/support.js';
import { testServer } from '../support/server.js';

test('the summary of new logs wakes a follower exactly if its filter finds one, for the fields that it covers', async () => {
  const server = await testServer();
  const api = await server.admin.account();
  await api.update({ auditReads: false });
  await api.record([
    { action: 'user.login', outcome: 'FAILURE', event: 'auth', resourceType: 'user' },
    { kind: 'REQUEST', action: 'a_b%', http: { statusCode: 503 } },
    { kind: 'AI', action: 'chat\u0000', ai: { dlp: { action: 'BLOCKED' } } },
    { kind: 'AI', action: 'chat', ai: { dlp: { action: 'CLEAN' } }, http: { statusCode: 200 } },
  ]);
  const hasNews = newsOf(
    await summariesBetween(server.services.reads, '2000-01-01T00:00:00Z', '2999-01-01T00:00:00Z'),
    () => 1,
  );
  const permissions = new Set(['logs:read', 'request_logs:read', 'usage:read', 'internal_audit:read']);
  const some = (...values) => fc.option(fc.subarray(values), { nil: undefined, freq: 2 });
  const fields = {
    kinds: some('AUDIT', 'AI', 'REQUEST'),
    actions: some('user.*', 'user', 'a_b%', 'a%*', 'chat\u0000', '*'),
    outcomes: some('FAILURE', 'DENIED'),
    events: some('auth', 'other'),
    resourceTypes: some('user', 'other'),
    statusCodes: some(200, 404),
    statusCodeClasses: some(4, 5),
    dlpActions: some('CLEAN', 'BLOCKED'),
    dlpFlagged: fc.constantFrom(undefined, true),
  };
  const verdicts = new Set();
  const agrees = async (filter) => {
    const isWoken = hasNews(
      interestOf({ rights: { account: { id: numberOf(api), kind: 'TENANT' }, permissions }, filter }),
    );
    expect(isWoken).toBe((await api.count(filter)) > 0);
    verdicts.add(isWoken);
  };
  await fc.assert(fc.asyncProperty(fc.record(fields, { requiredKeys: [] }), agrees), { seed: 17, numRuns: 300 });
  expect(verdicts.size).toBe(2);
});
