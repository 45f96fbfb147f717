import type { FastifyInstance } from 'fastify';
import type { Services } from '../services.js';

/** POST /v1/logs and /v1/traces. `app` is a scope of its own, so body parsers and error handlers set here stay here. */
export function otlpRoutes(_app: FastifyInstance, _services: Services): void {}
