import pg from 'pg';
import { LOCK_SPACE } from '../database/migrate.js';

const LOCK_MS = 5000;

/**
 * Runs `work` unless another process has the lock, in which case the result is undefined. The lock lives in a
 * session, so `directUrl` must lead past any pooler. It only saves double work: `work` is safe without it.
 */
export async function exclusively<Result>(
  directUrl: string,
  lock: number,
  work: () => Promise<Result>,
): Promise<Result | undefined> {
  const client = new pg.Client({
    connectionString: directUrl,
    application_name: 'auditgraph job',
    keepAlive: true,
    connectionTimeoutMillis: LOCK_MS,
    query_timeout: LOCK_MS,
  });
  client.on('error', () => {});
  const ask = async (call: string): Promise<boolean> =>
    (await client.query(`SELECT WHERE ${call}($1, $2)`, [LOCK_SPACE, lock])).rowCount === 1;
  try {
    await client.connect();
    if (!(await ask('pg_try_advisory_lock'))) return undefined;
    // Closing would free it too, but only a moment after this has returned.
    return await work().finally(() => ask('pg_advisory_unlock').catch(() => {}));
  } finally {
    void client.end();
    // A silent peer never answers the goodbye.
    client.connection.stream.destroy();
  }
}

/** Runs `work` again and again, with a pause in between. Returns the function that stops it and waits for it. */
export function repeat(
  { pauseMs, firstPauseMs = pauseMs }: { pauseMs: number; firstPauseMs?: number },
  work: (signal: AbortSignal) => Promise<void>,
  onError: (error: unknown) => void,
): () => Promise<void> {
  const stopping = new AbortController();
  let running = Promise.resolve();
  let timer = setTimeout(run, firstPauseMs).unref();
  function run(): void {
    running = work(stopping.signal)
      .catch(onError)
      .then(() => {
        if (!stopping.signal.aborted) timer = setTimeout(run, pauseMs).unref();
      });
  }
  return () => {
    stopping.abort();
    clearTimeout(timer);
    return running;
  };
}
