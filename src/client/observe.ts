import { causeOf } from './errors.js';
import type { AccountRef, ActorInput, LogInput } from './generated/types.js';
import { ProblemReporter } from './problems.js';
import { BatchingRecorder, type Recorder } from './recorder.js';
import { setBackgroundTimeout } from './runtime.js';

type Nullish = null | undefined;

/** The application's own ID for a customer, by itself or with the name that a new tenant gets. */
export type Customer = string | number | { externalId: string | number | Nullish; name?: string | Nullish };

/** The options of each middleware. The callbacks run once the response has ended, and must not be async. */
export interface AuditOptions<Request, Response> {
  /** Also record reads: GET and HEAD requests, or GraphQL queries. Default: false. */
  reads?: boolean | undefined;
  /** Return true to leave a request unrecorded. By default, none is skipped. */
  skip?: ((request: Request, response: Response) => boolean | Nullish) | undefined;
  /** Returns the customer whose log it is. If this is left out or returns nothing, the recorder's account owns the log. */
  account?: ((request: Request, response: Response) => Customer | Nullish) | undefined;
  /** Returns who acted. By default, the actor is read from `user` on the request or the GraphQL context. */
  actor?: ((request: Request, response: Response) => ActorInput | Nullish) | undefined;
  /** Returns the action. If this is left out or returns nothing, the action is derived from the route or field. */
  action?: ((request: Request, response: Response) => string | Nullish) | undefined;
  /**
   * Returns fields to add or override. `http` and `metadata` are merged into the defaults. By default, none is added.
   */
  details?: ((request: Request, response: Response) => Partial<LogInput> | Nullish) | undefined;
}

/**
 * Converts a value to text, or to undefined if it is blank or of another type. Long text stays whole, because the
 * server must mask it before it is cut.
 */
export function textOf(value: unknown): string | undefined {
  const given = typeof value === 'number' || typeof value === 'bigint' ? String(value) : value;
  return typeof given === 'string' && /\S/.test(given) ? given : undefined;
}

/** Reads the log fields that come from request headers. */
export function fromHeaders(header: (name: string) => unknown): Pick<LogInput, 'requestId' | 'traceId' | 'userAgent'> {
  return {
    requestId: textOf(header('x-request-id')),
    traceId: /^[\da-f]{2}-(?!0{32})([\da-f]{32})-/.exec(textOf(header('traceparent')) ?? '')?.[1],
    userAgent: textOf(header('user-agent')),
  };
}

const ACTOR_TYPES: readonly unknown[] = ['USER', 'API_KEY', 'SERVICE', 'AGENT', 'GROUP', 'WEBHOOK'];

/** Converts an ID, such as a database's ID object, to text. It throws rather than silently losing the actor. */
function idToString(id: unknown): string | undefined {
  if (typeof id !== 'object' || id === null) return textOf(id);
  const text = (id as { toString?(): unknown }).toString?.();
  if (typeof text === 'string' && !text.startsWith('[object ')) return textOf(text);
  throw new TypeError('externalId must be a string, a number, or an object with a toString of its own');
}

function actorOf(given: Partial<Record<keyof ActorInput, unknown>> | Nullish): ActorInput | undefined {
  const externalId = idToString(given?.externalId);
  if (!given || externalId === undefined) return undefined;
  if (given.type != null && !ACTOR_TYPES.includes(given.type)) {
    throw new TypeError(`type must be one of ${ACTOR_TYPES.join(', ')}`);
  }
  const type = (given.type ?? undefined) as ActorInput['type'];
  const [name, handle, role] = [given.name, given.handle, given.role].map((it) => textOf(it));
  return { externalId, type, name, handle, role, avatarUrl: textOf(given.avatarUrl) };
}

function accountOf(given: Customer | Nullish): AccountRef | undefined {
  const { externalId: id, name } =
    typeof given === 'object' && given && 'externalId' in given ? given : { externalId: given, name: undefined };
  const externalId = idToString(id);
  return externalId === undefined ? undefined : { externalId, name: textOf(name) };
}

/** Passport, @fastify/jwt and most hand-written checks leave the caller in `user`. */
function defaultActor(request: unknown): ActorInput | undefined {
  const user = (request as { user?: Record<string, unknown> } | Nullish)?.user;
  if (!user) return undefined;
  const { id, sub, name, email, username, role } = user;
  return actorOf({ externalId: id ?? sub, name, handle: email ?? username, role });
}

const defined = <Fields extends object>(fields: Fields | Nullish): Partial<Fields> =>
  Object.fromEntries(Object.entries(fields ?? {}).filter(([, value]) => value !== undefined)) as Partial<Fields>;

