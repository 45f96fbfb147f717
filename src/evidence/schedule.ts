import type { Logger } from 'pino';
import { Counter, Gauge, type Registry } from 'prom-client';
import { LOCKS } from '../database/migrate.js';
import type { Checkpoints } from './checkpoints.js';
import { exclusively, repeat } from './job.js';
import { keepRefusal, Refusal } from './refusal.js';

export interface JobServices {
  directUrl: string;
  logger: Logger;
  metrics: { registry: Registry };
}

/** The two metrics by which a job is watched. */
export function jobMetrics(registry: Registry, job: string): { failures: Counter; succeeded: Gauge } {
  const registers = [registry];
  return {
    failures: new Counter({ name: `auditgraph_${job}_failures_total`, help: `Failures of the ${job} job.`, registers }),
    succeeded: new Gauge({
      name: `auditgraph_${job}_last_success_timestamp_seconds`,
      help: `When this instance last ran the ${job} job without a failure.`,
      registers,
    }),
  };
}

/** Signs each log that has grown, again and again. Returns the function that stops it. */
export function scheduleCheckpoints(
  { directUrl, logger, metrics }: JobServices,
  checkpoints: Checkpoints,
  intervalMs: number,
): () => Promise<void> {
  const registers = [metrics.registry];
  const { failures, succeeded } = jobMetrics(metrics.registry, 'checkpoint');
  const signed = new Counter({
    name: 'auditgraph_checkpoints_total',
    help: 'Checkpoints that were signed.',
    registers,
  });
  const canSign = new Gauge({
    name: 'auditgraph_signing_key_ok',
    help: "1 if this instance has the log's key.",
    registers,
  });
  checkpoints.on('signed', () => signed.inc());
  const { refusal } = checkpoints.keyring;
  canSign.set(refusal ? 0 : 1);
  if (refusal) {
    logger.warn(refusal.message);
    return () => Promise.resolve();
  }

  async function signAll(signal: AbortSignal): Promise<void> {
    let refused = false;
    for (const accountId of await checkpoints.behind()) {
      if (signal.aborted) return;
      const result = await checkpoints.covering(accountId, Infinity, undefined, signal).catch(keepRefusal);
      if (!(result instanceof Refusal)) continue;
      refused = true;
      failures.inc();
      logger.error(result.message);
    }
    if (!refused) succeeded.setToCurrentTime();
  }

  function save(): void {
    try {
      checkpoints.seen.save();
    } catch (err) {
      logger.warn({ err }, 'The last checkpoints cannot be kept in the data directory');
    }
  }

  const stop = repeat(
    { pauseMs: intervalMs },
    (signal) => exclusively(directUrl, LOCKS.checkpoints, () => signAll(signal)).finally(save),
    (err) => {
      failures.inc();
      logger.warn({ err }, 'Checkpoints were not made, and will be tried again');
    },
  );
  return () => stop().then(save);
}
