import type { Sql } from '../database/database.js';
import { changeFollower } from '../followers/store.js';
import { badInput } from '../graphql/errors.js';
import { quote } from '../values/invalid.js';
import { Destination, DESTINATION_ID, findDestination, followerIdOf } from './destination.js';

/**
 * Makes destinations watch for the alerts that name them, and returns their numbers. The transaction must have locked the
 * account's head.
 */
export async function routeAlertsTo(
  sql: Sql,
  accountId: number,
  field: string,
  ids: readonly string[],
): Promise<number[]> {
  const numbers: number[] = [];
  for (const text of new Set(ids)) {
    const given = DESTINATION_ID.decode(field, text);
    const destination =
      given.accountId === accountId ? await findDestination(sql, accountId, Number(given.key)) : undefined;
    if (!destination) throw badInput(field, `${quote(text)} is not a destination of the rule's account`);
    if (!destination.permissions.includes('internal_audit:read')) {
      throw badInput(field, `the destination ${quote(destination.name)} needs internal_audit:read to get alerts`);
    }
    numbers.push(destination.id);
    if (destination.receivesAlerts) continue;
    await changeFollower(sql, followerIdOf(destination));
    await sql.rows(sql.statements.update(Destination, { accountId, id: destination.id }, { receivesAlerts: true }));
  }
  return numbers;
}
