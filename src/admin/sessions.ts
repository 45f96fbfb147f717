import { Arg, Ctx, ID, InputType, Int, Mutation, Resolver } from 'type-graphql';
import { API_KEY_ID } from '../access/api-key.js';
import { isPerson } from '../access/person.js';
import { newSecret, SESSION_PREFIX } from '../access/secrets.js';
import { deleteOldSessions, Session, sessionHashOf, sessionPermissionsOf } from '../access/session.js';
import { onlyRow, type Sql } from '../database/database.js';
import { type Account, AccountRef } from '../directory/account.js';
import { demandOpen } from '../directory/accounts.js';
import { ActorInput } from '../directory/actor.js';
import type { Caller } from '../directory/caller.js';
import { Needs } from '../directory/permissions.js';
import { type Role, SYSTEM } from '../directory/role.js';
import { ApiError, badInput, inField } from '../graphql/errors.js';
import { type Maybe, Optional, PlainType, Required } from '../graphql/fields.js';
import { DateTimeScalar } from '../graphql/scalars.js';
import { LogFilter } from '../logs/filter-input.js';
import { conditionsOf } from '../logs/filter.js';
import { checkAccountRef, checkActor } from '../recording/check.js';
import { cleanJson } from '../values/clean.js';
import type { JsonObject } from '../values/json.js';
import { addMilliseconds, type Instant, now } from '../values/time.js';
import { type AdminContext, changeLog, changesBetween, demandGrantable } from './change.js';
import { roleNamed } from './roles.js';

const DEFAULT_TTL_SECONDS = 900;
const MAX_TTL_SECONDS = 86_400;

@InputType({ description: 'A new session.' })
class CreateSessionInput {
  @Optional(() => ID, "The account that it reads. Default: the caller's.") accountId?: Maybe<string>;
  @Optional(() => AccountRef, 'The customer that it reads, instead of accountId.') account?: Maybe<AccountRef>;
  @Optional(
    () => LogFilter,
    'Binds the session: by any route, it sees only the logs that match, and only their actors.',
  )
  filter?: Maybe<LogFilter>;
  @Optional(
    () => String,
    "The role whose read permissions it gets. With `account`, it is a role of the caller's own account, so that one " +
      'role serves every customer. Default: viewer.',
  )
  role?: Maybe<string>;
  @Optional(() => ActorInput, 'Who its reads are attributed to. Default: the key.') actor?: Maybe<ActorInput>;
  @Optional(() => Int, 'Its lifetime in seconds: 900 by default, 86,400 at most.') ttlSeconds?: Maybe<number>;
}

@PlainType('A new session.')
class CreateSessionPayload {
  @Required(() => String, 'The token, which is used like an API key. It is shown only once.') token!: string;
  @Required(() => DateTimeScalar, 'When it stops working.') expiresAt!: Instant;
  @Required(() => String, "A page that shows this session's logs. The token is in the fragment.") url!: string;
}

/** Finds a role in an account, and checks that the caller may give a session its read permissions. */
async function grantableRole(sql: Sql, caller: Caller, accountId: number, name: Maybe<string>): Promise<Role> {
  const role = await roleNamed(sql, accountId, name ?? 'viewer');
  demandGrantable(caller, sessionPermissionsOf(role));
  return role;
}

/** The account that a new session reads. */
async function accountOf(
  { caller, origin, accounts, recorder }: AdminContext,
  input: CreateSessionInput,
): Promise<Account> {
  if (!input.account)
    return demandOpen('input.accountId', await accounts.target(caller, 'input.accountId', input.accountId));
  if (input.accountId != null) throw badInput('input.account', 'cannot be combined with input.accountId');
  const ref = checkAccountRef(input.account, 'input.account');
  const named = await recorder.tenants.resolve({ caller, origin, account: caller.account }, 'input.account', [ref]);
  const tenant = named.get(ref.externalId) as Account | ApiError;
  if (tenant instanceof ApiError) throw tenant;
  return tenant;
}

