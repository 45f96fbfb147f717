// Makes a log small enough to send. Only the server knows all that it masks, and it may not recognise a secret that has
// been cut in two. So this file never cuts inside a value: it leaves out whole strings, or whole fields.
import { sha256 } from './sha256.js';
import { byteLength, utf8 } from './text.js';

type Fields = Record<string, unknown>;

/** A place that holds a value. `path` names the field of LogInput that it lies in. */
interface Slot {
  path: string;
  holder: Fields;
  key: string;
}

const CUT = '…';
const GROUPS = ['account', 'actor', 'authorization', 'http', 'ai', 'ai.dlp'];
const LISTS: Fields = { changes: [{ field: CUT }], 'ai.toolsUsed': [CUT], 'ai.dlp.patterns': [CUT] };
// The server never masks these, so their start is safe to keep.
const UNMASKED_IDS = [
  'eventId',
  'actor.externalId',
  'requestId',
  'traceId',
  'organizationId',
  'projectId',
  'gatewayId',
];
const ID_BYTES = 1024;
// The names that reveal a secret, as in ["Authorization", "…"], are far shorter than this, so they are never left out.
const LONG_TEXT = 16 * 1024;
const MARK_BYTES = 64;

const isObject = (value: unknown): value is Fields =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
const jsonBytes = (value: unknown): number => byteLength(JSON.stringify(value) ?? '');
const largestFirst = (slots: Slot[]): { slot: Slot; bytes: number }[] =>
  slots.map((slot) => ({ slot, bytes: jsonBytes(slot.holder[slot.key]) })).sort((a, b) => b.bytes - a.bytes);

/** The same as the server's shortenId, so that an ID is stored alike whichever of the two shortens it. */
function shortenId(id: string): string {
  const bytes = utf8(id.replaceAll('\0', '\uFFFD'));
  const ending = CUT + sha256(bytes);
  let end = ID_BYTES - byteLength(ending);
  while (((bytes[end] ?? 0) & 0xc0) === 0x80) end--;
  return new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes.subarray(0, end)) + ending;
}

/** A copy of a log from which fields can be left out. The log that was given is not changed. */
class Omissions {
  readonly fields: Slot[] = [];
  private readonly log: Fields;
  private readonly marks: Fields = {};

  constructor(log: object) {
    this.log = this.copy(log, '');
  }

  /** Notes a field's size, before the first change to it. */
  mark(path: string): void {
    const { holder, key } = this.fields.find((it) => it.path === path) as Slot;
    const value = holder[key];
    this.marks[path] ??= { bytes: typeof value === 'string' ? byteLength(value) : jsonBytes(value) };
  }

  /** `measurable` is false for a value that JSON.stringify fails on. */
  omit({ path, holder, key }: Slot, measurable = true): void {
    const value = holder[key];
    if (measurable) this.mark(path);
    else this.marks[path] = {};
    if (path === 'metadata') holder[key] = isObject(value) ? { shortened: earlierMarks(value) } : undefined;
    else
      holder[key] = UNMASKED_IDS.includes(path) && typeof value === 'string' ? shortenId(value) : (LISTS[path] ?? CUT);
  }

  /** The log, with the same marks in its metadata as the server would add. */
  result(): Fields {
    if (Object.keys(this.marks).length === 0) return this.log;
    const metadata = this.log.metadata ?? {};
    const earlier = isObject(metadata) ? earlierMarks(metadata) : undefined;
    const canMerge = isObject(metadata) && (earlier || metadata.shortened === undefined);
    const shortened = { ...this.marks, ...earlier };
    return { ...this.log, metadata: canMerge ? { ...metadata, shortened } : { sent: metadata, shortened } };
  }

  private copy(group: object, prefix: string): Fields {
    const holder: Fields = { ...group };
    for (const [key, value] of Object.entries(holder)) {
      const path = prefix + key;
      if (GROUPS.includes(path) && isObject(value)) holder[key] = this.copy(value, `${path}.`);
      else this.fields.push({ path, holder, key });
    }
    return holder;
  }
}

function earlierMarks({ shortened }: Fields): Fields | undefined {
  return isObject(shortened) && Object.values(shortened).every(isObject) ? shortened : undefined;
}

/** Finds the long strings in the fields, at any depth. */
function longTextsIn(fields: Slot[]): Slot[] {
  const found: Slot[] = [];
  for (let stack = [...fields], slot; (slot = stack.pop());) {
    const { path, holder, key } = slot;
    const value = holder[key];
    // A GraphQL query says which of its variables are secret, and a change's field whether its values are.
    const namesSecrets = (key === 'query' && 'variables' in holder) || (key === 'field' && path === 'changes');
    if (typeof value === 'string' && value.length > LONG_TEXT && !namesSecrets) found.push(slot);
    if (typeof value !== 'object' || value === null) continue;
    for (const inner of Object.keys(value)) stack.push({ path, holder: value as Fields, key: inner });
  }
  return found;
}

/** The server masks `query` and `args` as a URL's parameters only beside a path, so a path must still look like one. */
function placeholderFor({ holder, key }: Slot): string {
  const isBesideParameters = 'query' in holder || 'args' in holder;
  return isBesideParameters && /^([A-Z]+ )?\//.test(holder[key] as string) ? `/${CUT}` : CUT;
}

/** Leaves out the longest strings, and if that is not enough the largest fields, until the JSON has at most `maxBytes`. */
export function omitToFit(json: string, maxBytes: number): string {
  const log = new Omissions(JSON.parse(json) as Fields);
  const texts = largestFirst(longTextsIn(log.fields));
  let excess = byteLength(json) - maxBytes;
  for (const { slot, bytes } of texts) {
    if (excess <= 0) break;
    log.mark(slot.path);
    if (log.fields.includes(slot)) log.omit(slot);
    else slot.holder[slot.key] = placeholderFor(slot);
    excess -= bytes - ID_BYTES - MARK_BYTES;
  }
  for (const { slot, bytes } of excess > 0 ? largestFirst(log.fields) : []) {
    // Smaller fields say what happened, and include the tokens and the cost.
    if (excess <= 0 || bytes <= ID_BYTES + MARK_BYTES) break;
    log.omit(slot);
    excess -= bytes - ID_BYTES - MARK_BYTES;
  }
  return JSON.stringify(log.result());
}

/** Leaves out the fields that a server's message names, such as `errorMessage` or `changes.0.oldValue`. */
export function omitFields(json: string, paths: readonly string[]): string {
  const log = new Omissions(JSON.parse(json) as Fields);
  for (const slot of log.fields) if (paths.some((it) => `${it}.`.startsWith(`${slot.path}.`))) log.omit(slot);
  return JSON.stringify(log.result());
}

/** Leaves out the fields that are too deep or too large for `write` to serialize. It rethrows any other error. */
export function omitUnwritable(given: object, write: (value: unknown) => unknown): object {
  const log = new Omissions(given);
  for (const slot of log.fields) {
    try {
      write(slot.holder[slot.key]);
    } catch (error) {
      if ((error as Error | undefined)?.name !== 'RangeError') throw error;
      log.omit(slot, false);
    }
  }
  return log.result();
}

/** Leaves out the text fields that have more than `maxLength` characters. */
export function omitLongFields<Log extends object>(given: Log, maxLength: number): Log {
  const log = new Omissions(given);
  for (const slot of log.fields) {
    const value = slot.holder[slot.key];
    if (typeof value === 'string' && value.length > maxLength) log.omit(slot);
  }
  return log.result() as Log;
}
