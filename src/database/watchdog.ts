import { setImmediate } from 'node:timers/promises';
import pg from 'pg';
import { sqlState } from './failure.js';

const SUSPECT_MS = 1500;
const PROBE_MS = 3000;

/**
 * A connection that has fallen silent looks like a slow query. So when a query takes long, this tries a new
 * connection, and if nothing answers there either, it ends all of the pool's connections. Their callers then learn
 * in seconds, and not at their own deadlines.
 */
export class Watchdog {
  private readonly clients = new Set<pg.PoolClient>();
  private readonly waits = new Set<{ since: number }>();
  private readonly timer = setInterval(() => void this.check(), SUSPECT_MS).unref();
  private probing = false;
  private heardAt = -Infinity;

  constructor(
    pool: pg.Pool,
    /** Each must answer. A pooler lets clients in by itself, even while the database behind it is away. */
    private readonly urls: readonly string[],
  ) {
    pool.on('connect', (client) => this.clients.add(client)).on('remove', (client) => this.clients.delete(client));
  }

  /** Notes a wait for the database, and returns what ends it. */
  waiting(): () => void {
    const wait = { since: performance.now() };
    this.waits.add(wait);
    return () => this.waits.delete(wait);
  }

  heard(): void {
    this.heardAt = performance.now();
  }

  heardWithin(milliseconds: number): boolean {
    return performance.now() - this.heardAt < milliseconds;
  }

  stop(): void {
    clearInterval(this.timer);
  }

  private async check(): Promise<void> {
    const before = performance.now() - SUSPECT_MS;
    if (this.probing || ![...this.waits].some(({ since }) => since < before)) return;
    this.probing = true;
    const suspects = [...this.clients];
    if ((await Promise.all(this.urls.map((url) => this.anythingAnswers(url)))).every(Boolean)) this.heard();
    // After a stall of this process, timers fire before the answers that have come meanwhile are read.
    else await setImmediate();
    if (!this.heardWithin(PROBE_MS)) for (const client of suspects) client.connection.stream.destroy();
    this.probing = false;
  }

  private async anythingAnswers(url: string): Promise<boolean> {
    const probe = new pg.Client({ connectionString: url, connectionTimeoutMillis: PROBE_MS }).on('error', () => {});
    let heard = false;
    // The first message is enough. A busy process may well be late in finishing the handshake.
    probe.connection.once('message', () => (heard = true));
    try {
      await probe.connect();
      void probe.end();
      return true;
    } catch (error) {
      return heard || sqlState(error) !== undefined;
    }
  }
}
