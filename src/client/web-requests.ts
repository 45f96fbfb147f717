// Records a request that was served with the web's Request and Response.
import { type AuditOptions, Observer } from './observe.js';
import type { Recorder } from './recorder.js';
import { requestLog, type RouteInfo } from './request-log.js';

const CALLBACKS = ['skip', 'account', 'actor', 'action', 'details'] as const;
type CallbackName = (typeof CALLBACKS)[number];
type ResultOf<Name extends CallbackName> = ReturnType<NonNullable<AuditOptions<never, never>[Name]>>;

/** The options of the other middleware. Here the callbacks may be async, and the response waits for them. */
export type WebOptions<Parameters extends unknown[]> = Pick<AuditOptions<never, never>, 'reads'> & {
  [Name in CallbackName]?: ((...parameters: Parameters) => ResultOf<Name> | Promise<ResultOf<Name>>) | undefined;
} & {
  /**
   * Keeps a serverless function alive until its log is sent, as `after` does in Next.js. A worker's execution context is
   * found without this.
   */
  waitUntil?: ((sending: Promise<void>) => unknown) | undefined;
};

export interface ExecutionContext {
  waitUntil(work: Promise<unknown>): unknown;
}

/** What is known once the handler has returned. */
interface Served<Parameters> {
  response: Response;
  routeInfo: RouteInfo;
  /** The arguments for the callbacks. */
  parameters: Parameters;
  /** An object whose `user` is the default actor. */
  subject: object;
  executionContext: ExecutionContext | undefined;
}

/** Runs an async callback, and returns a function that gives its result or throws its error. */
async function settled(run: () => unknown): Promise<() => unknown> {
  try {
    const value = await run();
    return () => value;
  } catch (error) {
    return () => {
      throw error;
    };
  }
}

export class WebObserver<Parameters extends unknown[]> {
  private readonly observer: Observer<object, undefined>;

  constructor(
    recorder: Pick<Recorder, 'record'>,
    private readonly options: WebOptions<Parameters>,
  ) {
    this.observer = new Observer(recorder, {});
  }

  /** Starts timing a request. The function that is returned records it, and never rejects. */
  start(request: Request): (describe: () => Served<Parameters> | Promise<Served<Parameters>>) => Promise<void> {
    const [startedAt, started] = [Date.now(), performance.now()];
    return async (describe) => {
      const durationMs = performance.now() - started;
      const work = async (): Promise<void> => this.record(request, await describe(), { startedAt, durationMs });
      this.observer.guard('middleware', await settled(work));
    };
  }

  private async record(
    request: Request,
    { response, routeInfo, parameters, subject, executionContext }: Served<Parameters>,
    timing: { startedAt: number; durationMs: number },
  ): Promise<void> {
    const { observer, options } = this;
    const { host, pathname, search } = new URL(request.url);
    const log = requestLog({
      ...routeInfo,
      ...timing,
      method: request.method,
      url: pathname + search,
      host,
      requestHeader: (name) => request.headers.get(name),
      responseHeader: (name) => response.headers.get(name),
      statusCode: response.status,
      aborted: request.signal.aborted,
      answered: true,
    });
    if (!log) return;

    const callbacks: Record<string, () => unknown> = {};
    for (const name of CALLBACKS) {
      const callback = options[name];
      if (!callback) continue;
      callbacks[name] = await settled(() => callback(...parameters));
      if (name === 'skip' && observer.guard(name, callbacks[name])) return;
    }
    const described = observer.describe(log, subject, undefined, { ...callbacks, skip: undefined });
    if (!described) return;
    observer.enqueue(described);
    const waitUntil = options.waitUntil ?? executionContext?.waitUntil.bind(executionContext);
    observer.guard('waitUntil', () => waitUntil?.(observer.flush()));
  }
}
