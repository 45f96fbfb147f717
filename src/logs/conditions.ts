import type { Parameters } from '../database/statements.js';
import type { Column } from './fields.js';

/** SQL conditions on the alias `log`, to be joined by AND. Every value travels as a parameter. */
export class Conditions {
  readonly sql: string[] = [];
  readonly parameters: Parameters = {};
  private bound = 0;

  /** `prefix` keeps the parameters of two sets apart. */
  constructor(private readonly prefix: string) {}

  bind(value: unknown): string {
    const name = `${this.prefix}${this.bound++}`;
    this.parameters[name] = value;
    return `:${name}`;
  }

  add(condition: string): void {
    this.sql.push(condition);
  }

  /** Adds the alternatives as one condition. None adds nothing. */
  addAny(alternatives: (string | undefined)[]): void {
    const given = alternatives.filter((alternative) => alternative !== undefined);
    if (given.length > 0) this.add(`(${given.join(' OR ')})`);
  }

  /** With plain equality for a single value, an index on the column also gives the order. */
  oneOf(column: Column, values: readonly unknown[]): string | undefined {
    if (values.length === 0) return undefined;
    return `log.${column} = ${values.length === 1 ? this.bind(values[0]) : `ANY(${this.bind(values)})`}`;
  }
}
