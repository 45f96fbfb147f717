import { randomUUID } from 'node:crypto';
import { nameField } from './actions.js';
import type { LogInput } from './generated/types.js';
import { type AuditOptions, clip, fromHeaders, LONG, Observer } from './observe.js';
import type { Recorder } from './recorder.js';
import { type RootField, rootFields, type SyntaxNode } from './root-fields.js';

interface Fault {
  message: string;
  path?: readonly (string | number)[] | undefined;
  extensions?: Record<string, unknown>;
}

/** The parts of Apollo's GraphQLRequestContext that are read here. */
interface RequestContext<Context> {
  contextValue: Context;
  source?: string | undefined;
  document?: unknown;
  operation?: unknown;
  errors?: readonly Fault[] | undefined;
  request: {
    operationName?: string | undefined;
    variables?: object | undefined;
    http?: { method: string; headers: { get(name: string): string | undefined } } | undefined;
  };
  response: { http: { status?: number | undefined }; body?: unknown };
}

interface ApolloPlugin<Context> {
  requestDidStart(request: RequestContext<Context>): Promise<{ willSendResponse(): Promise<void> }>;
  unexpectedErrorProcessingRequest(event: { requestContext: RequestContext<Context>; error: Error }): Promise<void>;
  contextCreationDidFail(event: { error: Error }): Promise<void>;
}

type Ending = Pick<LogInput, 'outcome' | 'outcomeCode' | 'errorMessage'>;

const MAX_INVALID_FIELDS = 10;
const REFUSALS: readonly unknown[] = ['UNAUTHENTICATED', 'FORBIDDEN'];
// The codes of invalid requests. Their messages quote what was sent, which may be a password.
const INVALID: readonly unknown[] = ['BAD_USER_INPUT', 'GRAPHQL_PARSE_FAILED', 'GRAPHQL_VALIDATION_FAILED'];

/** A custom scalar can give a wrong variable any code, so that is known by its message. */
function isInvalid({ message, path, extensions }: Fault): boolean {
  return !path && (INVALID.includes(extensions?.code) || /^Variable "\$/.test(message));
}

function endingOf(fault: Fault | undefined): Ending {
  if (!fault) return { outcome: 'SUCCESS' };
  const { message, path, extensions } = fault;
  const code = extensions?.code ?? 'INTERNAL_SERVER_ERROR';
  return {
    // An error below the root field is in the answer. The action itself has happened.
    outcome: path && path.length > 1 ? 'SUCCESS' : REFUSALS.includes(code) ? 'DENIED' : 'FAILURE',
    outcomeCode: clip(code),
    errorMessage: isInvalid(fault) ? undefined : clip(message, LONG),
  };
}

/** How each field ended. A failure that nulls the whole answer keeps the mutations after it from running. */
function endingsOf(fields: RootField[], faults: readonly Fault[], cutShort: boolean): Ending[] {
  const byKey = new Map(faults.toReversed().map((fault) => [fault.path?.[0], fault]));
  const lastRun = cutShort && !byKey.has(undefined) ? fields.findLastIndex(({ key }) => byKey.has(key)) : -1;
  return fields.map(({ key }, index) =>
    lastRun >= 0 && index > lastRun
      ? { outcome: 'FAILURE', outcomeCode: 'NOT_EXECUTED' }
      : endingOf(byKey.get(key) ?? byKey.get(undefined)),
  );
}

/** Apollo leaves `operation` unset when a document fails validation. The attempt is recorded all the same. */
function operationOf({ operation, document, request }: RequestContext<unknown>): SyntaxNode | undefined {
  const wanted = (it: SyntaxNode): boolean =>
    it.kind === 'OperationDefinition' && (!request.operationName || it.name?.value === request.operationName);
  return (operation as SyntaxNode | undefined) ?? (document as SyntaxNode | undefined)?.definitions?.find(wanted);
}

/**
 * An Apollo Server plugin that records each mutation. Each root field gets a log, named after the field, since the
 * name of an operation is whatever its caller says. The callbacks get the context value and the field.
 */
export function auditApollo<Context extends object = object>(
  recorder: Pick<Recorder, 'record'>,
  options: AuditOptions<Context, RootField> = {},
): ApolloPlugin<Context> {
  const observer = new Observer(recorder, options);
  const unrecorded = new WeakMap<object, (faults: readonly Fault[]) => void>();

  function record(context: RequestContext<Context>, timing: Partial<LogInput>, faults: readonly Fault[]): void {
    const { request, response, contextValue, source } = context;
    const operation = operationOf(context);
    const isMutation = operation ? operation.operation === 'mutation' : /\bmutation\b/.test(source ?? '');
    // There is no source when a client first tries a persisted query's hash, and will send it again in full.
    if (source === undefined || (!isMutation && !options.reads)) return;
    const sent = fromHeaders((name) => request.http?.headers.get(name));
    const statusCode = response.body ? (response.http.status ?? 200) : 500;
    const shared = {
      ...sent,
      ...timing,
      kind: isMutation ? 'AUDIT' : 'REQUEST',
      event: `graphql.${isMutation ? 'mutation' : 'query'}`,
      requestId: sent.requestId ?? randomUUID(),
      http: request.http && { method: clip(request.http.method), statusCode },
    } as const;
    if (!operation) {
      const log = { ...shared, ...endingOf(faults[0]), action: 'graphql.request' };
      return observer.complete(log, contextValue, { name: '', key: '', args: {} });
    }

    const data = (response.body as { singleResult?: { data?: unknown } } | undefined)?.singleResult?.data;
    const asked = rootFields(context.document as SyntaxNode, operation, request.variables ?? {});
    // Nothing ran, and one invalid request with thousands of aliases must not fill the queue.
    const fields = faults.some(isInvalid) && data === undefined ? asked.slice(0, MAX_INVALID_FIELDS) : asked;
    const endings = endingsOf(fields, faults, isMutation && data === null);
    for (const [index, field] of fields.entries()) {
      const { action, resourceType } = nameField(field.name, isMutation);
      const { id, input } = field.args as { id?: unknown; input?: { id?: unknown } | null };
      const log = {
        ...shared,
        ...endings[index],
        action: clip(action) ?? 'graphql.request',
        resourceType: clip(resourceType),
        resourceId: clip(id ?? input?.id),
        metadata: { field: clip(field.name), operationName: clip(operation.name?.value) },
      };
      observer.complete(log, contextValue, field);
    }
  }

  function finish(context: RequestContext<Context>, faults: readonly Fault[]): Promise<void> {
    observer.guard('plugin', () => unrecorded.get(context)?.(faults));
    unrecorded.delete(context);
    return Promise.resolve();
  }

  return {
    requestDidStart(context) {
      const [occurredAt, started] = [new Date().toISOString(), performance.now()];
      unrecorded.set(context, (faults) =>
        record(context, { occurredAt, durationMs: performance.now() - started }, faults),
      );
      return Promise.resolve({ willSendResponse: () => finish(context, context.errors ?? []) });
    },
    unexpectedErrorProcessingRequest: ({ requestContext, error }) => finish(requestContext, [error]),
    // Many applications refuse a bad token here. Apollo tells a plugin nothing else about such a request.
    contextCreationDidFail({ error }) {
      observer.record({ event: 'graphql.context', action: 'graphql.request', ...endingOf(error) });
      return Promise.resolve();
    },
  };
}
