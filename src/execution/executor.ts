import {
  createSourceEventStream,
  type DocumentNode,
  type ExecutionResult,
  GraphQLError,
  OperationTypeNode,
} from 'graphql';
import { BatchedSql } from '../database/batch.js';
import { onBehalfOf, type Sql } from '../database/database.js';
import type { ActorKey } from '../directory/actor.js';
import { type Origin, scopeOf } from '../directory/caller.js';
import { Loaders } from '../directory/loaders.js';
import { type ApiError, badInput, isTransient, throwRetryable } from '../graphql/errors.js';
import type { StreamEvent } from '../live/batch.js';
import { Stream } from '../live/stream.js';
import { findBoundActors } from '../logs/bound-actors.js';
import { ReadTrail } from '../logs/context.js';
import type { Reservation } from './capacity.js';
import type { Context } from './context.js';
import { Documents, RequestErrors } from './documents.js';
import { accountPayer, type Admission, type Payer } from './gate.js';
import { checkIntrospectionCost } from './introspection-cost.js';
import type { Operation, Variables } from './operation.js';
import { checkCost, checkResponseSize } from './query-limits.js';
import { requestKey, resultsOf, type SubscriptionResults } from './results.js';
import { defineService, type Services } from './services.js';
import { coerceVariables } from './variables.js';

export interface GraphqlRequest {
  source: string;
  document?: DocumentNode;
  operationName?: string | null;
  variables?: Variables | null;
  authorization: unknown;
  origin: Origin;
  /** Aborted when the client disconnects, which cancels the request's database queries. */
  signal: AbortSignal;
  /** Called before a subscription starts. It can reject the subscription by throwing. */
  onSubscribe?: (accountId: number, operation: Operation) => void;
}

const MAX_ERRORS = 100;
// A client that writes its values into the query sends a new text each time, and must not be limited for that.
const FREE_VALIDATION_MS = 100;
// An introspection response also takes time to serialise and memory until it is read, so its size is charged as time.
const BYTES_PER_MS = 10_000;

const causeOf = (error: unknown): unknown => (error instanceof GraphQLError && error.originalError) || error;

/** Runs operations for HTTP and WebSocket alike, so that both have the same limits, access rules and audit trail. */
export class Executor {
  private readonly documents: Documents;

  constructor(private readonly services: Services) {
    this.documents = new Documents(services.schema);
  }

  /** A result without `data` means that the request as a whole was refused. Nothing is thrown. */
  run(request: GraphqlRequest): Promise<ExecutionResult>;
  run(request: GraphqlRequest, subscriptions: true): Promise<ExecutionResult | SubscriptionResults>;
  async run(request: GraphqlRequest, subscriptions = false): Promise<ExecutionResult | SubscriptionResults> {
    const started = performance.now();
    const { gate, capacity, metrics } = this.services;
    const reservation = capacity.reserve();
    try {
      const { operation, payer } = await this.prepare(request);
      const type = operation.definition.operation;
      if (type === OperationTypeNode.SUBSCRIPTION && !subscriptions)
        throw badInput('subscription', 'needs a WebSocket, or GET /events');
      const admission = operation.isPublic ? undefined : await gate.admit(request.authorization, request.origin);
      if (admission) reservation.addOperation(admission.caller.account.id);
      const variables = coerceVariables(operation, request.variables ?? {});
      const lists = checkCost(operation.fields, variables);
      if (type === OperationTypeNode.SUBSCRIPTION && admission) {
        request.onSubscribe?.(admission.caller.account.id, operation);
        return await this.subscribe(operation, variables, admission, request, lists > 0);
      }
      const context = admission && (await this.contextFor(admission, request.signal, reservation));
      const executed = await this.execute(
        operation,
        variables,
        context,
        admission ? accountPayer(admission.caller) : payer,
      );
      const result = await this.finishResponse(operation, executed, reservation, context);
      // The client has disconnected and will not see the errors, and cancelled queries must not count as failures.
      if (request.signal.aborted) return { data: null };
      metrics.operations.observe({ type }, (performance.now() - started) / 1000);
      return this.withClientErrors(result, request.origin);
    } catch (error) {
      const errors = error instanceof RequestErrors ? error.errors : [gate.toClientError(error, request.origin)];
      metrics.errors.inc({ code: String(errors[0]?.extensions.code) });
      return { errors };
    } finally {
      reservation.release();
    }
  }

  /**
   * Finds the operation. Validating a new query text and running a public operation both use CPU time without requiring
   * a credential. In those cases the caller is identified first, and an anonymous caller is limited by its address.
   */
  private async prepare(request: GraphqlRequest): Promise<{ operation: Operation; payer?: Payer }> {
    const { gate } = this.services;
    const { source, operationName, document, authorization, origin } = request;
    const find = (): Operation => this.documents.operation(source, operationName, document);
    const cached = this.documents.has(source) ? find() : undefined;
    if (cached && !cached.isPublic) return { operation: cached };
    const payer = await gate.identify(authorization, origin);
    if (cached) return { operation: cached, payer };
    if (payer.anonymous) return { operation: await gate.metered(payer, find), payer };
    // Validation has its own allowance, so that a tool's introspection cannot block the account's other queries.
    return { operation: await gate.metered({ key: `validation for ${payer.key}` }, find, FREE_VALIDATION_MS), payer };
  }

  private execute(
    operation: Operation,
    variables: Variables,
    context?: Context,
    payer?: Payer,
  ): Promise<ExecutionResult> {
    if (!operation.introspects || !payer) return operation.run(variables, context);
    // Introspection's resolvers are synchronous, so all their time is spent within this call.
    const { gate } = this.services;
    return gate.metered(payer, () => {
      gate.charge(payer, checkIntrospectionCost(operation.schema, operation.fields, variables) / BYTES_PER_MS);
      return operation.run(variables, context);
    });
  }

