import { InvalidValue, quote } from '../../values/invalid.js';
import { BadOption, type Context } from '../options.js';

const DAY_MS = 86_400_000;

/** Turns the clock times of an IANA zone into instants. */
export class Zone {
  private readonly format: Intl.DateTimeFormat;
  /** Asking Intl is slow, and a file's times come day by day. */
  private readonly days = new Map<number, [before: number, after: number]>();

  constructor(
    private readonly name: string,
    private readonly context: Context,
  ) {
    try {
      this.format = new Intl.DateTimeFormat('en-US', { timeZone: name, timeZoneName: 'longOffset' });
    } catch {
      throw new BadOption(`${context.nameOf('timeZone')}: ${quote(name)} is not an IANA zone, such as Europe/Berlin`);
    }
  }

  /** The offset in milliseconds that holds when the zone's clocks show `clock`, given as if it were UTC. */
  offsetOf(clock: number): number {
    const [before, after] = this.around(Math.floor(clock / DAY_MS));
    if (before === after) return before;
    const [first, second] = [before, after].filter((offset) => this.offsetAt(clock - offset) === offset);
    if (first === undefined) throw new InvalidValue(`is a time that the clocks skip in ${this.name}`);
    if (second !== undefined) {
      this.context.warn(`Times in an hour that the clocks repeat in ${this.name} were read as the first of the two.`);
    }
    return first;
  }

  private around(day: number): [number, number] {
    let offsets = this.days.get(day);
    if (!offsets) {
      if (this.days.size > 10_000) this.days.clear();
      offsets = [this.offsetAt((day - 1) * DAY_MS), this.offsetAt((day + 2) * DAY_MS)];
      this.days.set(day, offsets);
    }
    return offsets;
  }

  private offsetAt(instant: number): number {
    const [, sign, hours = 0, minutes = 0, seconds = 0] =
      /GMT([+−-])(\d\d):(\d\d)(?::(\d\d))?/.exec(this.format.format(instant)) ?? [];
    return ((Number(hours) * 60 + Number(minutes)) * 60 + Number(seconds)) * (sign === '+' ? 1000 : -1000);
  }
}
