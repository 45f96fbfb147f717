import { LIMITS } from '../../config/limits.js';
import { cleanJson } from '../../values/clean.js';
import { InvalidValue } from '../../values/invalid.js';
import { isObject } from '../../values/json.js';
import type { Log } from '../entry.js';
import { ReadFailure } from '../failure.js';
import { type Alias, aliasesOf } from './aliases.js';
import { type Cell, cellsOf, find, leftOver, put } from './cells.js';
import { isLogInput } from './fields.js';
import { infer, isOrphan, parts, shows, type Values } from './infer.js';
import { millisecondsIn } from './numbers.js';
import { type MapRule, mapRules, setRules, typeOf } from './rules.js';
import type { Spelling } from './spelling.js';
import { readValue } from './values.js';

type Source = Record<string, unknown>;
type Claim = [cell: Cell, alias: Alias];

/** A date and a time of day in two columns become one value. */
function joinDateAndTime(cells: readonly Cell[]): void {
  const time = cells.find((it) => it.name === 'time' && typeof it.value === 'string' && /^\d\d?:\d\d/.test(it.value));
  const date = time && cells.find((it) => it.name === 'date' && !it.used && typeof it.value === 'string');
  if (!date || time.used) return;
  time.value = `${String(date.value)} ${String(time.value)}`;
  date.used = true;
}

/** What has no field goes into the metadata, or into `data` if it would not fit or would replace something there. */
function keep(log: Log, rest: Log): void {
  const { metadata = {} } = log;
  const merged = isObject(metadata) && !Object.keys(rest).some((key) => Object.hasOwn(metadata, key));
  const both = merged && cleanJson({ ...metadata, ...rest });
  if (both && Buffer.byteLength(JSON.stringify(both)) <= LIMITS.metadataBytes) log.metadata = both;
  else put(log, ['data', isObject(log.data) && 'unmapped' in log.data ? 'unmappedColumns' : 'unmapped'], rest);
}

/** Turns records with any names and spellings into `LogInput`. */
export class Mapper {
  readonly rules: readonly MapRule[];
  /** The plain names of the rules' columns. */
  readonly wanted: readonly string[];
  private readonly constants: Values;
  private readonly seen = new Set<MapRule>();

  constructor(readonly spelling: Spelling) {
    this.rules = mapRules(spelling.context);
    this.wanted = this.rules.map((rule) => rule.name);
    this.constants = setRules(spelling);
  }

  /** Whether a column or a key has a meaning here. */
  knows(name: string): boolean {
    return aliasesOf(name).length > 0 || this.wanted.includes(name);
  }

  /** The rules whose column no record has had. */
  unusedRules(): MapRule[] {
    return this.rules.filter((rule) => !this.seen.has(rule));
  }

  /** Gives a record that is a `LogInput` already back as it is. */
  fromJson(record: Source): Log {
    const untouched = this.rules.length === 0 && record.action != null && isLogInput(record);
    return untouched ? this.amend(record, record) : this.convert(record);
  }

  /** Applies the options to a log that a format has made of `source`. */
  amend(log: Log, source: Source): Log {
    if (this.rules.length === 0 && this.constants.size === 0) return log;
    const values = new Map(this.constants);
    this.applyRules(values, source);
    const amended = { ...log };
    for (const [field, value] of values) put(amended, field.split('.'), value);
    return amended;
  }

  convert(record: Source): Log {
    const values = new Map(this.constants);
    const cells = cellsOf(record, this.wanted);
    this.applyRules(values, record);
    for (const cell of cells) cell.used = this.wanted.includes(cell.name);
    joinDateAndTime(cells);
    // The details of a call or a request are often under `data`, which also stays whole.
    const inData = isObject(record.data) && !('action' in record && !('event' in record)) ? record.data : {};
    const taken = this.recognise(values, cells, cellsOf(inData, []));
    infer(values, cells);
    if (!values.has('action')) {
      const { nameOf } = this.spelling.context;
      throw new InvalidValue(`action: is required. Name its column with ${nameOf('map')}, or use ${nameOf('set')}`);
    }
    for (const [cell, { field }] of taken) if (isOrphan(field, values)) cell.used = !values.delete(field);

    const log: Log = {};
    // A whole JSON field comes before the paths into it.
    for (const [field, value] of values) if (!field.includes('.')) log[field] = value;
    for (const [field, value] of values) if (field.includes('.')) put(log, field.split('.'), value);
    const rest = leftOver(cells);
    if (rest) keep(log, rest);
    return log;
  }

  private applyRules(values: Values, source: Source): void {
    for (const rule of this.rules) {
      const { field, column, name } = rule;
      const value = find(source, name);
      if (value !== undefined) this.seen.add(rule);
      const unit = /[a-zμ]+(?=\W*$)/.exec(column.replace(/([a-z])([A-Z])/g, '$1 $2').toLowerCase())?.[0] ?? '';
      this.take(values, { path: [column], name, value }, field, millisecondsIn(unit) ?? 1);
    }
  }

  /** Gives each cell the field that its name stands for, if that is still free. */
  private recognise(values: Values, cells: readonly Cell[], inData: readonly Cell[]): Claim[] {
    const claimsOf = (cell: Cell): Claim[] => aliasesOf(cell.name).map((alias) => [cell, alias]);
    const byRank = (claims: Claim[]): Claim[] => claims.sort((a, b) => a[1].rank - b[1].rank);
    const claims = [
      ...byRank(cells.flatMap(claimsOf)),
      ...byRank(inData.flatMap(claimsOf).filter(([, { field }]) => /^(ai|http)\./.test(field))),
    ];
    const taken: Claim[] = [];
    for (const topic of [undefined, 'ai', 'http'] as const) {
      if (topic && !shows(topic, values, cells)) continue;
      for (const claim of claims) {
        const [cell, { field, needs, fits, scale }] = claim;
        if (needs !== topic || cell.used || cell.value == null || values.has(field) || fits?.(cell.value) === false)
          continue;
        if (this.rules.some((rule) => rule.field === field)) continue;
        // An object under a name such as `error` is not that field's text.
        if (typeof cell.value === 'object' && typeOf(field) === 'text' && cell.path.join('.') !== field) continue;
        this.take(values, cell, field, scale);
        taken.push(claim);
      }
    }
    return taken;
  }

  private take(values: Values, cell: Cell, field: string, scale: number | undefined): void {
    const column = cell.path.join('.');
    try {
      const split = parts(field, cell);
      for (const [part, given] of split.some(([it]) => it !== field && values.has(it))
        ? [[field, cell.value] as const]
        : split) {
        // Under its own name, a time that is a number has LogInput's unit.
        const exact = column === field && typeof given === 'number' && typeOf(field) === 'time';
        const value = exact ? given : readValue(given, typeOf(part), this.spelling, scale);
        if (value !== undefined && value !== '' && !this.constants.has(part)) values.set(part, value);
      }
      cell.used = true;
    } catch (error) {
      if (error instanceof InvalidValue || error instanceof ReadFailure) {
        error.message = `${column === field ? field : `${column.slice(0, 80)} (as ${field})`}: ${error.message}`;
      }
      throw error;
    }
  }
}