  private async contextFor(admission: Admission, signal: AbortSignal, reservation?: Reservation): Promise<Context> {
    const { accounts, recorder, credentials, streams, steps, get, forgetCaches, countLogs, settings } = this.services;
    const { caller } = admission;
    const requester = { accountId: caller.account.id, signal };
    const metered = (sql: Sql): Sql => onBehalfOf(reservation?.metered(sql) ?? sql, requester);
    const [reads, analytics] = [metered(this.services.reads), metered(this.services.analytics)];
    const loaders = new Loaders(reads);
    loaders.accounts.prime(caller.account.id, caller.account);
    // This avoids the pool for reads, where a partner's recording would wait behind its own queries.
    const scope = await scopeOf(credentials, caller).catch(throwRetryable);
    let actors: Promise<ActorKey[] | undefined> | undefined;
    const boundActors = (): Promise<ActorKey[] | undefined> => (actors ??= findBoundActors(reads, caller, scope));
    const own = { scope, boundActors, sql: new BatchedSql(reads), loaders, trail: new ReadTrail() };
    const { closeInFeatures } = this.services;
    const shared = { accounts, recorder, streams, steps, get, forgetCaches, closeInFeatures, countLogs, settings };
    return { ...admission, ...own, ...shared, analytics };
  }

  private async finishResponse(
    operation: Operation,
    result: ExecutionResult,
    reservation: Reservation,
    context?: Context,
  ): Promise<ExecutionResult> {
    const bytes = checkResponseSize(result.data);
    // A mutation has taken effect by now, so its caller must not be told to retry.
    if (operation.definition.operation === OperationTypeNode.QUERY) reservation.addResponseBytes(bytes);
    if (context) {
      // If either of these logs cannot be stored, this throws and the response is discarded.
      await this.services.recorder.auditReads(context.caller, context.origin, 'logs.read', context.trail.reads);
      if (result.errors) await this.auditRefusals(operation, context, result.errors);
    }
    return result;
  }

  private auditRefusals(operation: Operation, admission: Admission, errors: readonly unknown[]): Promise<void> {
    return this.services.gate.auditRefusals(admission, operation.rootFields.join(', '), errors.map(causeOf));
  }

  /** Replaces each error with the version that the client may see. */
  private withClientErrors(result: ExecutionResult, origin: Origin): ExecutionResult {
    if (!result.errors) return result;
    const clientErrors = new Map<unknown, ApiError>();
    const errors = result.errors.slice(0, MAX_ERRORS).map((error) => {
      const cause = causeOf(error);
      const originalError = clientErrors.get(cause) ?? this.services.gate.toClientError(cause, origin);
      clientErrors.set(cause, originalError);
      const clientError = new GraphQLError(originalError.message, { path: error.path, originalError });
      return Object.assign(clientError, { locations: error.locations });
    });
    this.services.metrics.errors.inc({ code: String(errors[0]?.extensions.code) });
    return { ...result, errors };
  }

  private async subscribe(
    operation: Operation,
    variables: Variables,
    admission: Admission,
    { source, signal }: GraphqlRequest,
    hasLists: boolean,
  ): Promise<ExecutionResult | SubscriptionResults> {
    const { gate, capacity, metrics } = this.services;
    const context = await this.contextFor(admission, signal);
    const { schema, document, name: operationName } = operation;
    const contextValue = { ...context, nestedReads: hasLists ? { query: source, variables } : undefined };
    const stream = await createSourceEventStream({
      schema,
      document,
      operationName,
      variableValues: variables,
      contextValue,
    });
    if (!(stream instanceof Stream)) {
      const refused = stream as ExecutionResult;
      await this.auditRefusals(operation, admission, refused.errors ?? []);
      return this.withClientErrors(refused, admission.origin);
    }

    const resultFor = async (event: StreamEvent, own: Context): Promise<ExecutionResult> => {
      const result = await operation.run(variables, own, event);
      // An event must not be sent with missing fields only because the database was unavailable or busy.
      const outage = result.errors?.map(causeOf).find(isTransient);
      if (outage) throw outage as Error;
      checkResponseSize(result.data);
      metrics.delivered(event.position.value);
      return this.withClientErrors(result, admission.origin);
    };

    const request = requestKey(operation, source, variables);
    /** Subscribers who would get the same result share one execution. */
    const runShared = (event: StreamEvent): Promise<ExecutionResult> => {
      const { sql, loaders, scope } = event.batch;
      return event.batch.once(`${event.index} ${request} ${stream.permissionsKey}`, () =>
        resultFor(event, { ...context, caller: stream.caller, sql, loaders, scope, trail: new ReadTrail() }),
      );
    };
    /** Lists nested in an event can be large and slow, so they run like a query and are not cached with the batch. */
    const runSeparately = async (event: StreamEvent): Promise<ExecutionResult> => {
      const reservation = capacity.reserve();
      try {
        return await resultFor(
          event,
          await this.contextFor({ ...admission, caller: stream.caller }, signal, reservation),
        );
      } finally {
        reservation.release();
      }
    };
    return resultsOf(stream, hasLists ? runSeparately : runShared, {
      auditRefusals: (errors) => this.auditRefusals(operation, admission, errors),
      toClientError: (error) => gate.toClientError(error, admission.origin),
    });
  }
}

export const EXECUTOR = defineService('executor', (services) => new Executor(services));
