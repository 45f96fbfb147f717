import { causeOf } from './errors.js';
import type { Recorder } from './recorder.js';
import { type RouteInfo, shouldRecord } from './request-log.js';
import { parametersOf, withoutPatterns } from './route-templates.js';
import { type ExecutionContext, WebObserver, type WebOptions } from './web-requests.js';

interface Route {
  method: string;
  path: string;
}

/** The parts of Hono's context that are read here. */
interface HonoContext {
  req: { raw: Request; matchedRoutes?: Route[] };
  res: Response;
  error: Error | undefined;
  var: object;
  executionCtx: ExecutionContext;
}

export type HonoOptions<Context> = WebOptions<[Context, Response]> & {
  /** The function of this name from hono/route. From Hono 5 on, a request's route is unknown without it. */
  matchedRoutes?: ((context: Context) => Route[]) | undefined;
};

/**
 * Hono lists the matching middleware and handlers alike, in order, even those that the request never reached. The route is
 * the most specific of them, and the parameters of all are known, so that every secret is masked.
 */
function routeOf({ req }: HonoContext, routes = req.matchedRoutes ?? []): RouteInfo {
  const { pathname } = new URL(req.raw.url);
  const exact = routes.filter(({ path }) => !withoutPatterns(path).includes('*'));
  const route =
    exact.find(({ method }) => method !== 'ALL') ?? exact[0] ?? routes.findLast(({ method }) => method !== 'ALL');
  const params = [...routes, ...(route ? [route] : [])].flatMap(({ path }) =>
    Object.entries(parametersOf(pathname, path) ?? {}),
  );
  return { route: route && withoutPatterns(route.path), params: Object.fromEntries(params) };
}

function executionContextOf(context: HonoContext): ExecutionContext | undefined {
  try {
    return context.executionCtx;
  } catch {
    // Hono throws where the runtime has none, as on Node.
    return undefined;
  }
}

/**
 * Does as Hono middleware what `auditHandler` does, so that it knows the route and the callbacks receive Hono's context.
 * Add it before any middleware that can reject a request.
 */
export function auditHono<Context extends HonoContext>(
  recorder: Pick<Recorder, 'record'>,
  options: HonoOptions<Context> = {},
): (context: Context, next: () => Promise<void>) => Promise<void> {
  const observer = new WebObserver<[Context, Response]>(recorder, options);

  return async (context, next) => {
    if (!shouldRecord(context.req.raw.method, options)) return next();
    const finish = observer.start(context.req.raw);
    const record = (response: Response, error: unknown): Promise<void> =>
      finish(() => {
        const { user, jwtPayload } = context.var as Record<string, unknown>;
        return {
          response,
          routeInfo: {
            ...routeOf(context, options.matchedRoutes?.(context)),
            errorMessage: error === undefined ? undefined : causeOf(error),
          },
          parameters: [context, response],
          subject: { user: user ?? jwtPayload },
          executionContext: executionContextOf(context),
        };
      });
    try {
      await next();
    } catch (error) {
      // Hono turns an Error into a response itself, but not anything else that is thrown.
      await record(new Response(null, { status: 500 }), error);
      throw error;
    }
    await record(context.res, context.error);
  };
}
