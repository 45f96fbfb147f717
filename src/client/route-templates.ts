// A route's template is its path with a name in place of each parameter, as in /users/:id.
import { percentDecode } from './text.js';

/** Turns a path back into its template, by replacing the values of its parameters with their names. */
export function templateOf(path: string, params: Record<string, unknown>): string {
  const segments = path.split('/');
  let end = segments.length;
  for (const [name, value] of Object.entries(params).reverse()) {
    // A wildcard's value is a list of segments.
    const values: unknown[] = Array.isArray(value) ? value : [value];
    const startsValue = (_: string, at: number): boolean =>
      at + values.length <= end && values.every((it, next) => percentDecode(segments[at + next] as string) === it);
    const at = segments.findLastIndex(startsValue);
    if (at > 0 && values.length > 0) segments.splice((end = at), values.length, `:${name}`);
  }
  return segments.join('/');
}

export function matchesTemplate(path: string, template: string): boolean {
  const [given, expected] = [path.toLowerCase().split('/'), template.toLowerCase().split('/')];
  return given.length === expected.length && expected.every((it, at) => it.startsWith(':') || it === given[at]);
}

/** Reads the values of a template's parameters from a path. */
export function parametersOf(path: string, template: string): Record<string, string> {
  const segments = path.split('/');
  return Object.fromEntries(
    template.split('/').flatMap((segment, at) => {
      const [name, value] = [/^:(\w+)/.exec(segment)?.[1], segments[at]];
      return name && value ? [[name, percentDecode(value)]] : [];
    }),
  );
}
