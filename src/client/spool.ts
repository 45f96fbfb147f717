// Keeps a copy of each queued log on disk, so that a killed process loses none. The files are only ever appended to, and
// one is deleted when all its logs are settled. Sending a log twice is harmless, because it has an event ID.
//
// Processes can share a directory without locks. A new recorder takes over every file that it finds, by renaming it. A
// recorder that is still writing to such a file notices the rename, and goes on in a new one.
import type * as FileSystem from 'node:fs';
import { causeOf } from './errors.js';
import type { LogInput } from './generated/types.js';
import type { ProblemReporter } from './problems.js';
import { nodeProcess } from './runtime.js';
import { sha256 } from './sha256.js';
import { byteLength, utf8 } from './text.js';
import type { Recipient } from './transport.js';

const SEGMENT_BYTES = 1024 * 1024;
const SEGMENT_NAME = /^\d{13}-\d{9}-[\da-f-]{36}\.spool$/;
const FOLDER_NAME = /^key-[\w-]{16}$/;

interface SpooledLog {
  json: string;
  fallback?: LogInput | undefined;
}

/** One file of the spool. */
export interface Segment {
  /** Notes that one of its logs was delivered or dropped. */
  release(): void;
}

interface SegmentFile extends Segment {
  path: string;
  unsettled: number;
}

/** The file that new logs are appended to. */
interface OpenSegment {
  file: SegmentFile;
  descriptor: number;
  /** How many more bytes it may take. */
  room: number;
}

const isMissing = (error: unknown): boolean => (error as { code?: unknown }).code === 'ENOENT';

// JSON has no raw tab or line break, so those can separate its texts.
const toLine = ({ json, fallback }: SpooledLog): string =>
  `${json}${fallback ? `\t${JSON.stringify(fallback)}` : ''}\n`;

/** Returns nothing for a damaged line, which would otherwise make the server refuse every batch that it is in. */
function fromLine(line: string): SpooledLog[] {
  const [json = '', fallback] = line.split('\t');
  try {
    JSON.parse(json);
    return [{ json, fallback: fallback === undefined ? undefined : (JSON.parse(fallback) as LogInput) }];
  } catch {
    return [];
  }
}

export class Spool {
  private readonly fs: typeof FileSystem;
  private readonly folder: string;
  /** The files of other recorders that are not yet taken over, oldest first. */
  private found: string[];
  private open: OpenSegment | undefined;
  private created = 0;
  /** Measuring the folder for every log would be slow, so a full one is measured only once a second. */
  private fullUntil = 0;

  /** Throws if the directory cannot be used. */
  constructor(
    directory: string,
    private readonly maxBytes: number,
    { key, accountId }: Recipient,
    private readonly problems: ProblemReporter,
  ) {
    const fs = nodeProcess.getBuiltinModule?.('node:fs') as typeof FileSystem | undefined;
    if (!fs) throw new TypeError('auditgraph: spoolDirectory needs Node 20.16, 22.3 or later');
    this.fs = fs;
    // Each key and account has a folder of its own, because another key could store a log in the wrong account.
    const name = `key-${sha256(utf8(JSON.stringify([key, accountId]))).slice(0, 16)}`;
    try {
      fs.mkdirSync(`${directory}/${name}`, { recursive: true, mode: 0o700 });
      const root = fs.realpathSync(directory);
      this.folder = `${root}/${name}`;
      const folder = fs.lstatSync(this.folder);
      if (!folder.isDirectory() || folder.uid !== (nodeProcess.getuid?.() ?? folder.uid))
        throw new Error(`${this.folder} is not a directory of this user`);
      fs.chmodSync(this.folder, 0o700);
      this.found = this.segmentsIn(this.folder);
      // The handler may use the recorder, which does not exist yet.
      queueMicrotask(() => this.attempt(() => this.reportOtherKeys(root)));
    } catch (error) {
      throw new TypeError(`auditgraph: spoolDirectory cannot be used: ${causeOf(error)}`, { cause: error });
    }
  }

  /** Writes a log, and returns its file. If that fails, it reports the problem and returns undefined. */
  append(log: SpooledLog): Segment | undefined {
    return this.attempt(() => {
      const line = toLine(log);
      const bytes = byteLength(line);
      for (;;) {
        const open = this.open && this.open.room >= bytes ? this.open : this.startSegment(bytes);
        // A write that fails may leave half a line, so the file counts as full until it has succeeded.
        const room = open.room - bytes;
        open.room = 0;
        this.fs.appendFileSync(open.descriptor, line);
        // If the file has been taken over, its new owner may have read it before this line was there.
        if (!this.fs.existsSync(open.file.path)) continue;
        open.room = room;
        open.file.unsettled++;
        return open.file;
      }
    });
  }

