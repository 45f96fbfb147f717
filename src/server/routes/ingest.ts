import type { FastifyInstance } from 'fastify';
import type { Services } from '../services.js';

/** POST /ingest, /v1/logs and /v1/traces. `app` is a scope of its own, so body parsers set here stay here. */
export function ingestRoutes(_app: FastifyInstance, _services: Services): void {}
