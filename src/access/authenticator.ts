import { firstRow, type Sql } from '../database/database.js';
import type { Account } from '../directory/account.js';
import { findAccounts } from '../directory/accounts.js';
import { BriefCache } from '../directory/brief-cache.js';
import { type Caller, canAccess, may } from '../directory/caller.js';
import { effectivePermissions } from '../directory/role.js';
import { findRole } from '../directory/roles.js';
import { ApiError } from '../graphql/errors.js';
import { now } from '../values/time.js';
import { type ApiKey, findKey, findKeyBySecret, keyIdOf } from './api-key.js';
import { SESSION_PREFIX } from './secrets.js';
import { Session, sessionHashOf, sessionPermissionsOf } from './session.js';

export type FailureReason =
  'no_credentials' | 'malformed_header' | 'invalid_token' | 'expired_token' | 'invalid_session';

export class AuthenticationFailure extends ApiError {
  constructor(
    readonly reason: FailureReason,
    message: string,
    /** Set if the credential exists but is no longer valid. */
    readonly known?: { accountId: number; keyId: string },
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
  key: ApiKey;
  session?: Session;
  /** Undefined if the credential's role or account is no longer available to it. */
  caller?: Caller;
}

function failureOf({ key, session, caller }: Credential): [FailureReason, string] | undefined {
  const expired = key.expiresAt !== null && key.expiresAt <= now();
  if (!session) {
    if (key.revokedAt !== null) return ['invalid_token', 'The API key has been revoked.'];
    return expired ? ['expired_token', 'The API key has expired.'] : undefined;
  }
  if (session.expiresAt <= now()) return ['expired_token', 'The session has expired.'];
  if (expired || key.revokedAt !== null || !caller) {
    return ['invalid_session', 'The session has ended, because its key or its role is no longer valid.'];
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
      const accountId = credential.session?.accountId ?? credential.key.accountId;
      if (failure) throw new AuthenticationFailure(...failure, { accountId, keyId: keyIdOf(credential.key) });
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
    const key = await (session
      ? findKey(this.sql, session.keyAccountId, session.keyId)
      : findKeyBySecret(this.sql, secret));
    if (!key) return undefined;
    const keyCaller = await this.callerOfKey(key);
    return { key, session, caller: keyCaller && session ? await this.callerOfSession(session, keyCaller) : keyCaller };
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

  private async callerOfSession(session: Session, keyCaller: Caller): Promise<Caller | undefined> {
    const role = await findRole(this.sql, session.roleAccountId, session.roleId);
    const account = await this.openAccount(session.accountId);
    if (!role || !account || !canAccess(keyCaller, account)) return undefined;
    const granted = sessionPermissionsOf(role).filter((permission) => may(keyCaller, permission));
    return {
      account,
      role,
      permissions: new Set(granted),
      keyId: keyCaller.keyId,
      credentialId: `session ${session.accountId} ${session.id}`,
      isSession: true,
      // The key may belong to another account, so only its ID is shown.
      actor: session.actor ?? { type: 'API_KEY', externalId: keyCaller.keyId },
      boundFilter: session.filter ?? undefined,
    };
  }
}