  /** Finds the files that have not changed for a while. Call it only while this recorder has none of its own. */
  lookAgain(unchangedMs: number): void {
    const changedAt = (name: string): number =>
      this.fs.statSync(`${this.folder}/${name}`, { throwIfNoEntry: false })?.mtimeMs ?? Infinity;
    if (this.found.length > 0 || !this.fs.existsSync(this.folder)) return;
    const before = Date.now() - unchangedMs;
    this.found = this.attempt(() => this.segmentsIn(this.folder).filter((name) => changedAt(name) < before)) ?? [];
  }

  /** Takes over the oldest file that another recorder left, and returns its logs. */
  adoptNext(): { segment: Segment; logs: SpooledLog[] } | undefined {
    for (let name; (name = this.found.shift());) {
      const adopted = this.attempt(() => this.adopt(name));
      if (adopted) return adopted;
    }
    return undefined;
  }

  /** Closes the file that is being written. */
  seal(): void {
    const { open } = this;
    this.open = undefined;
    if (!open) return;
    this.attempt(() => this.fs.closeSync(open.descriptor));
    if (open.file.unsettled === 0) this.remove(open.file);
  }

  private adopt(name: string): { segment: Segment; logs: SpooledLog[] } | undefined {
    // The start of the name stays, so that the file keeps its place in the order.
    const segment = this.fileAt(name.split('-', 2).join('-'));
    let text: string;
    try {
      this.fs.renameSync(`${this.folder}/${name}`, segment.path);
      text = this.fs.readFileSync(segment.path, 'utf8');
    } catch (error) {
      // Another recorder has delivered it, or has taken it over.
      if (isMissing(error)) return undefined;
      throw error;
    }
    const lines = text.split('\n').filter(Boolean);
    const logs = lines.flatMap(fromLine);
    if (logs.length < lines.length) this.report(`skipped damaged lines in ${name}: ${lines.length - logs.length}`);
    segment.unsettled = logs.length;
    if (logs.length === 0) this.remove(segment);
    return { segment, logs };
  }

  private startSegment(bytes: number): OpenSegment {
    this.seal();
    const full = new Error(`${this.folder} has reached maxSpoolBytes, so a log is kept in memory only`);
    if (performance.now() < this.fullUntil) throw full;
    // The folder is created again if something has cleaned it away.
    this.fs.mkdirSync(this.folder, { recursive: true, mode: 0o700 });
    const sizeOf = (name: string): number =>
      this.fs.statSync(`${this.folder}/${name}`, { throwIfNoEntry: false })?.size ?? 0;
    const free = this.segmentsIn(this.folder).reduce((left, name) => left - sizeOf(name), this.maxBytes);
    if (free < bytes) {
      if (bytes < SEGMENT_BYTES) this.fullUntil = performance.now() + 1000;
      throw full;
    }
    const file = this.fileAt(`${Date.now()}-${String(this.created++ % 1e9).padStart(9, '0')}`);
    const descriptor = this.fs.openSync(file.path, 'ax', 0o600);
    return (this.open = { file, descriptor, room: Math.min(free, Math.max(SEGMENT_BYTES, bytes)) });
  }

  private fileAt(position: string): SegmentFile {
    const file: SegmentFile = {
      path: `${this.folder}/${position}-${crypto.randomUUID()}.spool`,
      unsettled: 0,
      release: () => {
        if (--file.unsettled > 0) return;
        if (this.open?.file === file) this.seal();
        else this.remove(file);
      },
    };
    return file;
  }

  private remove({ path }: SegmentFile): void {
    this.fullUntil = 0;
    this.attempt(() => this.fs.rmSync(path, { force: true }));
  }

  private segmentsIn(folder: string): string[] {
    return this.fs
      .readdirSync(folder)
      .filter((name) => SEGMENT_NAME.test(name))
      .sort();
  }

  private reportOtherKeys(root: string): void {
    for (const name of this.fs.readdirSync(root).filter((it) => FOLDER_NAME.test(it))) {
      const other = `${root}/${name}`;
      if (other === this.folder || this.segmentsIn(other).length === 0) continue;
      this.report(
        `${other} holds logs of another key or accountId. If they are for this recorder's account, move its files to ` +
          `${this.folder} and start again`,
      );
    }
  }

  private attempt<Result>(work: () => Result): Result | undefined {
    try {
      return work();
    } catch (error) {
      this.report(causeOf(error));
      return undefined;
    }
  }

  /** The report is deferred, because a handler may record or close while the queue is being changed. */
  private report(message: string): void {
    const problem = { code: 'SPOOL_FAILED', message } as const;
    if (this.problems.isReporting) this.problems.report(problem);
    else queueMicrotask(() => this.problems.report(problem));
  }
}
