import type { ActorInput, LogInput } from './generated/types.js';
import { causeOf, Problems } from './problems.js';
import { BatchingRecorder, type Recorder } from './recorder.js';

type Nothing = null | undefined;

/** The options of each middleware. The callbacks run once the response has ended, and must not be async. */
export interface AuditOptions<Request, Response> {
  /** Also record reads: GET and HEAD requests, or GraphQL queries. Default: false. */
  reads?: boolean | undefined;
  /** True leaves this one out. */
  skip?: ((request: Request, response: Response) => boolean | Nothing) | undefined;
  /** Who acted. Default: from `user` on the request or the GraphQL context. */
  actor?: ((request: Request, response: Response) => ActorInput | Nothing) | undefined;
  /** The action, where the default does not suit. */
  action?: ((request: Request, response: Response) => string | Nothing) | undefined;
  /** More fields, or other values for them. `http` and `metadata` are merged into the defaults. */
  details?: ((request: Request, response: Response) => Partial<LogInput> | Nothing) | undefined;
}

const SHORT = 1024;
export const LONG = 16 * 1024;

/**
 * A value as text that the server takes, cut to `maxBytes` with an ellipsis. Callers choose their own headers and
 * paths, and must not be able to get their request's log rejected with a long one.
 */
export function clip(value: unknown, maxBytes = SHORT): string | undefined {
  const given = typeof value === 'number' || typeof value === 'bigint' ? String(value) : value;
  if (typeof given !== 'string' || !/\S/.test(given)) return undefined;
  if (given.length * 3 <= maxBytes) return given;
  // The server stores NUL as U+FFFD, which takes three bytes. So may a character that is cut in two.
  const bytes = Buffer.from(given.replaceAll('\0', '\uFFFD'));
  return bytes.length <= maxBytes ? given : `${bytes.toString('utf8', 0, maxBytes - 6)}…`;
}

/** The fields of a log that request headers give. */
export function fromHeaders(header: (name: string) => unknown): Pick<LogInput, 'requestId' | 'traceId' | 'userAgent'> {
  return {
    requestId: clip(header('x-request-id')),
    traceId: /^[\da-f]{2}-(?!0{32})([\da-f]{32})-/.exec(clip(header('traceparent')) ?? '')?.[1],
    userAgent: clip(header('user-agent'), LONG),
  };
}

const ACTOR_TYPES: readonly unknown[] = ['USER', 'API_KEY', 'SERVICE', 'AGENT', 'GROUP', 'WEBHOOK'];

/** Databases have ID classes of their own. An actor must not go missing over one without a word. */
function idText(id: unknown): string | undefined {
  if (typeof id !== 'object' || id === null) return clip(id);
  const text = (id as { toString?(): unknown }).toString?.();
  if (typeof text === 'string' && !text.startsWith('[object ')) return clip(text);
  throw new TypeError('externalId must be a string, a number, or an object with a toString of its own');
}

function actorOf(given: Partial<Record<keyof ActorInput, unknown>> | Nothing): ActorInput | undefined {
  const externalId = idText(given?.externalId);
  if (!given || externalId === undefined) return undefined;
  if (given.type != null && !ACTOR_TYPES.includes(given.type)) {
    throw new TypeError(`type must be one of ${ACTOR_TYPES.join(', ')}`);
  }
  const type = (given.type ?? undefined) as ActorInput['type'];
  const [name, handle, role] = [given.name, given.handle, given.role].map((it) => clip(it));
  return { externalId, type, name, handle, role, avatarUrl: clip(given.avatarUrl, LONG) };
}

/** Passport, @fastify/jwt and most hand-written checks leave the caller in `user`. */
function defaultActor(request: unknown): ActorInput | undefined {
  const user = (request as { user?: Record<string, unknown> } | Nothing)?.user;
  if (!user) return undefined;
  const { id, sub, name, email, username, role } = user;
  return actorOf({ externalId: id ?? sub, name, handle: email ?? username, role });
}

const defined = <Fields extends object>(fields: Fields | Nothing): Partial<Fields> =>
  Object.fromEntries(Object.entries(fields ?? {}).filter(([, value]) => value !== undefined)) as Partial<Fields>;

function merge(log: LogInput, details: Partial<LogInput>): LogInput {
  const merged = { ...log, ...defined(details) };
  if (log.http && details.http) merged.http = { ...log.http, ...defined(details.http) };
  if (log.metadata && details.metadata) merged.metadata = { ...log.metadata, ...details.metadata };
  return merged;
}

/** What the middlewares share: it asks the application's callbacks, records, and lets no failure reach the host. */
export class Observer<Request, Response> {
  /** Undefined where the application has wrapped the recorder, or passed a stand-in. */
  private readonly own: BatchingRecorder | undefined;
  private readonly problems: Problems;

  constructor(
    private readonly recorder: Pick<Recorder, 'record'>,
    readonly options: AuditOptions<Request, Response>,
  ) {
    if (typeof recorder?.record !== 'function')
      throw new TypeError('auditgraph: the first argument must be a recorder');
    this.own = recorder instanceof BatchingRecorder ? recorder : undefined;
    this.problems = this.own?.problems ?? new Problems();
  }

  guard<Result>(name: string, work: () => Result): Result | undefined {
    try {
      return work();
    } catch (error) {
      this.problems.report({ code: 'CALLBACK_FAILED', message: `${name}: ${causeOf(error)}` });
      return undefined;
    }
  }

  /** Calls `finish` once: when the returned function is called, after `milliseconds`, or at a flush. */
  within(milliseconds: number, finish: () => void): () => void {
    let finished = false;
    const once = (): void => {
      if (finished) return;
      finished = true;
      clearTimeout(timer);
      this.own?.unfinished.delete(once);
      finish();
    };
    const timer = setTimeout(once, milliseconds).unref();
    this.own?.unfinished.add(once);
    return once;
  }

  /** Records a log that the callbacks have nothing to go on for. */
  record(log: LogInput): void {
    this.guard('record', () => this.recorder.record(log));
  }

  complete(log: LogInput, request: Request, response: Response): void {
    const ask = <Value>(callback: ((request: Request, response: Response) => Value) | undefined): Value | undefined => {
      const value = callback?.(request, response);
      if (typeof (value as PromiseLike<unknown> | Nothing)?.then !== 'function') return value;
      Promise.resolve(value).catch(() => {});
      throw new TypeError('must not return a promise');
    };
    const { skip, actor, action, details } = this.options;
    if (this.guard('skip', () => ask(skip))) return;
    log.actor = this.guard('actor', () => (actor ? actorOf(ask(actor)) : defaultActor(request)));
    log.action = this.guard('action', () => clip(ask(action))) ?? log.action;
    const detailed = this.guard('details', () => {
      const given = ask(details);
      return given && merge(log, given);
    });
    // Details often hold what the caller sent. If that gets the log refused, the request must still leave one.
    if (detailed && this.own) this.own.add(detailed, log);
    else this.record(detailed ?? log);
  }
}
