// Parsers for the values of options.
import { InvalidArgumentError, Option } from 'commander';

/** For an option that can be repeated. */
export const another = (value: string, earlier: string[] = []): string[] => [...earlier, value];

export function positiveInteger(value: string): number {
  if (/^[1-9]\d*$/.test(value)) return Number(value);
  throw new InvalidArgumentError('It must be a whole number from 1.');
}

/** Finds a name whatever its case, dashes and underscores, so that `ip-address` is IP_ADDRESS. */
export function oneOf<Name extends string>(names: readonly Name[], value: string): Name {
  const bare = (text: string): string => text.replace(/[-_\s]/g, '').toLowerCase();
  const name = names.find((it) => bare(it) === bare(value));
  if (name) return name;
  throw new InvalidArgumentError(`It must be one of ${names.join(', ')}.`);
}

/** For an option that takes several of these names, separated by commas or by repeating it. */
export function severalOf<Name extends string>(names: readonly Name[]): (value: string, earlier?: Name[]) => Name[] {
  return (value, earlier = []) => [...earlier, ...value.split(',').map((it) => oneOf(names, it))];
}

export const formatOption = (): Option =>
  new Option('--format <format>', 'how to print the rows').choices(['table', 'ndjson', 'csv']).default('table');
