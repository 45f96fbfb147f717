import { type HttpRequest, type HttpResponse, watchRequest } from './http.js';
import { type AuditOptions, Observer } from './observe.js';
import { causeOf } from './errors.js';
import type { Recorder } from './recorder.js';
import type { RouteInfo } from './request-log.js';
import { matchesTemplate, templateOf } from './route-templates.js';

interface Routing {
  baseUrl?: string;
  path?: string;
  params?: Record<string, unknown>;
  route?: { path?: unknown };
}

/** Calls `listener` whenever the request's property is assigned, and preserves any existing setter. */
function onAssign<Name extends keyof Routing>(
  request: Routing,
  name: Name,
  listener: (value: Routing[Name]) => void,
): void {
  const before = Object.getOwnPropertyDescriptor(request, name);
  let value = request[name];
  Object.defineProperty(request, name, {
    configurable: true,
    enumerable: true,
    get: () => value,
    set(next: Routing[Name]) {
      value = next;
      before?.set?.call(request, next);
      listener(next);
    },
  });
}

/** Picks a route's template. If the route has several paths, this takes the first that matches the request's path. */
function routeTemplate(given: unknown, path = ''): string {
  const templates = [given].flat(Infinity).map(String);
  return templates.find((template) => matchesTemplate(path, template)) ?? templates[0] ?? '';
}

/**
 * Rebuilds the full route template, which Express does not keep: `baseUrl` holds values instead of parameter names, and
 * both it and `params` are reset when an error leaves a router. They are therefore captured as Express assigns them.
 */
function trackRouting(request: Routing, guard: (work: () => void) => void): () => RouteInfo {
  const initialBase = request.baseUrl ?? '';
  const initialTemplate = templateOf(initialBase, request.params ?? {});
  const mounts = new Map([[initialBase, { template: initialTemplate, params: request.params }]]);
  let base = initialBase;
  let routed: RouteInfo & Pick<Routing, 'params'> = {};
  // These are tracked separately from the route, because a router can reject a request before any route matches.
  let mountParams = request.params;

  const onBaseUrl = (next = ''): void => {
    const parent = mounts.get(base);
    if (parent && next.length > base.length && next.startsWith(base)) {
      // With mergeParams, a router also sees its parents' parameters, so those are filtered out.
      const own = Object.entries(request.params ?? {}).filter(([name, value]) => parent.params?.[name] !== value);
      const template = parent.template + templateOf(next.slice(base.length), Object.fromEntries(own));
      mounts.set(next, { template, params: { ...parent.params, ...request.params } });
      mountParams = { ...mountParams, ...request.params };
    } else if (!mounts.has(next)) {
      // The request has left this middleware's mount path for an outer router, which it entered before tracking began.
      mounts.set(next, { template: initialTemplate.split('/', next.split('/').length).join('/'), params: {} });
    }
    base = next;
  };
  const onRoute = (route: Routing['route']): void => {
    if (route?.path === undefined) return;
    const mount = mounts.get(base);
    const [prefix, own] = [mount?.template ?? base, routeTemplate(route.path, request.path)];
    routed = { route: prefix && own === '/' ? prefix : prefix + own, params: { ...mount?.params, ...request.params } };
  };
  onRoute(request.route);
  onAssign(request, 'baseUrl', (next) => guard(() => onBaseUrl(next)));
  onAssign(request, 'route', (route) => guard(() => onRoute(route)));
  return () => ({ route: routed.route, params: { ...mountParams, ...routed.params } });
}

interface AuditMiddleware<Request, Response> {
  (request: Request, response: Response, next: () => void): void;
  /**
   * Gives a request's log the message of its error, and passes the error on. Express shows errors only to error
   * handlers, so add this one after your routes, and before your own.
   */
  errorHandler: (error: unknown, request: object, response: unknown, next: (error: unknown) => void) => void;
}

/**
 * Express middleware that records each POST, PUT, PATCH and DELETE. Add it before any middleware that can reject a
 * request.
 */
export function auditExpress<Request extends HttpRequest, Response extends HttpResponse>(
  recorder: Pick<Recorder, 'record'>,
  options: AuditOptions<Request, Response> = {},
): AuditMiddleware<Request, Response> {
  const observer = new Observer(recorder, options);
  const guard = (work: () => void): void => observer.guard('middleware', work);
  const seen = new WeakSet<Request>();
  const errors = new WeakMap<object, string>();

  function track(request: Request): () => RouteInfo {
    const routing = trackRouting(request as Routing, guard);
    return () => ({ ...routing(), errorMessage: errors.get(request) });
  }

  function middleware(request: Request, response: Response, next: () => void): void {
    if (!seen.has(request)) {
      seen.add(request);
      guard(() => watchRequest(observer, { request, response, raw: response }, () => track(request)));
    }
    next();
  }

  // Express recognises an error handler by its four parameters.
  function errorHandler(error: unknown, request: object, _response: unknown, next: (error: unknown) => void): void {
    errors.set(request, causeOf(error));
    next(error);
  }
  return Object.assign(middleware, { errorHandler });
}
