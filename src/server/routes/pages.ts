import type { FastifyInstance } from 'fastify';

/** The console at / and GraphiQL at /graphiql. */
export async function pageRoutes(_app: FastifyInstance): Promise<void> {}
