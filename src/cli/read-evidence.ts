import { StringDecoder } from 'node:string_decoder';
import type { Line } from '../evidence/verify/lines.js';
import { type Expectations, Verification } from '../evidence/verify/verification.js';
import { messageOf } from '../values/invalid.js';
import { CommandFailure } from './failure.js';
import type { Remote } from './remote.js';

/** Yields the lines of each chunk together, because awaiting each line would take a noticeable share of its time. */
async function* linesOf(response: Response): AsyncGenerator<Line[]> {
  const decoder = new StringDecoder();
  let rest = '';
  try {
    for await (const chunk of response.body as AsyncIterable<Uint8Array>) {
      const [first, ...more] = decoder.write(chunk).split('\n');
      const lines = [rest + first, ...more];
      rest = lines.pop() ?? '';
      yield lines.map((line) => JSON.parse(line) as Line);
    }
  } catch (error) {
    yield [{ type: 'failure', message: messageOf(error) }];
  }
}

/** Checks one account's rows as GET /evidence sends them. `failure` is the reason if the check is not complete. */
export async function readEvidence(
  remote: Remote,
  expected: Expectations,
  payloads: boolean,
  signal?: AbortSignal,
): Promise<{ verification: Verification; failure: string }> {
  // Servers of earlier releases refuse the parameter, so it is sent only when it is needed.
  const from = expected.from?.size ? `&from=${expected.from.size}` : '';
  const response = await remote.fetch(
    `/evidence?account=${encodeURIComponent(expected.accountId)}&payloads=${payloads}&compact=true${from}`,
    { signal },
  );
  let verification: Verification | undefined;
  let failure = 'the answer ended early';
  reading: for await (const lines of linesOf(response)) {
    for (const line of lines) {
      if (line.type === 'start') verification ??= new Verification(line, expected);
      else if (line.type === 'failure') failure = line.message;
      else verification?.addLine(line);
      if (line.type === 'failure' || verification?.findings.isFull) break reading;
    }
  }
  if (!verification) throw new CommandFailure(`Account ${expected.accountId} could not be read: ${failure}`);
  return { verification, failure };
}
