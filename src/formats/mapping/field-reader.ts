import { InvalidValue, quote } from '../../values/invalid.js';
import type { CandidateLog } from '../entry.js';
import { ReadFailure } from '../failure.js';
import { isScalar, objectOf, type UntypedObject } from '../untyped.js';
import { type Cell, findByName, setPath } from './cells.js';
import type { Conventions } from './conventions.js';
import { isLogInput } from './fields.js';
import { type FieldValues, splitCompoundValue } from './infer.js';
import { matchesPattern } from './patterns.js';
import { type MapRule, parseMapRules, parseSetRules, parseValueRules, typeOf, type ValueRule } from './rules.js';
import { readValue } from './values.js';

/** Reads cells into fields, and applies the options `map`, `mapValue` and `set`. */
export class FieldReader {
  readonly rules: readonly MapRule[];
  /** The normalized names of the columns that the `map` rules refer to. */
  readonly mappedNames: readonly string[];
  private readonly constants: FieldValues;
  private readonly valueRules: readonly ValueRule[];
  private readonly usedRules = new Set<MapRule>();
  /** The fields for which no `mapValue` rule has matched a value yet. */
  readonly unmatchedValueFields: Set<string>;

  constructor(readonly conventions: Conventions) {
    this.rules = parseMapRules(conventions.context);
    this.mappedNames = this.rules.map((rule) => rule.name);
    this.constants = parseSetRules(conventions);
    this.valueRules = parseValueRules(conventions);
    this.unmatchedValueFields = new Set(this.valueRules.map((rule) => rule.field));
  }

  /** Returns the rules whose column has not appeared in any record. */
  unusedRules(): MapRule[] {
    return this.rules.filter((rule) => !this.usedRules.has(rule));
  }

  /** Whether a JSON record is already a `LogInput`, and needs no conversion. */
  isNative(record: UntypedObject): boolean {
    return this.rules.length + this.valueRules.length === 0 && record.action != null && isLogInput(record);
  }

  /** Whether a `map` or `set` option decides this field. */
  isGiven(field: string): boolean {
    return this.constants.has(field) || this.rules.some((rule) => rule.field === field);
  }

  /** What a `mapValue` option makes of this value, if one matches. */
  mappedValue(field: string, text: string): string | undefined {
    const rule = this.valueRules.find((it) => it.field === field && matchesPattern(text, it.pattern));
    if (rule) this.unmatchedValueFields.delete(field);
    return rule?.value;
  }

  /** Adds the values that the `map` and `set` options give for a record. */
  addGiven(values: FieldValues, source: UntypedObject): FieldValues {
    for (const [field, value] of this.constants) values.set(field, value);
    for (const rule of this.rules) {
      const { field, column, name, unitMs } = rule;
      const value = findByName(source, name);
      if (value !== undefined) this.usedRules.add(rule);
      // A misspelled column would otherwise put every customer's records in the parent account, for good.
      else if (field === 'account.externalId') throw new InvalidValue(`${field}: the record has no ${quote(column)}`);
      this.assign(values, { path: [column], name, value }, field, unitMs);
    }
    return values;
  }

  /** Applies the `map`, `mapValue` and `set` options to a log that was built from `source`. */
  applyOptions(log: CandidateLog, source: UntypedObject): CandidateLog {
    if (this.rules.length + this.valueRules.length + this.constants.size === 0) return log;
    const amended = { ...log };
    for (const { field } of this.valueRules) {
      const path = field.split('.');
      const given = path.reduce<unknown>((outer, key) => objectOf(outer)[key], log);
      const meant = isScalar(given) && !this.isGiven(field) ? this.mappedValue(field, String(given)) : undefined;
      if (meant !== undefined) setPath(amended, path, readValue(meant, typeOf(field), this.conventions, 1));
    }
    for (const [field, value] of this.addGiven(new Map(), source)) setPath(amended, field.split('.'), value);
    return amended;
  }

  /** Reads a cell as a field, and marks it as used. An error names both the column and the field. */
  assign(values: FieldValues, cell: Cell, field: string, unitMs: number | undefined): void {
    const column = cell.path.join('.');
    try {
      const split = splitCompoundValue(field, cell);
      const wouldOverwrite = split.some(([part]) => part !== field && values.has(part));
      for (const [part, given] of wouldOverwrite ? [[field, cell.value] as const] : split) {
        // A numeric time under the field's exact name is already in LogInput's unit, so the unit is not guessed.
        const isExact = column === field && typeof given === 'number' && typeOf(field) === 'time';
        const meant = isScalar(given) ? (this.mappedValue(part, String(given)) ?? given) : given;
        const value = isExact ? given : readValue(meant, typeOf(part), this.conventions, unitMs);
        if (value !== undefined && value !== '' && !this.constants.has(part)) values.set(part, value);
      }
      cell.used = true;
    } catch (error) {
      if (error instanceof InvalidValue || error instanceof ReadFailure) {
        const remedy =
          field === 'outcome' ? `. Say what it means with ${this.conventions.context.optionName('mapValue')}` : '';
        error.message = `${column === field ? field : `${column.slice(0, 80)} (as ${field})`}: ${error.message}${remedy}`;
      }
      throw error;
    }
  }
}
