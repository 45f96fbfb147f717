import type { FastifyInstance, FastifyRequest } from 'fastify';
import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { builtFolder, pageHeaders, STRICT_POLICY } from './serving.js';

const PAGE = path.join(builtFolder('web'), 'console/not-found.html');
const HEADERS = { ...pageHeaders(STRICT_POLICY), 'cache-control': 'no-store' };

/**
 * Every browser asks for both of these types when it navigates. text/html alone is not enough, because some API clients,
 * such as Java's, ask for it by default. Sec-Fetch-Mode would be exact, but browsers omit it over plain HTTP.
 */
function isNavigation({ headers: { accept = '' } }: FastifyRequest): boolean {
  return accept.includes('text/html') && accept.includes('application/xhtml+xml');
}

/** Answers a browser's visit to an unknown path with a page. Any other client gets the API's JSON error. */
export function notFoundRoute(app: FastifyInstance): void {
  app.get('/*', async (request, reply) => {
    if (!isNavigation(request)) {
      reply.callNotFound();
      return reply;
    }
    const page = await readFile(PAGE);
    return reply.code(404).headers(HEADERS).type('text/html; charset=utf-8').send(page);
  });
}
