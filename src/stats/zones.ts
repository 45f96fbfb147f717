import type { Sql } from '../database/database.js';
import { badInput } from '../graphql/errors.js';
import { quote } from '../values/invalid.js';

let zoneNames: Map<string, string> | undefined;

/**
 * Returns PostgreSQL's name for a time zone. Only names in pg_timezone_names are accepted, because PostgreSQL would
 * also accept abbreviations and POSIX rules, in which +05:30 is west of Greenwich.
 */
export async function checkedZone(sql: Sql, field: string, name: string): Promise<string> {
  if (name === 'UTC') return name;
  zoneNames ??= new Map(
    (await sql.rows<{ name: string }>({ text: 'SELECT name FROM pg_timezone_names' })).map((it) => [
      it.name.toLowerCase(),
      it.name,
    ]),
  );
  // Node resolves a legacy name such as CET to its zone, whereas PostgreSQL would treat it as a fixed offset.
  const zone = [canonicalZone(name), name].map((it) => zoneNames?.get(it.toLowerCase())).find(Boolean);
  if (!zone) throw badInput(field, `${quote(name)} is not an IANA time zone such as Europe/Berlin`);
  return zone;
}

function canonicalZone(name: string): string {
  try {
    return new Intl.DateTimeFormat('en', { timeZone: name }).resolvedOptions().timeZone;
  } catch {
    return name;
  }
}
