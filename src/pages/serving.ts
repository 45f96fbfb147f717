import path from 'node:path';

/** Returns the path of a folder in dist/. This file runs from dist/src/ when built, and from src/ in tests. */
export function builtFolder(name: string): string {
  return path.join(import.meta.dirname, '../..', import.meta.filename.endsWith('.ts') ? 'dist' : '', name);
}

const COMMON_POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
];

/** With no Trusted Types policy allowed, the browser refuses to make HTML of any string. */
export const STRICT_POLICY = [
  "style-src 'self'",
  "img-src 'self'",
  "require-trusted-types-for 'script'",
  "trusted-types 'none'",
];

/** The headers of an HTML page. Only the origins in `framedBy` may show it in a frame. */
export function pageHeaders(policy: readonly string[], framedBy: readonly string[] = []): Record<string, string> {
  const ancestors = `frame-ancestors ${framedBy.join(' ') || "'none'"}`;
  return {
    'content-security-policy': [...COMMON_POLICY, ancestors, ...policy].join('; '),
    'referrer-policy': 'no-referrer',
    'cache-control': 'no-cache',
  };
}
