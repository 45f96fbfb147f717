import { causeOf } from './errors.js';
import type { Recorder } from './recorder.js';
import { type RouteInfo, shouldRecord } from './request-log.js';
import { isUnambiguous, parametersOf, templateOf, withoutPatterns } from './route-templates.js';
import { type ExecutionContext, WebObserver, type WebOptions } from './web-requests.js';

/** The callbacks receive the request, the response, and then the handler's other arguments. */
export type HandlerOptions<Input = Request, Rest extends unknown[] = []> = WebOptions<[Input, Response, ...Rest]> & {
  /**
   * The templates of the routes that the handler serves, such as /users/:id. They give a log its default action and
   * resource, and mark the secrets in its path. Without them, a route of Next.js is worked out from its parameters.
   */
  routes?: readonly string[] | undefined;
};

const has = <Name extends string>(value: unknown, name: Name): value is Record<Name, unknown> =>
  typeof value === 'object' && value !== null && name in value;

const isExecutionContext = (value: unknown): value is ExecutionContext =>
  has(value, 'waitUntil') && typeof value.waitUntil === 'function';

async function routeOf(request: Request, routes: readonly string[] | undefined, context: unknown): Promise<RouteInfo> {
  const { pathname } = new URL(request.url);
  // A fixed segment, as in /projects/import, goes before a parameter or a wildcard.
  const [route] = (routes ?? [])
    .filter((template) => parametersOf(pathname, template))
    .sort((first, second) => first.split(/[:*]/).length - second.split(/[:*]/).length);
  if (route) return { route: withoutPatterns(route), params: parametersOf(pathname, route) };
  if (!has(context, 'params')) return {};
  // Next.js has routed the request, and passes the route's parameters or a promise of them.
  const params = { ...((await context.params) as Record<string, unknown> | undefined) };
  return { route: isUnambiguous(pathname, params) ? templateOf(pathname, params) : undefined, params };
}

/** Some frameworks redirect or refuse by throwing: a Response, or in Next.js an error with the status in its digest. */
function responseTo(thrown: unknown): Response | undefined {
  if (thrown instanceof Response) return thrown;
  const status = has(thrown, 'digest') && /^NEXT_.*;([345]\d\d);?$/s.exec(String(thrown.digest))?.[1];
  return status ? new Response(null, { status: Number(status) }) : undefined;
}

/**
 * Wraps a function from Request to Response, such as a Next.js route handler, a worker's `fetch` or a Hono
 * application's. It records each POST, PUT, PATCH and DELETE, and passes the response or the error on.
 */
export function auditHandler<Input extends Request, Rest extends unknown[], Output extends Response>(
  recorder: Pick<Recorder, 'record'>,
  handler: (request: Input, ...rest: Rest) => Output | Promise<Output>,
  options: HandlerOptions<NoInfer<Input>, NoInfer<Rest>> = {},
): (request: Input, ...rest: Rest) => Promise<Output> {
  const observer = new WebObserver<[Input, Response, ...Rest]>(recorder, options);
  if (typeof handler !== 'function') throw new TypeError('auditgraph: the second argument must be a handler');

  return async (request, ...rest) => {
    if (!shouldRecord(request.method, options)) return handler(request, ...rest);
    const finish = observer.start(request);
    const record = (given: Response | undefined, errorMessage?: string): Promise<void> => {
      const response = given ?? new Response(null, { status: 500 });
      return finish(async () => ({
        response,
        routeInfo: { ...(await routeOf(request, options.routes, rest[0])), errorMessage },
        parameters: [request, response, ...rest],
        subject: request,
        executionContext: rest.find(isExecutionContext),
      }));
    };
    try {
      const response = await handler(request, ...rest);
      await record(response);
      return response;
    } catch (error) {
      const response = responseTo(error);
      await record(response, response ? undefined : causeOf(error));
      throw error;
    }
  };
}