function merge(log: LogInput, details: Partial<LogInput>): LogInput {
  if ('accountId' in details && details.accountId !== undefined) {
    throw new TypeError('a log has no accountId. Name its customer with the account callback');
  }
  const merged = { ...log, ...defined(details) };
  if (log.http && details.http) merged.http = { ...log.http, ...defined(details.http) };
  if (log.metadata && details.metadata) merged.metadata = { ...log.metadata, ...details.metadata };
  return merged;
}

/** A request's log, and the log to send instead if that one is rejected. */
export interface Described {
  log: LogInput;
  fallback?: LogInput;
}

/**
 * The logic shared by all middleware. It runs the callbacks, records the log, and never throws into the application.
 */
export class Observer<Request, Response> {
  /** Undefined if the application passed a wrapper or a mock instead of the recorder itself. */
  private readonly batchingRecorder: BatchingRecorder | undefined;
  private readonly problems: ProblemReporter;

  constructor(
    private readonly recorder: Pick<Recorder, 'record'>,
    readonly options: AuditOptions<Request, Response>,
  ) {
    if (typeof recorder?.record !== 'function')
      throw new TypeError('auditgraph: the first argument must be a recorder');
    this.batchingRecorder = recorder instanceof BatchingRecorder ? recorder : undefined;
    this.problems = this.batchingRecorder?.problems ?? new ProblemReporter();
  }

  /** Runs `work`, and reports anything that it throws as a CALLBACK_FAILED problem. */
  guard<Result>(name: string, work: () => Result): Result | undefined {
    try {
      return work();
    } catch (error) {
      this.problems.report({ code: 'CALLBACK_FAILED', message: `${name}: ${causeOf(error)}` });
      return undefined;
    }
  }

  /** Calls `finish` once: when the returned function is called, after `milliseconds`, or at a flush. */
  defer(milliseconds: number, finish: () => void): () => void {
    let finished = false;
    const once = (): void => {
      if (finished) return;
      finished = true;
      clearTimeout(timer);
      this.batchingRecorder?.unfinished.delete(once);
      finish();
    };
    const timer = setBackgroundTimeout(once, milliseconds);
    this.batchingRecorder?.unfinished.add(once);
    return once;
  }

  /** Records a log without running the callbacks, for when there is no request to pass to them. */
  record(log: LogInput): void {
    this.guard('record', () => this.recorder.record(log));
  }

  /** Applies the application's callbacks to a log, then records it unless `skip` returns true. */
  recordRequest(log: LogInput, request: Request, response: Response): void {
    const described = this.describe(log, request, response);
    if (described) this.enqueue(described);
  }

  enqueue({ log, fallback }: Described): void {
    if (fallback && this.batchingRecorder) this.batchingRecorder.add(log, fallback);
    else this.record(log);
  }

  /** Resolves when the logs recorded so far are delivered or dropped, or on timeout. It never rejects. */
  async flush(): Promise<void> {
    await this.batchingRecorder?.flush();
  }

  /** Applies callbacks to a log. Returns undefined if `skip` returns true. */
  describe(log: LogInput, request: Request, response: Response, callbacks = this.options): Described | undefined {
    const call = <Value>(
      callback: ((request: Request, response: Response) => Value) | undefined,
    ): Value | undefined => {
      const value = callback?.(request, response);
      if (typeof (value as PromiseLike<unknown> | Nullish)?.then !== 'function') return value;
      Promise.resolve(value).catch(() => {});
      throw new TypeError('must not return a promise');
    };
    const { skip, account, actor, action, details } = callbacks;
    if (this.guard('skip', () => call(skip))) return undefined;
    log.account = this.guard('account', () => accountOf(call(account)));
    log.actor = this.guard('actor', () => (actor ? actorOf(call(actor)) : defaultActor(request)));
    log.action = this.guard('action', () => textOf(call(action))) ?? log.action;
    const given = this.guard('details', () => call(details));
    // A customer reads its own log, and an unexpected error's message can reveal anything, even another customer's data.
    const isCrash = (log.http?.statusCode ?? 0) >= 500 || log.outcomeCode === 'INTERNAL_SERVER_ERROR';
    const detailed = this.guard('details', () => {
      if (isCrash && (log.account ?? given?.account)) log.errorMessage = undefined;
      return given && merge(log, given);
    });
    // Details often hold caller input. If that gets the log rejected, the log is recorded without the details, but still
    // for the customer that they name.
    return detailed ? { log: detailed, fallback: { ...log, account: detailed.account } } : { log };
  }
}
