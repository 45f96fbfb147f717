// A log that names an unknown role adds it to the acting account, up to a limit. Beyond the limit the log is still
// stored, with the role's name in `recordedActor`.
import { LIMITS } from '../config/limits.js';
import type { Sql } from '../database/database.js';
import { BriefCache } from '../directory/brief-cache.js';
import type { Role } from '../directory/role.js';
import { selectRoles } from '../directory/roles.js';
import type { NewRole, Profile } from './profiles.js';

/** The names of an account's roles. At most `LIMITS.namedRoles` of them are read. */
async function findRoleNames(sql: Sql, accountId: number): Promise<Set<string>> {
  const query = sql.statements.cached('role names', { accountId }, () =>
    selectRoles(sql).select('role.name', 'name').andWhere('role.accountId = :accountId').limit(LIMITS.namedRoles),
  );
  return new Set((await sql.rows<Pick<Role, 'name'>>({ ...query, prepare: true })).map((role) => role.name));
}

/** Caches role names. Nearly every log names an existing role, and this detects that before the append takes its lock. */
export class KnownRoles extends BriefCache<number, Set<string>> {
  constructor(private readonly sql: Sql) {
    super((accountId) => findRoleNames(sql, accountId));
  }

  /** Takes out of the profiles each role that exists already, or that is past the limit. */
  async keepOnlyNew(profiles: readonly Profile[]): Promise<void> {
    const roles = profiles.flatMap((profile) => profile.role ?? []);
    const [first] = roles;
    if (!first) return;
    let mayAdd: (role: NewRole) => boolean;
    if (roles.every((role) => role.accountId === first.accountId)) {
      const names = (await this.get(first.accountId)) ?? new Set();
      mayAdd = ({ name }) => names.size < LIMITS.namedRoles && !names.has(name);
    } else {
      // Among many customers the cache would nearly always miss, and cost a query for each.
      const accepted = new Set((await rolesWithinLimit(this.sql, roles)).map(keyOf));
      mayAdd = (role) => accepted.has(keyOf(role));
    }
    for (const profile of profiles) if (profile.role && !mayAdd(profile.role)) profile.role = undefined;
  }
}

const keyOf = ({ accountId, name }: NewRole): string => `${accountId}:${name}`;
const accountsOf = (roles: readonly NewRole[]): number[] => [...new Set(roles.map((role) => role.accountId))];

/** Returns the roles that are new and fit within the limit, each once. */
export async function rolesWithinLimit(sql: Sql, roles: readonly NewRole[]): Promise<NewRole[]> {
  if (roles.length === 0) return [];
  const missing = new Map(roles.map((role) => [keyOf(role), role]));
  const names = [...new Set(roles.map((role) => role.name))];
  const existing = selectRoles(sql)
    .select('role.accountId', 'accountId')
    .addSelect('role.name', 'name')
    .andWhere('role.accountId = ANY(:accountIds) AND role.name = ANY(:names)', {
      accountIds: accountsOf(roles),
      names,
    });
  for (const role of await sql.rows(existing)) missing.delete(keyOf(role));
  if (missing.size === 0) return [];

  const totals = await sql.rows<{ id: number; total: number }>({
    text: 'SELECT account_id AS id, count(*) AS total FROM roles WHERE account_id = ANY($1) AND deleted_at IS NULL GROUP BY 1',
    values: [accountsOf([...missing.values()])],
  });
  const counts = new Map(totals.map(({ id, total }) => [id, total]));
  return [...missing.values()].filter(({ accountId }) => {
    const count = counts.get(accountId) ?? 0;
    counts.set(accountId, count + 1);
    return count < LIMITS.namedRoles;
  });
}
