import { LRUCache } from 'lru-cache';
import type { Logger } from 'pino';
import { AuthenticationFailure, type Authenticator, bearerSecret } from '../access/authenticator.js';
import { formatCount } from '../config/limits.js';
import type { Caller, Origin } from '../directory/caller.js';
import { ApiError, toApiError } from '../graphql/errors.js';
import type { FailedLogins } from '../recording/failed-logins.js';
import type { Recorder } from '../recording/recorder.js';
import { refusalLog } from '../recording/service-log.js';

/** A request that has been let in. */
export interface Admission {
  caller: Caller;
  origin: Origin;
  /** The same credential, checked again. For work that lasts. */
  authenticate: () => Promise<Caller>;
}

/** What every transport passes: authentication and the rate limit on the way in, the auditing of errors on the way out. */
export class Gate {
  private readonly allowances = new LRUCache<string, { left: number; at: number }>({ max: 50_000 });

  constructor(
    private readonly authenticator: Authenticator,
    private readonly failedLogins: FailedLogins,
    private readonly recorder: Recorder,
    private readonly logger: Logger,
    private readonly requestsPerSecond: number,
  ) {}

  /** `authorization` is the header's value. With `sessionsOnly`, an API key is refused. */
  async admit(authorization: unknown, origin: Origin, { sessionsOnly = false } = {}): Promise<Admission> {
    try {
      const secret = bearerSecret(authorization);
      const caller = await this.authenticator.authenticate(secret);
      if (sessionsOnly && !caller.isSession) {
        const known = { accountId: caller.account.id, keyId: caller.keyId };
        throw new AuthenticationFailure(
          'invalid_session',
          'Only a session token may stand in a URL, never a key.',
          known,
        );
      }
      this.spend(caller.credentialId);
      return { caller, origin, authenticate: () => this.authenticator.authenticate(secret) };
    } catch (error) {
      if (error instanceof AuthenticationFailure) await this.failedLogins.note(error, origin);
      throw error;
    }
  }

  /** What the caller is told of an error. The details of one that is not the caller's fault go to the process log. */
  explain(error: unknown, { requestId }: Origin): ApiError {
    const told = toApiError(error);
    if (told.code === 'INTERNAL_SERVER_ERROR') this.logger.error({ err: error, requestId }, 'A request failed');
    if (told.code === 'UNAVAILABLE') this.logger.warn({ err: error, requestId }, 'The database was unavailable');
    return told;
  }

  /** Leaves one log for all that was refused in one request. */
  async auditRefusals({ caller, origin }: Admission, attempted: string, errors: readonly unknown[]): Promise<void> {
    const reasons = new Set(
      errors.flatMap((it) => (it instanceof ApiError && it.code === 'FORBIDDEN' ? it.message : [])),
    );
    if (reasons.size > 0) await this.recorder.audit(refusalLog(caller, origin, attempted, [...reasons].join(' ')));
  }

  /** A bucket that holds one second of requests. */
  private spend(credentialId: string): void {
    const rate = this.requestsPerSecond;
    const at = performance.now();
    const before = this.allowances.get(credentialId) ?? { left: rate, at };
    const left = Math.min(rate, before.left + ((at - before.at) / 1000) * rate);
    if (left < 1) throw new ApiError('RATE_LIMITED', `A credential can make ${formatCount(rate)} requests a second.`);
    this.allowances.set(credentialId, { left: left - 1, at });
  }
}
