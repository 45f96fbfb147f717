import { setTimeout as sleep } from 'node:timers/promises';
import { beforeAll, expect, test } from '@jest/globals';
import { eventually } from '../evidence/support.js';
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
  const proxy = await proxyTo(server.url, ({ response }) => isDown && response.writeHead(503).end());
  const { recorder, logs } = await recording(server, { url: proxy.url });
  expect(await failureOf(recorder.commit({ action: 'refused' }, { timeoutMs: 500 }))).toMatch(/UNCONFIRMED/);
  isDown = false;
  // Only time can show that nothing more comes. The pause between two attempts is at most a second.
  await sleep(1500);
  expect(await logs()).toEqual([]);
});

test('in a worker, a log whose request has been cut off holds up no other, and is reported', async () => {
  const proxy = await proxyTo(server.url, ({ body }) => body.includes('cut.off'));
  const { api, recorder, problems } = await recording(server, { url: proxy.url });
  globalThis.WebSocketPair = class {};
  try {
    for (const action of ['cut.off', 'second']) recorder.record({ action });
  } finally {
    delete globalThis.WebSocketPair;
  }
  await eventually(async () => (await recorder.flush({ timeoutMs: 50 })).delivered === 1);
  expect(await recorder.close({ timeoutMs: 0 })).toEqual({ delivered: 1, dropped: 1, pending: 0 });
  expect(await api.logs({ kinds: ['AUDIT'] })).toMatchObject([{ action: 'second' }]);
  expect(problems).toMatchObject([{ code: 'CLOSED', log: { action: 'cut.off' } }]);
});

test('values that JSON has no form for keep their content', async () => {
  function OldStyleError() {
    Object.assign(this, { name: 'Old', message: 'm', code: 7 });
  }
  Object.setPrototypeOf(OldStyleError.prototype, Error.prototype);
  const tagged = (Base, ...content) =>
    Object.defineProperty(new Base(...content), Symbol.toStringTag, { value: 'Own' });
  const { recorder, logs } = await recording(server);
  await recorder.commit({
    action: 'a',
    data: [new OldStyleError(), tagged(Error, 'm'), tagged(Map, [['a', 1]]), tagged(Set, [1])],
  });
  expect((await logs())[0].data).toEqual([
    { name: 'Old', message: 'm', code: 7 },
    { name: 'Error', message: 'm' },
    { a: 1 },
    [1],
  ]);
});
