import { type HasHeaders, type HttpRequest, type HttpResponse, watchRequest } from './http.js';
import { type AuditOptions, Observer } from './observe.js';
import { causeOf } from './errors.js';
import type { Recorder } from './recorder.js';

interface FastifyRequest extends HttpRequest {
  params: unknown;
  routeOptions: { url?: string | undefined };
}

interface FastifyReply extends HasHeaders {
  raw: HttpResponse;
  statusCode: number;
  elapsedTime: number;
}

interface Hooks<Request, Reply> {
  addHook(name: 'onRequest', hook: (request: Request, reply: Reply, done: () => void) => void): unknown;
  addHook(
    name: 'onError' | 'onSend',
    hook: (request: Request, reply: Reply, value: unknown, done: () => void) => void,
  ): unknown;
}

/** A Fastify plugin that records each POST, PUT, PATCH and DELETE: `app.register(auditFastify(recorder))`. */
export function auditFastify<Request extends FastifyRequest, Reply extends FastifyReply>(
  recorder: Pick<Recorder, 'record'>,
  options: AuditOptions<Request, Reply> = {},
): (app: object, options: unknown, done: () => void) => void {
  const observer = new Observer(recorder, options);
  const seen = new WeakSet<Request>();
  const errors = new WeakMap<Request, string>();

  function watch(request: Request, reply: Reply): void {
    if (seen.has(request)) return;
    seen.add(request);
    observer.guard('middleware', () => {
      const exchange = { request, response: reply, raw: reply.raw, elapsedMs: reply.elapsedTime };
      watchRequest(observer, exchange, () => () => ({
        route: request.routeOptions.url,
        params: request.params,
        errorMessage: errors.get(request),
      }));
    });
  }

  function plugin(app: object, _: unknown, done: () => void): void {
    const hooks = app as Hooks<Request, Reply>;
    hooks.addHook('onRequest', (request, reply, next) => {
      watch(request, reply);
      next();
    });
    hooks.addHook('onError', (request, _reply, error, next) => {
      errors.set(request, causeOf(error));
      next();
    });
    // If an earlier onRequest hook rejects the request, the hook above never runs, so this one records it.
    hooks.addHook('onSend', (request, reply, _body, next) => {
      watch(request, reply);
      next();
    });
    done();
  }
  // Without skip-override, the hooks would reach only routes inside this plugin.
  return Object.assign(plugin, {
    [Symbol.for('skip-override')]: true,
    [Symbol.for('fastify.display-name')]: 'auditgraph',
  });
}
