import { readFile } from 'node:fs/promises';
import { gunzipSync } from 'node:zlib';
import { type CheckpointNote, parseCheckpoints } from '../merkle/note.js';
import { isObject } from '../values/json.js';
import { CommandFailure } from './failure.js';
import { cannotRead, readText } from './files.js';

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** Finds the `note` fields of any JSON. A delivered log is passed over, because its sender could have put any text there. */
function notesIn(value: unknown): string[] {
  if (Array.isArray(value)) return value.flatMap(notesIn);
  if (!isObject(value) || 'leafHash' in value || 'recordedByKeyId' in value) return [];
  return Object.entries(value).flatMap(([name, inner]) => {
    if (typeof inner !== 'string') return notesIn(inner);
    // An OTLP record holds its event as text.
    return name === 'note' ? inner : name === 'stringValue' ? notesIn(parsed(inner)) : [];
  });
}

async function textOf(file: string): Promise<string> {
  if (!file.endsWith('.gz')) return readText(file);
  try {
    return gunzipSync(await readFile(file)).toString();
  } catch (error) {
    throw cannotRead(file, error);
  }
}

/**
 * Reads checkpoints from a file of signed notes, or from any JSON with `note` fields, such as a manifest or a GraphQL
 * response. What a destination has received can also have one JSON text on each line, after a syslog header.
 */
export async function readCheckpoints(file: string): Promise<CheckpointNote[]> {
  const text = (await textOf(file)).replaceAll('\r\n', '\n').trim();
  const json = parsed(text) ?? text.split('\n').map((line) => parsed(line.slice(Math.max(0, line.search(/\[?\{/)))));
  const checkpoints = [...notesIn(json), `${text}\n`].flatMap(parseCheckpoints);
  if (checkpoints.length === 0) throw new CommandFailure(`--checkpoint: there is no checkpoint in ${file}.`, 2);
  return checkpoints;
}