/** Whether a value is, or contains at any depth, an empty list or object. */
function hasEmptyPart(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return Object.keys(value).length === 0 || Object.values(value).some(hasEmptyPart);
}

/**
 * Checks a session's filter. An empty part restricts nothing, so a backend that lacks a user's ID would otherwise show
 * that user everything.
 */
function checkedFilter(given: LogFilter): object {
  conditionsOf(given);
  const filter = inField('input.filter', () => cleanJson(given)) as JsonObject;
  const refusal = (field: string): ApiError => badInput(field, 'is empty, and so would match every log');
  if (Object.keys(filter).length === 0) throw refusal('input.filter');
  for (const [name, value] of Object.entries(filter)) {
    const isEmpty = value === null || (typeof value === 'string' ? !value.trim() : hasEmptyPart(value));
    if (isEmpty && name !== 'excludeActions') throw refusal(`input.filter.${name}`);
  }
  return filter;
}

/** A person cannot read under another name, and nobody else can read under a person's. */
function checkedActor(caller: Caller, given: ActorInput): ActorInput {
  if (caller.isPerson) throw badInput('input.actor', 'must be left out, because your sessions are attributed to you');
  const actor = { ...checkActor(given, 'input.actor'), type: given.type };
  if (isPerson(actor)) throw badInput('input.actor.externalId', 'is reserved for a person who signs in');
  return actor;
}

@Resolver()
export class SessionMutations {
  @Mutation(() => CreateSessionPayload, {
    description:
      'Creates a short-lived, read-only token for a browser. It ends when its key does. Needs sessions:create.',
  })
  @Needs('sessions:create')
  async createSession(
    @Arg('input', () => CreateSessionInput, { description: 'The session.' }) input: CreateSessionInput,
    @Ctx() context: AdminContext,
  ): Promise<CreateSessionPayload> {
    const { caller, origin, recorder, settings } = context;
    const filter = input.filter ? checkedFilter(input.filter) : null;
    const actor = input.actor ? checkedActor(caller, input.actor) : null;
    const ttl = input.ttlSeconds ?? DEFAULT_TTL_SECONDS;
    if (ttl < 1 || ttl > MAX_TTL_SECONDS) throw badInput('input.ttlSeconds', `must be from 1 to 86,400, and is ${ttl}`);
    // A customer's role is checked first, so that no tenant is provisioned for a session that is then refused.
    const sharedRole = input.account && (await grantableRole(context.sql, caller, caller.account.id, input.role));
    const { id: accountId } = await accountOf(context, input);
    const token = newSecret(SESSION_PREFIX);
    const expiresAt = addMilliseconds(now(), ttl * 1000);
    // Browsers send a fragment to no server, so the token stays out of access logs and referrers.
    const url = `${settings.publicUrl ?? origin.serverUrl}/viewer#token=${token}`;

    // This bypasses `administer`, which clears the caches: a new session makes nothing stale, and backends create many
    // sessions.
    return recorder.change(accountId, async (sql) => {
      const role = sharedRole ?? (await grantableRole(sql, caller, accountId, input.role));
      await deleteOldSessions(sql, accountId);
      const creator = caller.isPerson
        ? { parentAccountId: caller.account.id, parentId: caller.sessionId }
        : { keyAccountId: caller.account.id, keyId: Number(API_KEY_ID.decode('key', caller.keyId).key) };
      const secretHash = sessionHashOf(token, filter !== null || ![SYSTEM, accountId].includes(role.accountId));
      const values = { accountId, secretHash, roleAccountId: role.accountId, roleId: role.id };
      const { id } = await onlyRow(
        sql,
        sql.statements.insert(Session, { ...values, ...creator, actor, filter, expiresAt }),
      );
      const changes = changesBetween(undefined, { role: role.name, actor, filter, expiresAt }, [
        'role',
        'actor',
        'filter',
        'expiresAt',
      ]);
      const log = changeLog({ action: 'session.create', resourceId: String(id), changes });
      return { result: { token, expiresAt, url }, log: { caller, origin, ...log } };
    });
  }
}
