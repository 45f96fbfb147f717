import { Agent, request } from 'node:http';

const agent = new Agent({ keepAlive: true });

export const median = (values) => percentile(values, 0.5);
export const percentile = (values, fraction) =>
  values.toSorted((a, b) => a - b)[Math.floor((values.length - 1) * fraction)];

/** Posts a body and returns the answer's bytes. Any error in the answer is thrown, so that no failure counts as speed. */
export function post(url, key, body) {
  const headers = { 'content-type': 'application/json', ...(key && { authorization: `Bearer ${key}` }) };
  return new Promise((resolve, reject) => {
    const sending = request(url, { method: 'POST', agent, headers }, (response) => {
      const chunks = [];
      response.on('data', (chunk) => chunks.push(chunk));
      response.on('end', () => {
        const answer = Buffer.concat(chunks);
        if (response.statusCode === 200 && !answer.includes('"errors":[{')) resolve(answer);
        else reject(new Error(`${response.statusCode}: ${answer.subarray(0, 600)}`));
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

/** Calls a second, with this many at a time. */
export async function throughput(connections, duration, call) {
  const end = performance.now() + duration * 1000;
  let calls = 0;
  const loop = async () => {
    while (performance.now() < end) await call(calls++);
  };
  const elapsed = await seconds(() => Promise.all(Array.from({ length: connections }, loop)));
  return calls / elapsed;
}

/** V8 goes on compiling a request's path for tens of thousands of calls. Each side takes the seconds to run for. */
export async function warmUp(sides) {
  for (const side of sides) await side(20);
}

/** Runs each side in turn, `rounds` times after one round that does not count, and returns each side's median. */
export async function inTurn(rounds, sides) {
  const results = sides.map(() => []);
  for (let round = 0; round <= rounds; round++) {
    for (const [index, side] of sides.entries()) results[index].push(await side());
  }
  return results.map((values) => median(values.slice(1)));
}

/** The median milliseconds of each call, one at a time and in turn. */
export const latencies = (rounds, calls) =>
  inTurn(
    rounds,
    calls.map((call) => async () => (await seconds(call)) * 1000),
  );

const shown = (value) => value.toLocaleString('en-US', { maximumSignificantDigits: 3 });

/** Prints one figure. `goal` is `{atLeast}` or `{atMost}` for the ratio. */
export function report(work, ours, theirs, unit, goal = {}) {
  const ratio = ours / theirs;
  const missed = ratio < (goal.atLeast ?? 0) || ratio > (goal.atMost ?? Infinity);
  const target = goal.atLeast ? `at least ${goal.atLeast}` : goal.atMost ? `at most ${goal.atMost}` : '';
  console.log(
    `| ${work} | ${shown(ours)} ${unit} | ${shown(theirs)} ${unit} | ${shown(ratio)} | ${target} | ${target && (missed ? 'MISSED' : 'met')} |`,
  );
}
