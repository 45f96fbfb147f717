import { closeSync, fsyncSync, mkdirSync, openSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { SetupError } from './environment.js';

export const ADMIN_KEY_FILE = 'admin.key';

const unusable = (cause: unknown): SetupError =>
  new SetupError(`AUDITGRAPH_DATA_DIR must be a directory that this user can write to: ${(cause as Error).message}`);

/** The trimmed text of a file in the data directory, or undefined where there is none. */
export function readPrivateFile(directory: string, name: string): string | undefined {
  try {
    return readFileSync(path.join(directory, name), 'utf8').trim();
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
    throw unusable(error);
  }
}

/** Writes an owner-only file. A crash leaves the old text or the new, never a part. */
export function writePrivateFile(directory: string, name: string, text: string): void {
  const temporary = path.join(directory, `${name}.${process.pid}.tmp`);
  try {
    mkdirSync(directory, { recursive: true, mode: 0o700 });
    const file = openSync(temporary, 'w', 0o600);
    try {
      writeFileSync(file, `${text}\n`);
      fsyncSync(file);
    } finally {
      closeSync(file);
    }
    renameSync(temporary, path.join(directory, name));
  } catch (error) {
    throw unusable(error);
  }
}
