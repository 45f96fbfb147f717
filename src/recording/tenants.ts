// Finds the tenants that an application names by its own IDs for its customers, and creates those that are missing.
import { formatCount, LIMITS } from '../config/limits.js';
import { onlyRow, type Sql } from '../database/database.js';
import { totalOf } from '../database/statements.js';
import { Account, accountIdOf, type AccountRef } from '../directory/account.js';
import { demandStillOpen, findAccounts, findByExternalIds } from '../directory/accounts.js';
import { type Caller, forbidden, may, type Origin } from '../directory/caller.js';
import { ApiError, badInput, limitExceeded } from '../graphql/errors.js';
import { LogHead } from '../logs/tables.js';
import { quote } from '../values/invalid.js';
import type { Audited, ServiceLog } from './service-log.js';

/** A caller, and the account that its call is for. */
export interface ParentTarget {
  caller: Caller;
  origin: Origin;
  account: Account;
}

/** For each external ID, the open tenant that has it, or why it cannot be used. */
export type NamedTenants = Map<string, Account | ApiError>;

export const openTenantsOf = (named: NamedTenants): Account[] =>
  [...named.values()].filter((tenant): tenant is Account => !(tenant instanceof ApiError));

type Change = <Result>(accountId: number, work: (sql: Sql) => Promise<Audited<Result>>) => Promise<Result>;

/** A tenant's first log is stored before anyone could configure it, so it starts with these settings of its parent. */
const INHERITED = `retention_days, payload_retention_days, storage_enabled, audit_reads, masked_keys, redact_patterns`;

async function insertTenants(sql: Sql, parentId: number, refs: readonly AccountRef[]): Promise<Account[]> {
  const names = refs.map(({ name, externalId }) => name?.trim().slice(0, LIMITS.externalIdLength) || externalId);
  const inserted = await sql.rows<{ id: number }>({
    text: `INSERT INTO accounts (kind, parent_id, external_id, name, ${INHERITED})
      SELECT 'TENANT', parent.id, given.external_id, given.name, ${INHERITED}
      FROM accounts parent, unnest(CAST($2 AS text[]), CAST($3 AS text[])) AS given(external_id, name)
      WHERE parent.id = $1 RETURNING id`,
    values: [parentId, refs.map((ref) => ref.externalId), names.map((name) => name.toWellFormed())],
  });
  const heads = JSON.stringify(inserted.map(({ id }) => ({ accountId: id })));
  await sql.rows({ text: sql.statements.insertFromJson(LogHead, '$1', ['accountId']), values: [heads] });
  return findAccounts(
    sql,
    inserted.map(({ id }) => id),
  );
}

function creationLog({ caller, origin }: ParentTarget, tenant: Account): ServiceLog {
  const fields = ['name', 'kind', 'externalId'] as const;
  return {
    caller,
    origin,
    accountId: tenant.id,
    action: 'account.create',
    resourceType: 'account',
    resourceId: accountIdOf(tenant.id),
    changes: fields.map((field) => ({ field, oldValue: null, newValue: tenant[field] })),
  };
}

/** Why this caller cannot name any tenant of this account, if that is so. */
function refusalOf({ caller, account }: ParentTarget, field: string): ApiError | undefined {
  if (account.kind === 'TENANT') {
    return badInput(field, 'the call is for a tenant, and a tenant has no sub-accounts');
  }
  if (may(caller, 'subaccounts:access')) return undefined;
  return forbidden(`${field}: naming a customer needs the permission subaccounts:access`);
}

/** Returns the tenant, or why a call cannot name it. */
function tenantOrRefusal(tenant: Account, field: string): Account | ApiError {
  const customer = `the customer ${quote(tenant.externalId)}`;
  if (tenant.closedAt !== null) return badInput(field, `${customer} is closed`);
  return tenant.kind === 'TENANT' ? tenant : badInput(field, `${customer} is a partner, not a tenant`);
}

export class Tenants {
  constructor(
    private readonly sql: Sql,
    private readonly change: Change,
    private readonly maxTenants: number,
  ) {}

  /**
   * Returns an entry for each reference, unless its tenant is missing and `isWanted` returns false. That lets a caller
   * avoid creating a tenant for a record that will be rejected anyway. `field` names the references in errors.
   */
  async resolve<Ref extends AccountRef>(
    target: ParentTarget,
    field: string,
    refs: readonly Ref[],
    isWanted: (ref: Ref) => boolean = () => true,
  ): Promise<NamedTenants> {
    const externalIds = [...new Set(refs.map((ref) => ref.externalId))];
    const refusal = refusalOf(target, field);
    if (refusal) return new Map(externalIds.map((id) => [id, refusal]));

    const named: NamedTenants = new Map();
    const note = (tenants: Account[]): void =>
      tenants.forEach((tenant) => named.set(tenant.externalId as string, tenantOrRefusal(tenant, field)));
    note(await findByExternalIds(this.sql, target.account.id, externalIds));
    const missing = new Map<string, Ref>();
    for (const ref of refs) {
      if (!named.has(ref.externalId) && !missing.has(ref.externalId) && isWanted(ref)) missing.set(ref.externalId, ref);
    }

    const mayProvision = may(target.caller, 'tenants:provision');
    if (mayProvision && missing.size > 0) note(await this.provision(target, [...missing.values()]));
    for (const id of missing.keys()) {
      if (named.has(id)) continue;
      const unknown = `${field}: there is no customer ${quote(id)}`;
      const limit = `the account has reached the limit of ${formatCount(this.maxTenants)} tenants (AUDITGRAPH_MAX_TENANTS)`;
      named.set(
        id,
        mayProvision
          ? limitExceeded(`${unknown}, and ${limit}`)
          : new ApiError('NOT_FOUND', `${unknown}, and creating one needs the permission tenants:provision`),
      );
    }
    return named;
  }

  /** Creates as many of the tenants as the limit allows. Also returns those that another call has just created. */
  private provision(target: ParentTarget, refs: readonly AccountRef[]): Promise<Account[]> {
    const parentId = target.account.id;
    // The parent's head is locked, so calls that race for a customer take turns, on any number of instances.
    return this.change(parentId, async (sql) => {
      await demandStillOpen(sql, 'account', parentId);
      const externalIds = refs.map((ref) => ref.externalId);
      const existing = await findByExternalIds(sql, parentId, externalIds);
      const taken = new Set(existing.map((tenant) => tenant.externalId));
      const open = sql.statements
        .select(Account, 'account', [])
        .where('account.parentId = :parentId AND account.closedAt IS NULL', { parentId });
      const room = Math.max(0, this.maxTenants - (await onlyRow(sql, totalOf(open, 'count(*)'))).total);
      const wanted = refs.filter((ref) => !taken.has(ref.externalId)).slice(0, room);
      if (wanted.length === 0) return { result: existing };
      const created = await insertTenants(sql, parentId, wanted);
      return { result: [...existing, ...created], log: created.map((tenant) => creationLog(target, tenant)) };
    });
  }
}
