import { choice, type Context, DATE_ORDERS, type DateOrder, DECIMAL_MARKS, type DecimalMark } from '../options.js';
import { Zone } from './zone.js';

/** How one input writes its dates and numbers: as the options say, or else as its unambiguous values show. */
export class Spelling {
  dateOrder: DateOrder | undefined;
  decimal: DecimalMark | undefined;
  /** Set for a table that is not separated by commas, which is how decimal commas are usually saved. */
  commasMayBeDecimal = false;
  readonly zone: Zone | undefined;
  /** Reads the start of the input for nothing but the values that settle a doubt. */
  rehearse: (() => void) | undefined;
  private rehearsing = false;

  constructor(readonly context: Context) {
    this.dateOrder = choice(context, 'dateOrder', DATE_ORDERS);
    this.decimal = choice(context, 'decimal', DECIMAL_MARKS);
    this.zone = context.options.timeZone === undefined ? undefined : new Zone(context.options.timeZone, context);
  }

  /**
   * What is known of a convention, after a look ahead if need be. During the look ahead `meanwhile` stands in, so
   * that the rest of a doubtful record is seen too.
   */
  settled<Name extends 'dateOrder' | 'decimal'>(name: Name, meanwhile: this[Name]): this[Name] {
    const { rehearse } = this;
    if (this[name] === undefined && rehearse) {
      [this.rehearse, this.rehearsing] = [undefined, true];
      rehearse();
      this.rehearsing = false;
    }
    return this.rehearsing ? (this[name] ?? meanwhile) : this[name];
  }
}
