import { actionForField } from './actions.js';
import type { LogInput } from './generated/types.js';
import { type AuditOptions, fromHeaders, Observer, textOf } from './observe.js';
import { omitLongFields } from './omit.js';
import type { Recorder } from './recorder.js';
import { type RootField, rootFields, type SyntaxNode } from './root-fields.js';

interface OperationError {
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
  errors?: readonly OperationError[] | undefined;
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

type FieldOutcome = Pick<LogInput, 'outcome' | 'outcomeCode' | 'errorMessage'>;

const MAX_INVALID_FIELDS = 10;
// One long variable can be repeated in the log of each of thousands of aliases, so the logs share a budget for text.
const TEXT_LENGTH = { operation: 4 * 1024 * 1024, least: 1024 };
const DENIAL_CODES: readonly unknown[] = ['UNAUTHENTICATED', 'FORBIDDEN'];
// Messages with these codes are not recorded, because they quote what was sent, which may be a password.
const INVALID_REQUEST_CODES: readonly unknown[] = [
  'BAD_USER_INPUT',
  'GRAPHQL_PARSE_FAILED',
  'GRAPHQL_VALIDATION_FAILED',
];

/** An invalid variable is also recognised by its message, because a custom scalar can give the error any code. */
function isInvalidRequest({ message, path, extensions }: OperationError): boolean {
  return !path && (INVALID_REQUEST_CODES.includes(extensions?.code) || /^Variable "\$/.test(message));
}

function outcomeOf(error: OperationError | undefined): FieldOutcome {
  if (!error) return { outcome: 'SUCCESS' };
  const { message, path, extensions } = error;
  const code = extensions?.code ?? 'INTERNAL_SERVER_ERROR';
  return {
    // An error below the root field affects only the result. The action itself succeeded.
    outcome: path && path.length > 1 ? 'SUCCESS' : DENIAL_CODES.includes(code) ? 'DENIED' : 'FAILURE',
    outcomeCode: textOf(code),
    errorMessage: isInvalidRequest(error) ? undefined : textOf(message),
  };
}

/** Returns each field's outcome. An error that nulls the whole result stops the later mutations from running. */
function outcomesOf(fields: RootField[], errors: readonly OperationError[], stoppedEarly: boolean): FieldOutcome[] {
  const byKey = new Map(errors.toReversed().map((error) => [error.path?.[0], error]));
  const lastRun = stoppedEarly && !byKey.has(undefined) ? fields.findLastIndex(({ key }) => byKey.has(key)) : -1;
  return fields.map(({ key }, index) =>
    lastRun >= 0 && index > lastRun
      ? { outcome: 'FAILURE', outcomeCode: 'NOT_EXECUTED' }
      : outcomeOf(byKey.get(key) ?? byKey.get(undefined)),
  );
}

/** A name in a GraphQL document is an identifier without secrets, so it can be cut here. */
const nameOf = (name: string | undefined): string | undefined =>
  name && name.length > TEXT_LENGTH.least ? `${name.slice(0, TEXT_LENGTH.least)}…` : textOf(name);

/** Finds the operation. Apollo leaves `operation` unset if validation fails, but that attempt is recorded too. */
function operationOf({ operation, document, request }: RequestContext<unknown>): SyntaxNode | undefined {
  const isRequested = (it: SyntaxNode): boolean =>
    it.kind === 'OperationDefinition' && (!request.operationName || it.name?.value === request.operationName);
  return (operation as SyntaxNode | undefined) ?? (document as SyntaxNode | undefined)?.definitions?.find(isRequested);
}

/**
 * An Apollo Server plugin that records each mutation. Each root field gets a log that is named after the field, since a
 * caller can give an operation any name. The callbacks in `options` receive the context value and the field.
 */
export function auditApollo<Context extends object = object>(
  recorder: Pick<Recorder, 'record'>,
  options: AuditOptions<Context, RootField> = {},
): ApolloPlugin<Context> {
  const observer = new Observer(recorder, options);
  const pendingRequests = new WeakMap<object, (errors: readonly OperationError[]) => void>();

  function record(
    context: RequestContext<Context>,
    timing: Partial<LogInput>,
    errors: readonly OperationError[],
  ): void {
    const { request, response, contextValue, source } = context;
    const operation = operationOf(context);
    const isMutation = operation ? operation.operation === 'mutation' : /\bmutation\b/.test(source ?? '');
    // `source` is missing when a client tries an unknown persisted query's hash. It will resend the full query.
    if (source === undefined || (!isMutation && !options.reads)) return;
    const headerFields = fromHeaders((name) => request.http?.headers.get(name));
    const statusCode = response.body ? (response.http.status ?? 200) : 500;
    const shared = {
      ...headerFields,
      ...timing,
      kind: isMutation ? 'AUDIT' : 'REQUEST',
      event: `graphql.${isMutation ? 'mutation' : 'query'}`,
      requestId: headerFields.requestId ?? crypto.randomUUID(),
      http: request.http && { method: textOf(request.http.method), statusCode },
    } as const;
    if (!operation) {
      const log = { ...shared, ...outcomeOf(errors[0]), action: 'graphql.request' };
      return observer.recordRequest(log, contextValue, { name: '', key: '', args: {} });
    }

    const data = (response.body as { singleResult?: { data?: unknown } } | undefined)?.singleResult?.data;
    const requested = rootFields(context.document as SyntaxNode, operation, request.variables ?? {});
    // An invalid request ran nothing, so its logs are capped to stop thousands of aliases from filling the queue.
    const fields =
      errors.some(isInvalidRequest) && data === undefined ? requested.slice(0, MAX_INVALID_FIELDS) : requested;
    const outcomes = outcomesOf(fields, errors, isMutation && data === null);
    const maxLength = Math.max(TEXT_LENGTH.least, TEXT_LENGTH.operation / fields.length);
    for (const [index, field] of fields.entries()) {
      const { action, resourceType } = actionForField(field.name, isMutation);
      const { id, input } = field.args as { id?: unknown; input?: { id?: unknown } | null };
      const log = {
        ...shared,
        ...outcomes[index],
        action: textOf(action) ?? 'graphql.request',
        resourceType: textOf(resourceType),
        resourceId: textOf(id ?? input?.id),
        metadata: { field: nameOf(field.name), operationName: nameOf(operation.name?.value) },
      };
      observer.recordRequest(omitLongFields(log, maxLength), contextValue, field);
    }
  }

  function finish(context: RequestContext<Context>, errors: readonly OperationError[]): Promise<void> {
    observer.guard('plugin', () => pendingRequests.get(context)?.(errors));
    pendingRequests.delete(context);
    return Promise.resolve();
  }

  return {
    requestDidStart(context) {
      const [occurredAt, started] = [new Date().toISOString(), performance.now()];
      pendingRequests.set(context, (errors) =>
        record(context, { occurredAt, durationMs: performance.now() - started }, errors),
      );
      return Promise.resolve({ willSendResponse: () => finish(context, context.errors ?? []) });
    },
    unexpectedErrorProcessingRequest: ({ requestContext, error }) => finish(requestContext, [error]),
    // Many applications reject a bad token while creating the context. Apollo gives a plugin only the error then.
    contextCreationDidFail({ error }) {
      observer.record({ event: 'graphql.context', action: 'graphql.request', ...outcomeOf(error) });
      return Promise.resolve();
    },
  };
}
