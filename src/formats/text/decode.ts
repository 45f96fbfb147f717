import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { quote } from '../../values/invalid.js';
import { BadOption, type Context } from '../options.js';
import { type Bytes, peek } from './bytes.js';

interface Decoder {
  write(bytes: Buffer): string;
  end(): string | undefined;
}

/** Stands for bytes that could not be read. No valid text has half a surrogate pair, so `isWellFormed` finds it. */
const UNREADABLE = '\uDC80';

export const unreadable = ({ nameOf }: Context): string =>
  `has bytes that are neither UTF-8 nor likely to be Windows-1252: name the encoding with ${nameOf('encoding')}`;

const sequenceLength = (lead: number): number => (lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : lead >= 0xc0 ? 2 : 1);

/** Reads UTF-8, and takes what is not UTF-8 for Windows-1252, as in a file that was edited on two systems. */
class ForgivingDecoder implements Decoder {
  private held: Buffer = Buffer.alloc(0);
  /** Once that is seen, a short word that would pass for Windows-1252 is not believed either. */
  private otherCodePage = false;

  constructor(private readonly context: Context) {}

  write(chunk: Buffer): string {
    const bytes = this.held.length > 0 ? Buffer.concat([this.held, chunk]) : chunk;
    // A run of bytes beyond ASCII is judged as a whole, so it waits for its end. A long one is cut between characters.
    let end = bytes.length;
    while (end > 0 && bytes.length - end < 64 && bytes.readUInt8(end - 1) >= 0x80) end--;
    for (let step = 0; step < 3 && end > 0 && ((bytes[end] ?? 0) & 0xc0) === 0x80; step++) {
      if (bytes.readUInt8(end - 1) >= 0x80) end--;
    }
    this.held = bytes.subarray(end);
    return this.decode(bytes.subarray(0, end));
  }

  end(): string {
    return this.decode(this.held);
  }

  private decode(bytes: Buffer): string {
    if (isUtf8(bytes)) return bytes.toString();
    return bytes.toString('latin1').replace(/[\x80-\xff]+/g, (run) => this.decodeRun(Buffer.from(run, 'latin1')));
  }

  private decodeRun(run: Buffer): string {
    if (isUtf8(run)) return run.toString();
    let text = '';
    let strays = 0;
    for (let at = 0; at < run.length;) {
      const sequence = run.subarray(at, at + sequenceLength(run.readUInt8(at)));
      const valid = isUtf8(sequence);
      const character = valid ? sequence.toString() : iconv.decode(run.subarray(at, at + 1), 'windows-1252');
      // Western words have an accent here and there. Four in a row are another script, in another code page.
      this.otherCodePage ||= !valid && (++strays > 3 || character === '\uFFFD');
      if (this.otherCodePage) return UNREADABLE;
      text += character;
      at += valid ? sequence.length : 1;
    }
    const option = this.context.nameOf('encoding');
    this.context.warn(`Bytes that are not UTF-8 were read as Windows-1252. If that is wrong, use ${option}.`);
    return text;
  }
}

/** The encoding that the first bytes show: by a byte-order mark, or by the zeros beside an ASCII character. */
function markedEncoding(head: Buffer): string | undefined {
  const start = head.toString('hex', 0, 4);
  if (start === 'fffe0000' || start === '0000feff') return 'utf-32';
  if (/^(fffe|(?!00)..00(?!00)..00)/.test(start)) return 'utf-16le';
  if (/^(feff|00(?!00)..00(?!00)..)/.test(start)) return 'utf-16be';
  return undefined;
}

export function checkEncoding({ options: { encoding }, nameOf }: Context): void {
  if (encoding === undefined || iconv.encodingExists(encoding)) return;
  throw new BadOption(`${nameOf('encoding')}: ${quote(encoding)} is not an encoding, such as windows-1251 or utf-16le`);
}

const PIECE_BYTES = 65_536;

/** The input as text, in pieces of a bounded size, without a byte-order mark. */
export async function* decode(input: Bytes, context: Context): AsyncGenerator<string> {
  const [head, whole] = await peek(input, 4);
  const markedUtf8 = head.toString('hex', 0, 3) === 'efbbbf';
  const encoding = markedUtf8 ? undefined : (markedEncoding(head) ?? context.options.encoding);
  const decoder: Decoder = encoding ? iconv.getDecoder(encoding) : new ForgivingDecoder(context);
  let started = false;
  const unmarked = (text: string): string => {
    const first = !started;
    started ||= text !== '';
    return first ? text.replace(/^\uFEFF/, '') : text;
  };
  for await (const chunk of whole) {
    for (let at = 0; at < chunk.length; at += PIECE_BYTES) {
      yield unmarked(decoder.write(chunk.subarray(at, at + PIECE_BYTES)));
    }
  }
  yield unmarked(decoder.end() ?? '');
}
