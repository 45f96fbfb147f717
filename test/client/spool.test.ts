import {
  appendFileSync,
  chmodSync,
  readdirSync,
  renameSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import path from 'node:path';
import { beforeAll, expect, test } from '@jest/globals';
import { auditHandler, createRecorder } from '../../src/client/package.js';
import { temporaryDirectory } from '../support/database.js';
import { launch } from '../support/processes.js';
import { testServer } from '../support/server.js';
import { listen } from './support.js';

let server;
let downUrl;
beforeAll(async () => {
  server = await testServer();
  downUrl = await listen((_, response) => response.writeHead(503).end());
});

async function setUp() {
  const api = await server.admin.account();
  const spoolDirectory = path.join(temporaryDirectory(), 'spool');
  const problems = [];
  const onProblem = (problem) => problem.code === 'SEND_FAILED' || problems.push(problem);
  const options = { url: api.url, key: api.key, spoolDirectory, batchDelayMs: 600_000 };
  return {
    api,
    options,
    problems,
    start: (more = {}) => createRecorder({ ...options, onProblem, ...more }),
    files: () =>
      readdirSync(spoolDirectory, { recursive: true }).flatMap((it) =>
        it.endsWith('.spool') ? path.join(spoolDirectory, it) : [],
      ),
    actions: async () => (await api.logs({ kinds: ['AUDIT'] })).map(({ action }) => action),
  };
}
const SENT = { timeoutMs: 60_000 };
const AT_ONCE = { timeoutMs: 0 };

test('a process that is killed loses no queued log, and its files are for its owner alone', async () => {
  const { options, start, files, actions, problems } = await setUp();
  const program = `
    const recorder = (await import('./dist/src/client/package.js')).createRecorder(${JSON.stringify(options)});
    for (let n = 0; n < 900; n++) recorder.record({ action: 'a' + n, data: 'x'.repeat(3000) });
    process.kill(process.pid, 'SIGKILL');`;
  expect(await launch(process.execPath, ['--input-type=module', '-e', program]).exited).toMatchObject({
    code: null,
    stderr: '',
  });
  const modeOf = (file) => (statSync(file).mode & 0o777).toString(8);
  const folder = path.dirname(files()[0]);
  expect([options.spoolDirectory, folder, ...files()].map(modeOf)).toEqual(['700', '700', '600', '600', '600']);

  chmodSync(folder, 0o777);
  expect(await start().close(SENT)).toEqual({ delivered: 900, dropped: 0, pending: 0 });
  expect(await actions()).toEqual(Array.from({ length: 900 }, (_, n) => `a${n}`));
  expect([files(), problems, modeOf(folder)]).toEqual([[], [], '700']);
});

test('what remains at close is kept, with the log to send if its details are refused', async () => {
  const { start, actions, problems, files } = await setUp();
  const first = start({ url: downUrl });
  const handler = auditHandler(first, () => new Response(), { details: () => ({ outcome: 'MAYBE' }) });
  await handler(new Request('http://app/a', { method: 'POST' }));
  expect([await first.close(AT_ONCE), problems]).toEqual([{ delivered: 0, dropped: 0, pending: 1 }, []]);
  await start().close(SENT);
  expect([await actions(), problems.map(({ code }) => code), files()]).toEqual([
    ['http.post'],
    ['CALLBACK_FAILED'],
    [],
  ]);
});

test('a recorder whose file another has taken over and delivered still protects its later logs', async () => {
  const { start, actions, problems } = await setUp();
  const first = start({ url: downUrl });
  first.record({ action: 'before' });
  await start().close(SENT);
  first.record({ action: 'after' });
  await first.close(AT_ONCE);
  await start().close(SENT);
  expect([await actions(), problems]).toEqual([['before', 'after'], []]);
});

test('a log that two recorders both send is stored once', async () => {
  const { start, actions, problems, files } = await setUp();
  const first = start();
  first.record({ action: 'once' });
  await Promise.all([start().close(SENT), first.close(SENT)]);
  expect([await actions(), problems, files()]).toEqual([['once'], [], []]);
});

test('a spool that is larger than the queue is sent in parts', async () => {
  const { api, start, files } = await setUp();
  const first = start({ url: downUrl });
  for (let n = 0; n < 12; n++) first.record({ action: 'large', data: 'x'.repeat(400_000) });
  await first.close(AT_ONCE);
  const second = start({ maxQueuedLogs: 4 });
  expect((await second.flush(AT_ONCE)).pending).toBe(2);
  await second.close(SENT);
  expect([await api.count({ actions: ['large'] }), files()]).toEqual([12, []]);
});

test('a full spool stays within its limit, and the logs beyond it are still delivered', async () => {
  const { start, files, actions, problems } = await setUp();
  const recorder = start({ maxSpoolBytes: 1000 });
  for (let n = 0; n < 20; n++) recorder.record({ action: 'a' });
  const bytes = files().reduce((sum, file) => sum + statSync(file).size, 0);
  expect([bytes > 800, bytes <= 1000]).toEqual([true, true]);
  await recorder.close(SENT);
  expect((await actions()).length).toBe(20);
  expect(problems[0]).toEqual({ code: 'SPOOL_FAILED', message: expect.stringContaining('has reached maxSpoolBytes') });
});

test("another key's logs are neither sent nor lost, and a damaged line costs no other", async () => {
  const { api, start, files, actions, problems } = await setUp();
  const first = start({ url: downUrl });
  first.record({ action: 'kept' });
  await first.close(AT_ONCE);
  const [file] = files();
  appendFileSync(file, '{"action":"cut of');

  const { key } = await api.withRole('writer');
  await start({ key }).close(SENT);
  expect(await actions()).toEqual([]);
  const [, folder] = /move its files to (\S+) and/.exec(problems.pop().message);
  renameSync(file, path.join(folder, path.basename(file)));
  await start({ key }).close(SENT);
  expect([await actions(), problems]).toMatchObject([
    ['kept'],
    [{ code: 'SPOOL_FAILED', message: expect.stringMatching(/damaged lines.*: 1$/) }],
  ]);
});

test('a directory that cannot be used is an error at the start, and only a problem later', async () => {
  const { options, start, actions, problems } = await setUp();
  const recorder = start();
  rmSync(options.spoolDirectory, { recursive: true });
  writeFileSync(options.spoolDirectory, 'A file');
  expect(start).toThrow(/^auditgraph: spoolDirectory cannot be used: ENOTDIR/);
  recorder.record({ action: 'a' });
  await recorder.close(SENT);
  expect([await actions(), problems.at(-1).code]).toEqual([['a'], 'SPOOL_FAILED']);
});

test('a running recorder delivers what its predecessor leaves behind after it has started', async () => {
  const { start, actions, files } = await setUp();
  const [old, current] = [start({ url: downUrl }), start()];
  old.record({ action: 'late' });
  await old.close(AT_ONCE);
  const minuteAgo = new Date(Date.now() - 60_000);
  utimesSync(files()[0], minuteAgo, minuteAgo);
  await current.close(SENT);
  expect([await actions(), files()]).toEqual([['late'], []]);
});
