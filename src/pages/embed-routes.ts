import files from '@fastify/static';
import type { FastifyInstance } from 'fastify';
import type { Services } from '../execution/services.js';
import { builtFolder, pageHeaders, STRICT_POLICY } from './serving.js';

// Any origin may load these files. The viewer can then tell a page that its origin may not call the API.
const FILE_HEADERS = {
  'access-control-allow-origin': '*',
  'cross-origin-resource-policy': 'cross-origin',
  'cache-control': 'no-cache',
  vary: 'accept-encoding',
};
const FILES = ['viewer.js', 'viewer-page.js', 'viewer-page.css', 'auditgraph-client.tgz'];

/** What an application takes from this server: the client package, the viewer, and the viewer's own page. */
export async function embedRoutes(app: FastifyInstance, { settings }: Services): Promise<void> {
  await app.register(files, { root: builtFolder('embed'), serve: false, preCompressed: true, cacheControl: false });
  for (const name of FILES) app.get(`/${name}`, (_, reply) => reply.headers(FILE_HEADERS).sendFile(name));

  const headers = pageHeaders(STRICT_POLICY, settings.corsOrigins);
  app.get('/viewer', (_, reply) => reply.headers(headers).sendFile('viewer.html'));
}
