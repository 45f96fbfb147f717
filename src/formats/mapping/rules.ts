import { InvalidValue, quote } from '../../values/invalid.js';
import { ReadFailure } from '../failure.js';
import { BadOption, type Context } from '../options.js';
import { aliasesOf } from './aliases.js';
import { FIELDS, type FieldType } from './fields.js';
import { plainName } from './names.js';
import type { Spelling } from './spelling.js';
import { openJson, readValue } from './values.js';

/** Takes a field from a column. */
export interface MapRule {
  field: string;
  column: string;
  /** The column's plain name. */
  name: string;
}

const FIELD_NAMES = new Map([...FIELDS.keys()].map((field) => [field.toLowerCase(), field]));

/** A path into a JSON field, such as metadata.region, takes any value. */
export const typeOf = (field: string): FieldType => FIELDS.get(field) ?? 'json';

function split(rule: string, option: 'map' | 'set', { nameOf }: Context): [field: string, rest: string] {
  const [, given = '', rest = ''] = /^([^=]*)=(.*)$/s.exec(rule) ?? [];
  if (!given || !rest) {
    throw new BadOption(`${nameOf(option)}: ${quote(rule)} is not FIELD=${option === 'map' ? 'COLUMN' : 'VALUE'}`);
  }
  const name = given.trim();
  const field = /^(metadata|data|payload|inputPayload)(\.[^.]+){1,8}$/.test(name)
    ? name
    : FIELD_NAMES.get(name.toLowerCase());
  if (field) return [field, rest];
  const likely = aliasesOf(plainName(name))[0]?.field;
  const hint = likely ? `Did you mean ${likely}?` : `The field comes first, as in ai.inputTokens or metadata.region.`;
  throw new BadOption(`${nameOf(option)}: LogInput has no field ${quote(name)}. ${hint}`);
}

export function mapRules(context: Context): MapRule[] {
  return (context.options.map ?? []).map((rule) => {
    const [field, column] = split(rule, 'map', context);
    return { field, column, name: plainName(column) };
  });
}

/** The value of each field that is set for all records. */
export function setRules(spelling: Spelling): Map<string, unknown> {
  const { context } = spelling;
  const rules = (context.options.set ?? []).map((rule): [string, unknown] => {
    const [field, text] = split(rule, 'set', context);
    const type = typeOf(field);
    try {
      return [field, type === 'json' ? openJson(text) : readValue(text, type, spelling, 1)];
    } catch (error) {
      if (!(error instanceof InvalidValue || error instanceof ReadFailure)) throw error;
      throw new BadOption(`${context.nameOf('set')}: ${field}: ${error.message}`);
    }
  });
  return new Map(rules);
}
