import files from '@fastify/static';
import type { FastifyInstance } from 'fastify';
import path from 'node:path';
import { notFoundRoute } from './not-found.js';
import { builtFolder, pageHeaders, STRICT_POLICY } from './serving.js';

const WEB = builtFolder('web');

const PAGES = [
  {
    file: 'console/index.html',
    urls: [
      '/',
      // A named parameter may have only 100 characters, and an actor's ID can be longer.
      '/actors/*',
      '/resource',
      '/usage',
      '/internal-audit',
      '/alerts',
      '/alerts/rules',
      '/destinations',
      '/settings',
      '/settings/:section',
      '/sso/callback',
    ],
    policy: STRICT_POLICY,
  },
  {
    file: 'explorer/index.html',
    urls: ['/graphiql'],
    // The editor writes its own style elements, and its fonts and icons are inside its style sheet.
    policy: ["style-src 'self' 'unsafe-inline'", "img-src 'self' data:", "font-src 'self' data:", "worker-src 'self'"],
  },
];

/** The console at / and GraphiQL at /graphiql. */
export async function pageRoutes(app: FastifyInstance): Promise<void> {
  // An asset's name holds the hash of its content, so it never changes.
  await app.register(files, {
    root: path.join(WEB, 'assets'),
    prefix: '/assets/',
    wildcard: false,
    index: false,
    preCompressed: true,
    globIgnore: ['*.gz'],
    setHeaders: (response) => void response.setHeader('vary', 'accept-encoding'),
    immutable: true,
    maxAge: '1y',
  });

  for (const { file, urls, policy } of PAGES) {
    const headers = pageHeaders(policy);
    for (const url of urls)
      app.get(url, (_, reply) => reply.headers(headers).sendFile(file, WEB, { cacheControl: false }));
  }
  notFoundRoute(app);
}
