import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { batches, storeInOrder } from '../formats/batches.js';
import type { Position } from '../formats/entry.js';
import { ReadFailure, UnsafeGuess } from '../formats/failure.js';
import { InvalidOption, type ReadOptions } from '../formats/options.js';
import { Reader } from '../formats/reader.js';
import { lineError, Totals } from '../formats/totals.js';
import { messageOf } from '../values/invalid.js';
import { printable } from '../values/terminal.js';
import { accountIdFor } from './account-option.js';
import { CommandFailure } from './failure.js';
import { Input } from './import-input.js';
import { describeReading, describeTotals, Progress } from './import-progress.js';
import { REQUEST_SIZE, Sender } from './import-send.js';
import { Remote } from './remote.js';

export interface ImportOptions extends ReadOptions {
  /** The account to record into. Defaults to the key's own account. */
  account?: string;
  /** Prints the first records instead of storing anything. Off by default. */
  dryRun?: boolean;
  /** How many records a dry run prints. Defaults to 10. */
  limit?: number;
}

const progress = new Progress();

function formatOption(option: string, value?: string): string {
  const flag = `--${option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
  if (value === undefined || option === 'force') return flag;
  // The value comes from the file and is meant to be pasted into a shell, which must take it as plain text.
  return `${flag} ${/^[\w.:=@-]+$/.test(value) ? value : `'${value.replaceAll("'", "'\\''")}'`}`;
}

function readerFor(options: ImportOptions): Reader {
  // With --no-deduplicate, records still get IDs so that a request can be retried, but the IDs are unique to this run.
  const source = options.deduplicate === false ? randomUUID() : options.source;
  try {
    return new Reader({ ...options, source, deduplicate: !options.dryRun }, formatOption);
  } catch (error) {
    throw error instanceof InvalidOption ? new CommandFailure(error.message, 2) : error;
  }
}

function reject(input: Input, position: Position, cause: string): void {
  const { line, message } = lineError(position, cause);
  progress.print(`${input.name}: line ${line}: ${message}`);
  process.exitCode = 1;
}

function addTotals(totals: Totals, more: Totals): void {
  for (const count of Object.keys(totals) as (keyof Totals)[]) totals[count] += more[count];
}

/** Returns a function that prints the warnings added since it was last called. */
function warningPrinter(input: Input, reader: Reader): () => void {
  let printedCount = 0;
  return () => {
    for (const warning of [...reader.warnings].slice(printedCount))
      progress.print(`${input.name}: warning: ${warning}`);
    printedCount = reader.warnings.size;
  };
}

/**
 * Reads a file to its end before anything is sent, so that a doubt in its last line still stores nothing. A pipe cannot
 * be read twice. A file that starts with plain `LogInput` is not, because that would slow down every bulk import.
 */
async function survey(input: Input, options: ImportOptions): Promise<void> {
  if (input.size === undefined || options.force) return;
  const reader = readerFor({ ...options, dryRun: true });
  try {
    for await (const entries of reader.read(input.bytes())) {
      if (!reader.mayDoubt && entries.some((entry) => entry.error === undefined)) return;
    }
  } catch (error) {
    // The import itself reports any other failure, after it has stored the records before it.
    if (error instanceof UnsafeGuess || !(error instanceof ReadFailure)) throw error;
  }
}

async function send(input: Input, reader: Reader, sender: Sender, totals: Totals, warn: () => void): Promise<void> {
  let first: Position | undefined;
  await storeInOrder(batches(reader.read(input.bytes()), REQUEST_SIZE), (batch) => {
    first ??= batch[0]?.position;
    const post = sender.prepare(batch);
    const sample = batch.find((entry) => entry.error === undefined);
    return async () => {
      warn();
      const sent = await post();
      const isFirstStored =
        sent.totals.storedCount > 0 && totals.storedCount + totals.duplicateCount + sent.totals.duplicateCount === 0;
      if (isFirstStored && sample && process.stderr.isTTY)
        for (const line of describeReading(input, sample)) progress.print(line);
      addTotals(totals, sent.totals);
      // The server's other warnings are about the converted records, and not about the file.
      if (sent.totals.duplicateCount > 0) for (const warning of sent.warnings) reader.warnings.add(warning);
      for (const { position, message } of sent.rejected) reject(input, position, message);
      if (sent.rejected[0]?.position === first && reader.source && sent.totals.storedCount > 0) {
        reader.warnings.add(
          `A file is known by its first record. If you change or remove line ${first?.line}, ` +
            `import the file with --source ${reader.source} from then on, or the rest is stored twice.`,
        );
      }
      progress.show(input, totals);
    };
  });
}

/** Runs `work` on one input. A ReadFailure is reported rather than thrown, so that the next file is still read. */
async function readInput(input: Input, reader: Reader, work: (warn: () => void) => Promise<void>): Promise<void> {
  const warn = warningPrinter(input, reader);
  try {
    await work(warn);
  } catch (error) {
    if (!(error instanceof ReadFailure)) throw error;
    const message =
      error instanceof UnsafeGuess ? error.message : `${error.message.replace(/\.$/, '')}. Reading stopped here.`;
    reject(input, { line: error.line ?? 1 }, message);
  } finally {
    input.close();
    warn();
    progress.clear();
  }
}

async function dryRun(inputs: readonly Input[], options: ImportOptions): Promise<void> {
  const { preview } = await import('./import-preview.js');
  for (const input of inputs) {
    const reader = readerFor(options);
    await readInput(input, reader, () =>
      preview(reader.read(input.bytes()), options.limit ?? 10, ({ position }, message) =>
        reject(input, position, message),
      ),
    );
  }
}

/** The command's `mapping` is the name of a file, and the reader's is its text. */
function withMappingText(options: ImportOptions): ImportOptions {
  try {
    return options.mapping === undefined ? options : { ...options, mapping: readFileSync(options.mapping, 'utf8') };
  } catch (error) {
    throw new CommandFailure(`--mapping: cannot read the file: ${messageOf(error)}.`, 2);
  }
}

export async function runImport(files: readonly string[], given: ImportOptions): Promise<void> {
  const options = withMappingText(given);
  if (options.limit && !options.dryRun) throw new CommandFailure('--limit is only for --dry-run.', 2);
  if (files.indexOf('-') !== files.lastIndexOf('-'))
    throw new CommandFailure('Standard input can be read only once.', 2);
  // This validates the options, so that a bad one is reported before a missing key or server.
  readerFor(options);
  const inputs = files.map((file) => new Input(file));
  if (files.includes('-') && process.stdin.isTTY) progress.print('Reading standard input. End it with Ctrl-D.');
  if (options.dryRun) return dryRun(inputs, options);

  const account = await accountIdFor(new Remote(), options.account);
  const sender = new Sender(account, (message) => progress.print(message));
  await sender.check();
  const all = new Totals();
  for (const input of inputs) {
    const [reader, totals] = [readerFor(options), new Totals()];
    try {
      await readInput(input, reader, async (warn) => {
        await survey(input, options);
        await send(input, reader, sender, totals, warn);
      });
    } catch (error) {
      progress.print(`${input.name}: the import did not finish. Run it again to store the rest.`);
      throw error;
    } finally {
      console.log(printable(`${input.name}: ${describeTotals(totals, reader.skippedCount)}`));
    }
    addTotals(all, totals);
  }
  if (inputs.length > 1) console.log(`In all: ${describeTotals(all)}`);
}
