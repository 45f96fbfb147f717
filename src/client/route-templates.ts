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

/** Whether each parameter's value stands at exactly one place in the path, so that `templateOf` cannot be misled. */
export function isUnambiguous(path: string, params: Record<string, unknown>): boolean {
  const segments = path.split('/').map(percentDecode);
  return Object.values(params).every((value) => {
    const values: unknown[] = [value ?? []].flat();
    const places = segments.filter((_, at) => values.every((it, next) => segments[at + next] === it));
    return values.length === 0 || places.length === 1;
  });
}

// A parameter can have a pattern and can be optional, as in /:id{[0-9]+}?. Everything else is a wildcard or plain text.
const TEMPLATE_PART = /\/:(\w+)(?:\{(.*?)\}(?=\??(?:\/|$)))?(\?)?|\/\*$|./gs;

export const withoutPatterns = (template: string): string =>
  template.replace(TEMPLATE_PART, (part, name?: string, _?: string, optional = '') =>
    name ? `/:${name}${optional}` : part,
  );

/** Reads the values of a template's parameters from a path. Returns undefined if the path does not match. */
export function parametersOf(path: string, template: string): Record<string, string> | undefined {
  const names: string[] = [];
  const source = template.replace(TEMPLATE_PART, (part, name?: string, pattern = '[^/]+', optional = '') => {
    if (name) return `(?:/(?<p${names.push(name) - 1}>${pattern}))${optional}`;
    return part === '/*' ? '(?:/.*)?' : part === '*' ? '.*' : part.replace(/[^\w/]/, '\\$&');
  });
  const match = new RegExp(`^${source}/?$`).exec(path);
  const values = names.map((name, at) => [name, match?.groups?.[`p${at}`]] as const);
  return match
    ? Object.fromEntries(values.flatMap(([name, it]) => (it ? [[name, percentDecode(it)]] : [])))
    : undefined;
}
