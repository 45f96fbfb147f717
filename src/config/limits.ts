const KiB = 1024;
const MiB = 1024 * KiB;

/** The fixed limits. docs/limits.md states each one. */
export const LIMITS = {
  recordBytes: 4 * MiB,
  metadataBytes: 16 * KiB,
  indexedStringBytes: 1024,
  signInRules: 100,
  openErasures: 1000,
  longStringBytes: 16 * KiB,
  messageBytes: 64 * KiB,
  listItems: 1000,
  jsonDepth: 64,
  recordsPerCall: 1000,
  namedRoles: 200,
  externalIdLength: 255,
  loggedArgumentBytes: 64 * KiB,
  requestBytes: 16 * MiB,
  requestContainers: 1_000_000,
  operationsPerAccount: 2000,
  queryTokens: 100_000,
  queryLines: 100_000,
  operationsPerDocument: 20,
  queryDepth: 15,
  queryFields: 1000,
  connectionsPerQuery: 50,
  responseNodes: 25_000,
  responseValues: 2_500_000,
  introspectionValues: 100_000,
  introspectionBytes: 2 * MiB,
  responseBytes: 64 * MiB,
  defaultPageSize: 50,
  pageSize: 1000,
  offset: 100_000,
  searchTerms: 32,
  statsRows: 10_000,
  statsMetadataKeys: 10,
  destinations: 50,
  alertRules: 200,
  openAlertsPerRule: 100,
  previewedAlerts: 1000,
  previewedValues: 200_000,
  statementMs: 30_000,
} as const;

/** Formats a size for an error message, such as 4 MiB, 16 KiB or 1,024 bytes. */
export function formatBytes(bytes: number): string {
  if (bytes % MiB === 0) return `${bytes / MiB} MiB`;
  return bytes > KiB && bytes % KiB === 0 ? `${bytes / KiB} KiB` : `${formatCount(bytes)} bytes`;
}

export function formatCount(count: number): string {
  return count.toLocaleString('en-US');
}

/** A number with its noun, as in "1 log" and "1,000 logs". */
export function counted(count: number, noun = 'log'): string {
  return `${formatCount(count)} ${noun}${count === 1 ? '' : 's'}`;
}
