import { mkdir, readdir, readFile } from 'node:fs/promises';
import path from 'node:path';
import { z } from 'zod';
import { syncDirectory } from '../../config/data-directory.js';
import { accountIdOf } from '../../directory/account.js';
import { accountOfOrigin, type CheckpointNote, parseCheckpoints } from '../../merkle/note.js';
import { TreeFrontier } from '../../merkle/tree.js';
import { messageOf, quote } from '../../values/invalid.js';
import { CommandFailure } from '../failure.js';
import { writeText } from '../files.js';
import type { MonitorFinding } from './finding.js';

const ACCOUNT_FILE = z.object({ name: z.string(), note: z.string(), frontier: z.array(z.base64()), dueSize: z.int() });
const STATUS_FILE = z.object({
  /** When the first of the current series of incomplete rounds began. */
  incompleteSince: z.iso.datetime().optional(),
  /** The findings that still held when they were last checked. They are not saved or posted again. */
  open: z.array(z.object({ kind: z.string(), accountId: z.string().optional(), file: z.string() })),
  /** The files of the findings that no webhook has accepted yet. */
  unsent: z.array(z.string()),
});

export type Status = z.infer<typeof STATUS_FILE>;

/** What the monitor has verified of one account. */
export interface Trusted {
  name: string;
  checkpoint: CheckpointNote;
  /** The tree at that checkpoint, which the next round grows with the new logs. */
  frontier: TreeFrontier;
  /** The log is known to have at least this size, so the next checkpoint must cover it. */
  dueSize: number;
}

/** The monitor cannot go on without its state, so this ends it, whereas a failure of the server does not. */
export class StateFailure extends CommandFailure {
  constructor(message: string) {
    super(`--state: ${message}`, 2);
  }
}

/** Files are named by the account's number, because IDs come from the server and can differ only in case. */
function numberOf(accountId: string): number {
  const number = Number(Buffer.from(accountId, 'base64url').toString().split(':')[1]);
  if (Number.isSafeInteger(number) && number >= 0 && accountIdOf(number) === accountId) return number;
  throw new Error(`The server sent ${quote(accountId)} as the ID of an account.`);
}

const fileOf = (accountId: string): string => path.join('accounts', `${numberOf(accountId)}.json`);

function toTrusted(accountId: string, value: unknown): Trusted {
  const { name, note, frontier: encoded, dueSize } = ACCOUNT_FILE.parse(value);
  const [checkpoint] = parseCheckpoints(note);
  if (!checkpoint || accountOfOrigin(checkpoint.origin) !== accountId) {
    throw new Error('it has no checkpoint of this account');
  }
  const hashes = encoded.map((hash) => Buffer.from(hash, 'base64'));
  const frontier = new TreeFrontier(checkpoint.size, hashes);
  if (!frontier.root.equals(checkpoint.root)) throw new Error('its hashes do not match its checkpoint');
  return { name, checkpoint, frontier, dueSize };
}

/** The monitor's state directory. Each file is replaced atomically, so the monitor can be killed at any time. */
export class State {
  private constructor(readonly directory: string) {}

  static async open(directory: string): Promise<State> {
    try {
      for (const name of ['accounts', 'findings']) {
        await mkdir(path.join(directory, name), { recursive: true, mode: 0o700 });
      }
    } catch (error) {
      throw new StateFailure(messageOf(error));
    }
    return new State(directory);
  }

  async accountIds(): Promise<string[]> {
    const names = await readdir(path.join(this.directory, 'accounts')).catch((error: unknown) => {
      throw new StateFailure(messageOf(error));
    });
    return names.filter((name) => /^\d+\.json$/.test(name)).map((name) => accountIdOf(parseInt(name)));
  }

  trusted(accountId: string): Promise<Trusted | undefined> {
    return this.read(fileOf(accountId), (value) => toTrusted(accountId, value));
  }

  /** Saves `next`, which was verified against `previous`. */
  async advance(accountId: string, previous: Trusted | undefined, next: Trusted): Promise<void> {
    // If an overlapping run has saved a checkpoint meanwhile, `next` was not compared with it and must not replace it.
    if ((await this.trusted(accountId))?.checkpoint.note !== previous?.checkpoint.note) return;
    const { name, checkpoint, frontier, dueSize } = next;
    const hashes = frontier.hashes.map((hash) => hash.toString('base64'));
    await this.write(fileOf(accountId), { name, note: checkpoint.note, frontier: hashes, dueSize });
  }

  async status(): Promise<Status> {
    return (await this.read('status.json', (value) => STATUS_FILE.parse(value))) ?? { open: [], unsent: [] };
  }

  saveStatus(status: Status): Promise<void> {
    return this.write('status.json', status);
  }

  /** Returns the new file's path within the directory. */
  async saveFinding(finding: MonitorFinding): Promise<string> {
    const foundAt = new Date().toISOString();
    const parts = [foundAt.replaceAll(':', ''), finding.kind, finding.account ? numberOf(finding.account.id) : []];
    const file = path.join('findings', `${parts.flat().join('-')}.json`);
    await this.write(file, { foundAt, ...finding });
    return file;
  }

  /** Returns undefined if the file has been taken away. */
  finding(file: string): Promise<MonitorFinding | undefined> {
    return this.read(file, (value) => value as MonitorFinding);
  }

  /** A damaged file is an error. Treating it as missing would make the monitor trust whatever it is shown next. */
  private async read<Value>(name: string, convert: (value: unknown) => Value): Promise<Value | undefined> {
    const file = path.join(this.directory, name);
    try {
      return convert(JSON.parse(await readFile(file, 'utf8')));
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
      const cause = error instanceof z.ZodError ? 'the monitor did not write it like this' : messageOf(error);
      throw new StateFailure(`Cannot read ${file}: ${cause}`);
    }
  }

  private async write(name: string, value: object): Promise<void> {
    const file = path.join(this.directory, name);
    try {
      await writeText(file, `${JSON.stringify(value, null, 2)}\n`);
      syncDirectory(path.dirname(file));
    } catch (error) {
      throw new StateFailure(messageOf(error));
    }
  }
}
