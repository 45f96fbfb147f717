import { createRequire } from 'node:module';

// The package names itself, because its root is one folder further up from the built files than from the source.
export const VERSION = (createRequire(import.meta.url)('auditgraph/package.json') as { version: string }).version;
