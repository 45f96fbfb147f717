import { setTimeout as sleep } from 'node:timers/promises';
import type { FastifyInstance } from 'fastify';
import type { Services } from '../services.js';

const READY_WITHIN_MS = 2000;

export function healthRoutes(app: FastifyInstance, { writes, metrics }: Services): void {
  let probe: Promise<boolean> | undefined;

  /** Probes that overlap share one statement, so that this open route cannot use up the pool. */
  function databaseAnswers(): Promise<boolean> {
    probe ??= writes
      .rows({ text: 'SELECT WHERE NOT pg_is_in_recovery()' })
      .then((rows) => rows.length > 0)
      .catch(() => false)
      .finally(() => (probe = undefined));
    return Promise.race([probe, sleep(READY_WITHIN_MS, false, { ref: false })]);
  }

  app.get('/healthz', () => ({ status: 'ok' }));
  app.get('/readyz', async (_, reply) => {
    if (await databaseAnswers()) return { status: 'ok' };
    return reply.code(503).send({ status: 'unavailable', reason: 'The database does not answer, or is read-only.' });
  });
  app.get('/metrics', async (_, reply) => reply.type(metrics.registry.contentType).send(await metrics.text()));
}
