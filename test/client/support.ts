import { EventEmitter, once } from 'node:events';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { createRecorder } from '../../src/client/index.js';
import { atEnd } from '../support/database.js';

/** Serves `handler` on a free port until the test file finishes. */
export async function listen(handler) {
  const server = createServer(handler).listen(0, '127.0.0.1');
  await once(server, 'listening');
  atEnd(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}`;
}

/**
 * Starts a proxy to `target`. If `intercept(call)` returns a truthy value, it has handled the call. Otherwise the call
 * is forwarded. `call.forward()` forwards the call without responding to the sender.
 */
export async function proxyTo(target, intercept = (_call): unknown => false) {
  const calls = [];
  const url = await listen(async (request, response) => {
    const body = await buffer(request);
    const { authorization, 'content-type': type } = request.headers;
    const forward = () =>
      fetch(target + request.url, { method: 'POST', headers: { authorization, 'content-type': type }, body });
    const call = { number: calls.length + 1, at: performance.now(), body, response, forward };
    calls.push(call);
    if (await intercept(call)) return;
    const answer = await forward();
    response.writeHead(answer.status).end(Buffer.from(await answer.arrayBuffer()));
  });
  return { url, calls };
}

/** Creates an account, and a recorder for it that collects its problems and sends only when it is flushed. */
export async function recording(server, options = {}, kind = 'TENANT') {
  const api = await server.admin.account('Tenant', kind);
  const problems = [];
  const events = new EventEmitter();
  const onProblem = (problem) => events.emit('problem', problems.push(problem));
  const recorder = createRecorder({ url: api.url, key: api.key, batchDelayMs: 600_000, onProblem, ...options });
  atEnd(() => recorder.close({ timeoutMs: 0 }));
  async function logs() {
    await recorder.flush({ timeoutMs: 60_000 });
    return api.logs({ kinds: ['AUDIT', 'REQUEST', 'AI'] }, { payloads: true });
  }
  return { api, recorder, problems, logs, nextProblem: () => once(events, 'problem') };
}
