import type { AuthenticationFailure } from '../access/authenticator.js';
import type { Origin } from '../directory/caller.js';
import type { Job } from '../jobs/job.js';
import { type Instant, now } from '../values/time.js';
import type { Recorder } from './recorder.js';
import type { ServiceLog } from './service-log.js';

const WINDOW_MS = 10_000;
// Past this many addresses in a window, further ones are counted together.
const MAX_SOURCES = 100;

interface FailureCount {
  log: ServiceLog;
  count: number;
  first?: Instant;
  last?: Instant;
}

/**
 * Logs failed authentication. The first failure from a source is stored at once. Those that follow are counted, and
 * stored as one log for each window, so that a flood cannot fill the database.
 */
export class FailedLogins {
  private readonly counts = new Map<string, FailureCount>();

  constructor(
    private readonly recorder: Recorder,
    private readonly platformId: number,
    private readonly onError: (error: unknown) => void,
  ) {}

  async note({ reason, message, known, person }: AuthenticationFailure, origin: Origin): Promise<void> {
    // One key can create sessions for many accounts, and each account must see its own failures.
    const cause = `${reason} ${known?.accountId} ${known?.keyId}`;
    const source = `${cause} ${origin.ipAddress} ${person?.externalId}`;
    const tooManySources = this.counts.size >= MAX_SOURCES && !this.counts.has(source);
    const key = tooManySources ? cause : source;
    const log: ServiceLog = {
      accountId: known?.accountId ?? this.platformId,
      origin: tooManySources ? { requestId: origin.requestId } : origin,
      ...(person && !tooManySources && { actor: person }),
      event: 'security',
      action: `security.auth.${reason}`,
      outcomeCode: reason,
      tokenId: known?.keyId,
      authorization: { decision: 'FORBID', reason: message },
    };
    const seen = this.counts.get(key);
    const failures = seen ?? { log, count: 0 };
    this.counts.set(key, failures);
    failures.count++;
    failures.last = now();
    failures.first ??= failures.last;
    if (!seen) await this.store(failures).catch(this.onError);
  }

  /** Stores the failures that have been counted. */
  async flush(): Promise<void> {
    for (const [key, failures] of this.counts) if (failures.count === 0) this.counts.delete(key);
    const results = await Promise.allSettled([...this.counts.values()].map((failures) => this.store(failures)));
    for (const result of results) if (result.status === 'rejected') throw result.reason;
  }

  /** The job that ends each window. */
  job(): Job {
    const flush = (): Promise<void> => this.flush();
    return { name: 'failed_logins', intervalMs: WINDOW_MS, onEveryInstance: true, run: flush, atShutdown: flush };
  }

  private async store(failures: FailureCount): Promise<void> {
    const { log, count, first, last } = failures;
    failures.count = 0;
    failures.first = undefined;
    try {
      await this.recorder.audit({ ...log, occurredAt: first, metadata: { count, lastAt: last } });
    } catch (error) {
      // These failures are stored with the next window.
      failures.count += count;
      failures.first = first;
      throw error;
    }
  }
}
