import { beforeAll, expect, test } from '@jest/globals';
import { testServer } from '../support/server.js';
import { proxyTo, recording } from './support.js';

let server;
beforeAll(async () => (server = await testServer()));

const failureOf = (promise) => promise.then(JSON.stringify, ({ name, code, message }) => `${name} ${code}: ${message}`);

test('commit resolves once the log is stored, ahead of the queue, and a lost answer stores it once', async () => {
  const loseFirst = async ({ number, forward, response }) => number === 1 && (await forward()) && response.destroy();
  const proxy = await proxyTo(server.url, loseFirst);
  const { api, recorder, problems } = await recording(server, { url: proxy.url });
  recorder.record({ action: 'queued' });
  const { id } = await recorder.commit({ action: 'committed' });
  expect(await api.logs({ kinds: ['AUDIT'] })).toMatchObject([{ id, action: 'committed' }]);
  expect([proxy.calls.length, problems]).toEqual([2, []]);
  await recorder.close();
});

test('commit rejects with the cause whenever the log is not known to be stored', async () => {
  const { api, recorder, problems } = await recording(server);
  expect(await failureOf(recorder.commit({ action: '' }))).toMatch(/^AuditgraphError REJECTED: action: /);
  expect(await failureOf(recorder.commit(null))).toBe('AuditgraphError INVALID: a log must be an object');
  await api.update({ storageEnabled: false });
  expect(await failureOf(recorder.commit({ action: 'a' }))).toMatch(/DISCARDED: the account has storage switched off/);
  await recorder.close();
  expect(await failureOf(recorder.commit({ action: 'a' }))).toMatch(/CLOSED/);
  expect(problems).toEqual([]);

  // A wrong key fails at once, however long the caller would wait.
  const wrong = await recording(server, { key: 'agk_wrong' });
  expect(await failureOf(wrong.recorder.commit({ action: 'a' }, { timeoutMs: 600_000 }))).toMatch(
    /UNCONFIRMED: .*The API key is not valid/,
  );
});

test('a commit that has timed out is not sent later, when its action has not happened', async () => {
  let isDown = true;
  const proxy = await proxyTo(
    server.url,
    ({ body, response }) => (isDown || !body.includes('later')) && response.writeHead(503).end(),
  );
  const { recorder, logs } = await recording(server, { url: proxy.url });
  expect(await failureOf(recorder.commit({ action: 'refused' }, { timeoutMs: 500 }))).toMatch(/UNCONFIRMED/);
  isDown = false;
  recorder.record({ action: 'later' });
  expect(await logs()).toMatchObject([{ action: 'later' }]);
});
