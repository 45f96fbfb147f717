import type { McpHttpHandler } from '@modelcontextprotocol/server';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { EXECUTOR } from '../execution/executor.js';
import type { Services } from '../execution/services.js';
import { ApiError, limitExceeded } from '../graphql/errors.js';
import { admit, disconnectSignal, originOf } from '../transport/http.js';
import { refusalOf } from './origins.js';
import type { Run } from './tools.js';

const MAX_REQUEST_BYTES = 64 * 1024;
// The protocol of March 2025 allows batches. Their answers are held in memory together.
const MAX_BATCH = 10;

function webRequestOf({ method, headers }: FastifyRequest, signal: AbortSignal): Request {
  const entries = Object.entries(headers).map(([name, value]): [string, string] => [name, String(value)]);
  return new Request('http://localhost/mcp', { method, headers: entries, signal });
}

/** MCP at /mcp. It keeps nothing between requests, so any instance can answer any of them. */
export function mcpRoutes(app: FastifyInstance, services: Services): void {
  const executor = services.get(EXECUTOR);
  // Most servers never get an MCP request, and so need not load the library.
  let handler: Promise<McpHttpHandler> | undefined;
  app.addHook('onClose', async () => (await handler)?.close());

  app.route({
    url: '/mcp',
    method: ['GET', 'POST', 'DELETE'],
    bodyLimit: MAX_REQUEST_BYTES,
    async onRequest(request) {
      const refusal = refusalOf(services.settings, request.headers);
      if (refusal) throw new ApiError('FORBIDDEN', refusal);
      await admit(services, request);
    },
    async handler(request, reply) {
      const { body: parsedBody, headers } = request;
      if (Array.isArray(parsedBody) && parsedBody.length > MAX_BATCH) {
        throw limitExceeded(`A batch can have at most ${MAX_BATCH} messages.`);
      }
      const caller = {
        authorization: headers.authorization,
        origin: originOf(request),
        signal: disconnectSignal(reply.raw),
      };
      const run: Run = (source, variables) => executor.run({ source, variables, ...caller });
      handler ??= import('./server.js').then(({ createHandler }) => createHandler(services));
      const authInfo = { token: '', clientId: '', scopes: [], extra: { run } };
      const response = await (await handler).fetch(webRequestOf(request, caller.signal), { parsedBody, authInfo });
      return reply
        .code(response.status)
        .headers({ ...Object.fromEntries(response.headers), 'cache-control': 'no-store' })
        .send(await response.text());
    },
  });
}
