import { Arg, Ctx, ID, InputType, Int, Mutation, Resolver } from 'type-graphql';
import { onlyRow, type Sql } from '../database/database.js';
import { Account, accountIdOf, AccountKind, DlpPattern, type Masking } from '../directory/account.js';
import { demandStillOpen, findAccounts, findByExternalIds } from '../directory/accounts.js';
import { demand, forbidden } from '../directory/caller.js';
import { Needs } from '../directory/permissions.js';
import { badInput } from '../graphql/errors.js';
import { type Maybe, Optional, PlainType, Required } from '../graphql/fields.js';
import { checkedName, checkedNames } from '../graphql/inputs.js';
import { SafeIntScalar } from '../graphql/scalars.js';
import { LogHead } from '../logs/tables.js';
import { lockHeads } from '../recording/append.js';
import { checkExternalId } from '../recording/check.js';
import { quote } from '../values/invalid.js';
import { type AdminContext, administer, changesBetween } from './change.js';

const MIN_RETENTION_DAYS = 90;
const MAX_RETENTION_DAYS = 36_500;
const MASKINGS_KEPT = 20;
const SETTINGS = [
  'retentionDays',
  'payloadRetentionDays',
  'storageEnabled',
  'auditReads',
  'maskedKeys',
  'redactPatterns',
  'dailyBytesLimit',
] as const;

@InputType({ description: 'A new account.' })
class CreateAccountInput {
  @Required(() => String, 'Its display name.') name!: string;
  @Required(() => AccountKind, 'PARTNER, which must be directly under the platform, or TENANT.', 'TENANT')
  kind!: AccountKind;
  @Optional(() => ID, "The parent account. Default: the caller's account.") parentId?: Maybe<string>;
  @Optional(() => String, "Your application's ID for this customer. No other sub-account of the parent may have it.")
  externalId?: Maybe<string>;
}

@InputType({ description: 'Changes to an account. Omitted fields are left unchanged.' })
class UpdateAccountInput {
  @Required(() => ID, 'The account.') id!: string;
  @Optional(() => String, 'Its display name. Changing it needs access:manage. The other fields need settings:manage.')
  name?: Maybe<string>;
  @Optional(
    () => String,
    "Your application's ID for this customer, or null for none. Only an account above this one may set it, with access:manage.",
  )
  externalId?: Maybe<string>;
  @Optional(() => Int, 'Days that logs are kept: 90 or more, or null to keep them forever.')
  retentionDays?: Maybe<number>;
  @Optional(() => Int, 'Days that payloads are kept, or null for as long as logs.')
  payloadRetentionDays?: Maybe<number>;
  @Optional(() => Boolean, "Whether senders' logs are stored.") storageEnabled?: Maybe<boolean>;
  @Optional(() => Boolean, 'Whether each read is recorded as a LOG_ACCESS log.') auditReads?: Maybe<boolean>;
  @Optional(() => [String], 'Key names to mask besides the built-in ones.') maskedKeys?: Maybe<string[]>;
  @Optional(() => [DlpPattern], 'What to redact from text.') redactPatterns?: Maybe<DlpPattern[]>;

  @Optional(
    () => SafeIntScalar,
    'The bytes that senders may record in a UTC day, or null for no limit. Only an account above this one may set it.',
  )
  dailyBytesLimit?: Maybe<number>;
}

@PlainType('The result of a change to an account.')
export class AccountPayload {
  @Required(() => Account, 'The account after the change.') account!: Account;
}

export async function insertAccount(
  sql: Sql,
  values: Pick<Account, 'kind' | 'name' | 'parentId'> & Partial<Account>,
): Promise<Account> {
  const account = await onlyRow(sql, sql.statements.insert(Account, values));
  await sql.rows(sql.statements.insert(LogHead, { accountId: account.id }));
  return account;
}

/** The caller must hold the parent's head, which provisioning also locks. */
async function claimExternalId(
  sql: Sql,
  parentId: number,
  given: Maybe<string>,
  ownerId?: number,
): Promise<Maybe<string>> {
  if (given == null) return given;
  const externalId = checkExternalId(given, 'input.externalId');
  const [holder] = await findByExternalIds(sql, parentId, [externalId]);
  if (!holder || holder.id === ownerId) return externalId;
  throw badInput('input.externalId', `the account ${accountIdOf(holder.id)} already has ${quote(externalId)}`);
}

function checkedDays(field: string, days: Maybe<number>, min: number): Maybe<number> {
  if (days == null || (days >= min && days <= MAX_RETENTION_DAYS)) return days;
  throw badInput(`input.${field}`, `must be from ${min} to ${MAX_RETENTION_DAYS} days, or null, and is ${days}`);
}

/**
 * Validates the changes. Null clears the two retention periods and the daily limit, and leaves any other field
 * unchanged.
 */
