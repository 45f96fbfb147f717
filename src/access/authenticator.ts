import { firstRow, type Sql } from '../database/database.js';
import type { Account } from '../directory/account.js';
import { findAccounts } from '../directory/accounts.js';
import type { ActorInput } from '../directory/actor.js';
import { BriefCache } from '../directory/brief-cache.js';
import { type Caller, canAccess, may } from '../directory/caller.js';
import { effectivePermissions } from '../directory/role.js';
import { findRole } from '../directory/roles.js';
import { ApiError } from '../graphql/errors.js';
import { now } from '../values/time.js';
import { type ApiKey, findKey, findKeyBySecret, keyIdOf } from './api-key.js';
import { callerOfPerson } from './person.js';
import { SESSION_PREFIX } from './secrets.js';
import { Session, sessionHashOf, sessionIdOf, sessionPermissionsOf } from './session.js';
import { findSignInRule } from './sign-in-rule.js';

export type FailureReason =
  | 'no_credentials'
  | 'malformed_header'
  | 'invalid_token'
  | 'expired_token'
  | 'invalid_session'
  | 'sso_invalid_state'
  | 'sso_refused'
  | 'sso_no_rule'
  | 'sso_unavailable';

export class AuthenticationFailure extends ApiError {
  constructor(
    readonly reason: FailureReason,
    message: string,
    /** Set if the credential exists but is no longer valid. */
    readonly known?: { accountId: number; keyId: string },
    /** Set if the provider has said who tried to sign in. */
    readonly person?: ActorInput,
  ) {
    super('UNAUTHENTICATED', message);
  }
}

/** The secret in an Authorization header or connection parameter. */
export function bearerSecret(header: unknown): string {
  if (header === undefined || header === null || header === '') {
    throw new AuthenticationFailure('no_credentials', 'No credential was sent. Send "Authorization: Bearer <key>".');
  }
  const secret = typeof header === 'string' ? /^Bearer +(\S.*)$/i.exec(header.trim())?.[1] : undefined;
  if (secret === undefined) {
    throw new AuthenticationFailure('malformed_header', 'The credential must have the form "Bearer <key>".');
  }
  return secret;
}

interface Credential {
  /** The key, or the person's session, that this credential is or was created by. */
  source: ApiKey | Session;
  session?: Session;
  /** Undefined if the credential's role, account or sign-in rule is no longer available to it. */
  caller?: Caller;
}

const isKey = (source: ApiKey | Session): source is ApiKey => 'redactedKey' in source;

function failureOf({ source, session, caller }: Credential): [FailureReason, string] | undefined {
  const expired = source.expiresAt !== null && source.expiresAt <= now();
  const revoked = (isKey(source) ? source.revokedAt : source.signedOutAt) !== null;
  if (!session) {
    if (revoked) return ['invalid_token', 'The API key has been revoked.'];
    return expired ? ['expired_token', 'The API key has expired.'] : undefined;
  }
  if (session.signedOutAt !== null) return ['invalid_session', 'The session has been signed out.'];
  if (session.expiresAt <= now()) return ['expired_token', 'The session has expired.'];
  if (expired || revoked || !caller) {
    const basis = isKey(source) ? 'key' : source === session ? 'sign-in rule' : "creator's session";
    return ['invalid_session', `The session has ended, because its ${basis} or its role is no longer valid.`];
  }
  return undefined;
}

export class Authenticator {
  private readonly credentials = new BriefCache<string, Credential>((secret) => this.load(secret));

  constructor(private readonly sql: Sql) {}

  /**
   * Returns the caller that a secret identifies. Expiry is checked on every call. Everything else is cached for up to a
   * second.
   */
  async authenticate(secret: string): Promise<Caller> {
    const credential = await this.credentials.get(secret);
    if (credential) {
      const failure = failureOf(credential);
      if (failure) {
        const { source, session } = credential;
        const keyId = isKey(source) ? keyIdOf(source) : sessionIdOf(source);
        throw new AuthenticationFailure(...failure, { accountId: (session ?? source).accountId, keyId });
      }
      if (credential.caller) return credential.caller;
    }
    throw secret.startsWith(SESSION_PREFIX)
      ? new AuthenticationFailure('invalid_session', 'The session token is not valid.')
      : new AuthenticationFailure('invalid_token', 'The API key is not valid.');
  }

