import { Agent, request } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';

const agent = new Agent({ keepAlive: true });

export const median = (values) => percentile(values, 0.5);
export const percentile = (values, fraction) =>
  values.toSorted((a, b) => a - b)[Math.floor((values.length - 1) * fraction)];

/**
 * Posts a body and returns the response's bytes. Any error is thrown, so that a fast failure is not counted as a
 * result.
 */
export function post(url, key, body) {
  const headers = { 'content-type': 'application/json', ...(key && { authorization: `Bearer ${key}` }) };
  return new Promise((resolve, reject) => {
    const sending = request(url, { method: 'POST', agent, headers }, (response) => {
      const chunks = [];
      response.on('data', (chunk) => chunks.push(chunk));
      response.on('end', () => {
        const responseBody = Buffer.concat(chunks);
        if (response.statusCode === 200 && !responseBody.includes('"errors":[{')) resolve(responseBody);
        else reject(new Error(`${response.statusCode}: ${responseBody.subarray(0, 600)}`));
      });
    });
    sending.on('error', reject).end(body);
  });
}

export const send = (server, key, query, variables) =>
  post(`${server.url}/graphql`, key, JSON.stringify({ query, variables }));
export const ask = async (...request_) => JSON.parse(await send(...request_)).data;

export async function seconds(work) {
  const started = performance.now();
  await work();
  return (performance.now() - started) / 1000;
}

/** Measures calls per second over `duration` seconds, with `connections` calls in flight. */
export async function throughput(connections, duration, call) {
  const end = performance.now() + duration * 1000;
  let calls = 0;
  const loop = async () => {
    while (performance.now() < end) await call(calls++);
  };
  const elapsed = await seconds(() => Promise.all(Array.from({ length: connections }, loop)));
  return calls / elapsed;
}

/** Waits until the server has finished its background work, such as rollups, which must not run in another side's time. */
export async function idle(server) {
  for (let before; before === undefined || server.processorSeconds() - before > 0.2; await sleep(2000)) {
    before = server.processorSeconds();
  }
}

/** Runs each side for 20 seconds, because V8 keeps optimizing a request's code path for tens of thousands of calls. */
export async function warmUp(sides) {
  for (const side of sides) await side(20);
}

/** Runs the sides alternately for `rounds` rounds, after one discarded round, and returns each side's median. */
export async function interleavedMedians(rounds, sides) {
  const results = sides.map(() => []);
  for (let round = 0; round <= rounds; round++) {
    for (const [index, side] of sides.entries()) results[index].push(await side());
  }
  return results.map((values) => median(values.slice(1)));
}

/** Measures each call's median latency in milliseconds, running the calls alternately and one at a time. */
export const latencies = (rounds, calls) =>
  interleavedMedians(
    rounds,
    calls.map((call) => async () => (await seconds(call)) * 1000),
  );

const formatNumber = (value) => value.toLocaleString('en-US', { maximumSignificantDigits: 3 });

/** Prints one row of results. `goal` is `{atLeast}` or `{atMost}` for the ratio. Without it, no verdict is printed. */
export function report(work, ours, theirs, unit, goal = {}) {
  const ratio = ours / theirs;
  const missed = ratio < (goal.atLeast ?? 0) || ratio > (goal.atMost ?? Infinity);
  const target = goal.atLeast ? `at least ${goal.atLeast}` : goal.atMost ? `at most ${goal.atMost}` : '';
  console.log(
    `| ${work} | ${formatNumber(ours)} ${unit} | ${formatNumber(theirs)} ${unit} | ${formatNumber(ratio)} | ${target} | ${target && (missed ? 'MISSED' : 'met')} |`,
  );
}
