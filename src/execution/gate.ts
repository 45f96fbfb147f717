import ipaddr from 'ipaddr.js';
import type { Logger } from 'pino';
import { AuthenticationFailure, type Authenticator, bearerSecret } from '../access/authenticator.js';
import { formatCount } from '../config/limits.js';
import type { Settings } from '../config/settings.js';
import { Cancelled } from '../database/failure.js';
import type { Caller, Origin } from '../directory/caller.js';
import { ApiError, throwRetryable, toApiError } from '../graphql/errors.js';
import type { FailedLogins } from '../recording/failed-logins.js';
import type { Recorder } from '../recording/recorder.js';
import { refusalLog } from '../recording/service-log.js';
import { TokenBuckets } from './token-buckets.js';

/** A request that has passed authentication and the rate limit. */
export interface Admission {
  caller: Caller;
  origin: Origin;
  /** Checks the same credential again. Long-running work uses this to notice that it was revoked or has expired. */
  authenticate: () => Promise<Caller>;
}

/** The account or address whose allowance a request is charged to. */
export interface Payer {
  key: string;
  /** Set if the request has no valid credential. */
  anonymous?: { failure: AuthenticationFailure; origin: Origin };
}

export const accountPayer = (caller: Caller): Payer => ({ key: `account ${caller.account.id}` });

/** Returns an IPv4 address, or the /64 prefix of an IPv6 address, since one machine commonly has a whole /64. */
function networkOf({ ipAddress = '' }: Origin): string {
  if (!ipaddr.isValid(ipAddress)) return ipAddress;
  const address = ipaddr.process(ipAddress);
  return address instanceof ipaddr.IPv6 ? address.parts.slice(0, 4).join(':') : address.toString();
}

/** The checks that all transports share: authentication and rate limits for requests, and auditing for errors. */
export class Gate {
  private readonly byCredential: TokenBuckets;
  private readonly byAddress: TokenBuckets;
  /** Milliseconds of the event loop, which all callers share. A payer gets a burst of 1 s, then 100 ms per second. */
  private readonly processorTime = new TokenBuckets(100, 1000);

  constructor(
    private readonly authenticator: Authenticator,
    private readonly failedLogins: FailedLogins,
    private readonly recorder: Recorder,
    private readonly logger: Logger,
    rates: Pick<Settings, 'requestsPerSecond' | 'anonymousRequestsPerSecond'>,
  ) {
    this.byCredential = new TokenBuckets(rates.requestsPerSecond);
    this.byAddress = new TokenBuckets(rates.anonymousRequestsPerSecond);
  }

  /** `authorization` is the header's value. With `sessionsOnly`, only a read-only session is admitted. */
  async admit(authorization: unknown, origin: Origin, { sessionsOnly = false } = {}): Promise<Admission> {
    try {
      const secret = bearerSecret(authorization);
      const caller = await this.authenticator.authenticate(secret);
      if (sessionsOnly && (!caller.isSession || caller.isPerson)) {
        const known = { accountId: caller.account.id, keyId: caller.keyId };
        throw new AuthenticationFailure(
          'invalid_session',
          caller.isPerson
            ? 'The token of a person who has signed in may not stand in a URL.'
            : 'Only a session token may stand in a URL, never a key.',
          known,
        );
      }
      this.enforceRateLimit(caller.credentialId);
      return { caller, origin, authenticate: () => this.authenticator.authenticate(secret) };
    } catch (error) {
      if (error instanceof AuthenticationFailure) await this.failedLogins.note(error, origin);
      return throwRetryable(error);
    }
  }

  /**
   * Determines who is charged for validation and introspection, which come before authentication or need none. Without
   * a valid credential the address is charged, and the request counts towards that address's rate limit.
   */
  async identify(authorization: unknown, origin: Origin): Promise<Payer> {
    try {
      return accountPayer(await this.authenticator.authenticate(bearerSecret(authorization)));
    } catch (error) {
      if (!(error instanceof AuthenticationFailure)) return throwRetryable(error);
      const payer = { key: `address ${networkOf(origin)}`, anonymous: { failure: error, origin } };
      return this.byAddress.take(payer.key) ? payer : this.refuse(payer);
    }
  }

  /**
   * Runs synchronous work and charges its time to the payer. Throws instead if the payer has used up its CPU time. The
   * first `freeMs` are not charged.
   */
  async metered<Result>(payer: Payer, work: () => Result, freeMs = 0): Promise<Awaited<Result>> {
    if (!this.processorTime.has(payer.key)) return this.refuse(payer);
    const started = performance.now();
    let result: Result;
    try {
      result = work();
    } finally {
      this.charge(payer, Math.max(0, performance.now() - started - freeMs));
    }
    return await result;
  }

  charge(payer: Payer, milliseconds: number): void {
    this.processorTime.charge(payer.key, milliseconds);
  }

  /** Returns the error that the client sees. If the client did not cause it, the details go to the process log. */
  toClientError(error: unknown, { requestId }: Origin): ApiError {
    const clientError = toApiError(error);
    if (clientError.code === 'INTERNAL_SERVER_ERROR') this.logger.error({ err: error, requestId }, 'A request failed');
    if (clientError.code === 'UNAVAILABLE' && !(error instanceof Cancelled))
      this.logger.warn({ err: error, requestId }, 'The database was unavailable');
    return clientError;
  }

  /** Records one log for all the FORBIDDEN errors of a request. */
  async auditRefusals({ caller, origin }: Admission, attempted: string, errors: readonly unknown[]): Promise<void> {
    const reasons = new Set(
      errors.flatMap((it) => (it instanceof ApiError && it.code === 'FORBIDDEN' ? it.message : [])),
    );
    if (reasons.size > 0) await this.recorder.audit(refusalLog(caller, origin, attempted, [...reasons].join(' ')));
  }

  private async refuse({ anonymous }: Payer): Promise<never> {
    if (!anonymous)
      throw new ApiError(
        'RATE_LIMITED',
        'This account has sent too many introspection queries, or new queries that are costly to validate.',
      );
    if (anonymous.failure.reason === 'no_credentials') {
      throw new ApiError('RATE_LIMITED', 'This address has sent too many requests without a credential.');
    }
    // This error reveals that the credential is invalid, so it is logged like any other failed login.
    await this.failedLogins.note(anonymous.failure, anonymous.origin);
    throw anonymous.failure;
  }

  private enforceRateLimit(credentialId: string): void {
    if (this.byCredential.take(credentialId)) return;
    throw new ApiError(
      'RATE_LIMITED',
      `A credential can make ${formatCount(this.byCredential.perSecond)} requests a second.`,
    );
  }
}