  /** Clears the cache, so that a change made through this instance takes effect immediately. */
  forget(): void {
    this.credentials.forget();
  }

  private async load(secret: string): Promise<Credential | undefined> {
    const session = secret.startsWith(SESSION_PREFIX) ? await this.findSession(secret) : undefined;
    const source = await (session ? this.sourceOf(session) : findKeyBySecret(this.sql, secret));
    if (!source) return undefined;
    const creator = await (isKey(source) ? this.callerOfKey(source) : this.callerOfSignIn(source));
    const isCreated = creator && session && session !== source;
    return { source, session, caller: isCreated ? await this.callerOfSession(session, creator) : creator };
  }

  private async sourceOf(session: Session): Promise<ApiKey | Session | undefined> {
    const { keyAccountId, keyId, parentAccountId, parentId } = session;
    if (keyAccountId !== null && keyId !== null) return findKey(this.sql, keyAccountId, keyId);
    if (parentId === null) return session;
    const parent = this.sql.statements.select(Session, 'session').where({ accountId: parentAccountId, id: parentId });
    return firstRow(this.sql, parent);
  }

  private findSession(secret: string): Promise<Session | undefined> {
    const [plain, restricted] = [sessionHashOf(secret, false), sessionHashOf(secret, true)];
    const query = this.sql.statements.select(Session, 'session');
    return firstRow(this.sql, query.where('session.secretHash IN (:plain, :restricted)', { plain, restricted }));
  }

  /** A closed account has no valid credential, even if one was created while it was being closed. */
  private async openAccount(id: number): Promise<Account | undefined> {
    return (await findAccounts(this.sql, [id])).find((account) => account.closedAt === null);
  }

  private async callerOfKey(key: ApiKey): Promise<Caller | undefined> {
    const role = await findRole(this.sql, key.roleAccountId, key.roleId);
    const account = await this.openAccount(key.accountId);
    if (!role || !account) return undefined;
    const keyId = keyIdOf(key);
    return {
      account,
      role,
      permissions: new Set(effectivePermissions(role)),
      keyId,
      credentialId: keyId,
      isSession: false,
      actor: { type: 'API_KEY', externalId: keyId, name: key.name, handle: key.redactedKey, role: role.name },
    };
  }

  private async callerOfSignIn(session: Session): Promise<Caller | undefined> {
    const { accountId, ruleId, actor } = session;
    if (ruleId === null || !actor || !(await findSignInRule(this.sql, accountId, ruleId))) return undefined;
    const role = await findRole(this.sql, session.roleAccountId, session.roleId);
    const account = await this.openAccount(accountId);
    return role && account && callerOfPerson(session, actor, account, role);
  }

  private async callerOfSession(session: Session, creator: Caller): Promise<Caller | undefined> {
    const role = await findRole(this.sql, session.roleAccountId, session.roleId);
    const account = await this.openAccount(session.accountId);
    if (!role || !account || !canAccess(creator, account)) return undefined;
    const granted = sessionPermissionsOf(role).filter((permission) => may(creator, permission));
    // A key may belong to another account, so only its ID is shown.
    const creatorActor: ActorInput = creator.isPerson
      ? { ...creator.actor, role: role.name }
      : { type: 'API_KEY', externalId: creator.keyId };
    return {
      account,
      role,
      permissions: new Set(granted),
      keyId: creator.keyId,
      credentialId: `session ${session.accountId} ${session.id}`,
      isSession: true,
      sessionId: session.id,
      actor: session.actor ?? creatorActor,
      boundFilter: session.filter ?? undefined,
    };
  }
}
