import { Arg, Ctx, ID, InputType, Mutation, Resolver } from 'type-graphql';
import { API_KEY_ID, ApiKey, findKey, insertKey, KEY_IS_LIVE, keyIdOf } from '../access/api-key.js';
import { KEY_PREFIX, newSecret } from '../access/secrets.js';
import { onlyRow, type Sql } from '../database/database.js';
import { demandOpen } from '../directory/accounts.js';
import { Needs } from '../directory/permissions.js';
import type { Role } from '../directory/role.js';
import { badInput } from '../graphql/errors.js';
import { type Maybe, Optional, PlainType, Required } from '../graphql/fields.js';
import { checkedName } from '../graphql/inputs.js';
import { DateTimeScalar } from '../graphql/scalars.js';
import { type Instant, now } from '../values/time.js';
import { type AdminContext, administer, type Change, changesBetween, demandGrantable, notFound } from './change.js';
import { roleNamed } from './roles.js';

@InputType({ description: 'A new API key.' })
class CreateApiKeyInput {
  @Optional(() => ID, "The account that it will belong to. Default: the caller's.") accountId?: Maybe<string>;
  @Required(() => String, 'What it is for.') name!: string;
  @Required(() => String, "The name of a system role, or of one of that account's roles.") role!: string;
  @Optional(() => DateTimeScalar, 'When it stops working. Default: never.') expiresAt?: Maybe<Instant>;
}

@PlainType('The result of a change to an API key.')
class ApiKeyPayload {
  @Required(() => ApiKey, 'The key after the change.') apiKey!: ApiKey;
}

@PlainType('A new API key and its secret.')
class CreateApiKeyPayload {
  @Required(() => ApiKey, 'The key.') apiKey!: ApiKey;
  @Required(() => String, 'The secret. It is shown only once, because only its hash is stored.') secret!: string;
}

export async function createKey(
  sql: Sql,
  values: Pick<ApiKey, 'accountId' | 'name' | 'expiresAt'>,
  role: Role,
  secret: string,
): Promise<Change<CreateApiKeyPayload>> {
  const apiKey = await insertKey(sql, values, role, secret);
  const changes = changesBetween(undefined, { ...apiKey, role: role.name }, [
    'name',
    'role',
    'redactedKey',
    'expiresAt',
  ]);
  const metadata = { role: role.name };
  return { result: { apiKey, secret }, action: 'api_key.create', resourceId: keyIdOf(apiKey), changes, metadata };
}

export async function revokeKey(sql: Sql, before: ApiKey): Promise<Change<ApiKeyPayload>> {
  const { accountId, id } = before;
  const update = sql.statements.update(ApiKey, { accountId, id }, { revokedAt: before.revokedAt ?? now() });
  const apiKey = await onlyRow(sql, update);
  const changes = changesBetween(before, apiKey, ['revokedAt']);
  return { result: { apiKey }, action: 'api_key.revoke', resourceId: keyIdOf(apiKey), changes };
}

export async function liveAdminKeys(sql: Sql, accountId: number): Promise<ApiKey[]> {
  const { id } = await roleNamed(sql, accountId, 'admin');
  const keys = sql.statements.select(ApiKey, 'key').where(KEY_IS_LIVE);
  return sql.rows(keys.andWhere('key.accountId = :accountId AND key.roleId = :id', { accountId, id }));
}

@Resolver()
export class KeyMutations {
  @Mutation(() => CreateApiKeyPayload, { description: 'Creates an API key. Needs access:manage.' })
  @Needs('access:manage')
  async createApiKey(
    @Arg('input', () => CreateApiKeyInput, { description: 'The key.' }) input: CreateApiKeyInput,
    @Ctx() context: AdminContext,
  ): Promise<CreateApiKeyPayload> {
    const account = await context.accounts.target(context.caller, 'input.accountId', input.accountId);
    const { id: accountId } = demandOpen('input.accountId', account);
    const name = checkedName('input.name', input.name);
    const expiresAt = input.expiresAt ?? null;
    if (expiresAt !== null && expiresAt <= now()) throw badInput('input.expiresAt', `${expiresAt} is in the past`);
    return administer(context, accountId, async (sql) => {
      const role = await roleNamed(sql, accountId, input.role);
      demandGrantable(context.caller, role.permissions);
      return createKey(sql, { accountId, name, expiresAt }, role, newSecret(KEY_PREFIX));
    });
  }

  @Mutation(() => ApiKeyPayload, {
    description: 'Revokes a key, which also ends its sessions and subscriptions. Needs access:manage.',
  })
  @Needs('access:manage')
  async revokeApiKey(
    @Arg('id', () => ID, { description: 'The key.' }) id: string,
    @Ctx() context: AdminContext,
  ): Promise<ApiKeyPayload> {
    const { accountId, key: number } = API_KEY_ID.decode('id', id);
    const account = await context.accounts.within(context.caller, 'id', accountId);
    return administer(context, accountId, async (sql) => {
      const key = await findKey(sql, accountId, Number(number));
      if (!key) throw notFound('id', `API key ${id}`);
      // The account's head is locked, so the last two admin keys cannot revoke each other concurrently.
      const admins = account.kind === 'PLATFORM' ? await liveAdminKeys(sql, accountId) : [];
      const others = admins.filter((it) => it.id !== key.id);
      // A remaining key that expires would only postpone the lockout.
      if (others.length < admins.length && !others.some((it) => it.expiresAt === null)) {
        throw badInput(
          'id',
          "the platform's last admin key cannot be revoked; first create another that does not expire",
        );
      }
      return revokeKey(sql, key);
    });
  }
}