function checkedChanges(input: UpdateAccountInput): Partial<Account> {
  const { name, maskedKeys, redactPatterns, dailyBytesLimit } = input;
  if ((dailyBytesLimit ?? 0) < 0) throw badInput('input.dailyBytesLimit', 'must not be negative');
  return {
    dailyBytesLimit,
    name: name == null ? undefined : checkedName('input.name', name),
    retentionDays: checkedDays('retentionDays', input.retentionDays, MIN_RETENTION_DAYS),
    payloadRetentionDays: checkedDays('payloadRetentionDays', input.payloadRetentionDays, 1),
    storageEnabled: input.storageEnabled ?? undefined,
    auditReads: input.auditReads ?? undefined,
    maskedKeys: maskedKeys ? checkedNames('input.maskedKeys', maskedKeys) : undefined,
    redactPatterns: redactPatterns ? [...new Set(redactPatterns)] : undefined,
  };
}

function formerMasking({ maskedKeys, redactPatterns, formerMasking: earlier }: Account): Masking[] {
  return [{ maskedKeys, redactPatterns }, ...earlier].slice(0, MASKINGS_KEPT);
}

@Resolver()
export class AccountMutations {
  @Mutation(() => AccountPayload, { description: 'Adds an account. Needs access:manage.' })
  @Needs('access:manage')
  async createAccount(
    @Arg('input', () => CreateAccountInput, { description: 'The account.' }) input: CreateAccountInput,
    @Ctx() context: AdminContext,
  ): Promise<AccountPayload> {
    const parent = await context.accounts.target(context.caller, 'input.parentId', input.parentId);
    const { kind } = input;
    const name = checkedName('input.name', input.name);
    if (kind === 'PLATFORM') throw badInput('input.kind', 'there is only one PLATFORM account');
    if (parent.kind === 'TENANT' || parent.kind === kind) {
      throw badInput('input.parentId', `a ${kind} cannot stand below a ${parent.kind}`);
    }
    return administer(context, parent.id, async (sql) => {
      await demandStillOpen(sql, 'input.parentId', parent.id);
      const externalId = await claimExternalId(sql, parent.id, input.externalId);
      const account = await insertAccount(sql, { kind, name, parentId: parent.id, externalId });
      if (context.scope !== 'all') context.scope = [...context.scope, account.id];
      return {
        result: { account },
        accountId: account.id,
        action: 'account.create',
        resourceId: accountIdOf(account.id),
        changes: changesBetween(undefined, account, ['name', 'kind', 'externalId']),
      };
    });
  }

  @Mutation(() => AccountPayload, { description: "Changes an account's name or settings." })
  @Needs(['settings:manage', 'access:manage'])
  async updateAccount(
    @Arg('input', () => UpdateAccountInput, { description: 'The changes.' }) input: UpdateAccountInput,
    @Ctx() context: AdminContext,
  ): Promise<AccountPayload> {
    const { caller } = context;
    if (input.name != null) demand(caller, 'Renaming an account', 'access:manage');
    const setsExternalId = input.externalId !== undefined;
    if (setsExternalId) demand(caller, 'Changing an external ID', 'access:manage');
    if ((input.name == null && !setsExternalId) || SETTINGS.some((it) => input[it] !== undefined)) {
      demand(caller, 'Changing settings', 'settings:manage');
    }
    const { id, parentId } = await context.accounts.target(caller, 'input.id', input.id);
    // A tenant that could set its own external ID could claim the logs of a customer that has no tenant yet.
    for (const field of ['dailyBytesLimit', 'externalId'] as const) {
      if (input[field] === undefined || id !== caller.account.id) continue;
      throw forbidden(`input.${field}: only an account above this one may set it`);
    }
    const values = checkedChanges(input);
    const lockedId = setsExternalId && parentId !== null ? parentId : id;
    return administer(context, lockedId, async (sql) => {
      if (lockedId !== id) await sql.rows({ text: lockHeads(sql.statements, [id]) });
      values.externalId = await claimExternalId(sql, lockedId, input.externalId, id);
      const [before] = (await findAccounts(sql, [id])) as [Account];
      const { maskedKeys = before.maskedKeys, redactPatterns = before.redactPatterns } = values;
      if (
        changesBetween<Masking>(before, { maskedKeys, redactPatterns }, ['maskedKeys', 'redactPatterns']).length > 0
      ) {
        values.formerMasking = formerMasking(before);
      }
      const update = sql.statements.update(Account, { id }, { ...values, updatedAt: () => 'now()' });
      const account = await onlyRow(sql, update);
      if ((account.payloadRetentionDays ?? 0) > (account.retentionDays ?? Infinity)) {
        throw badInput('input.payloadRetentionDays', 'payloads cannot be kept longer than retentionDays');
      }
      const changes = changesBetween(before, account, ['name', 'externalId', ...SETTINGS]);
      return { result: { account }, accountId: id, action: 'account.update', resourceId: accountIdOf(id), changes };
    });
  }
}
