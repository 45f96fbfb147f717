import {
  createSourceEventStream,
  type DocumentNode,
  type ExecutionResult,
  getVariableValues,
  GraphQLError,
  Kind,
  OperationTypeNode,
} from 'graphql';
import type { AdminContext } from '../admin/change.js';
import { formatCount, LIMITS } from '../config/limits.js';
import { BatchedSql } from '../database/batch.js';
import type { Sql } from '../database/database.js';
import { type Origin, scopeOf } from '../directory/caller.js';
import { Loaders } from '../directory/loaders.js';
import { type ApiError, badInput, isPassing, limitExceeded } from '../graphql/errors.js';
import { checkCost, checkResponseSize } from '../graphql/query-limits.js';
import type { StreamEvent } from '../live/batch.js';
import type { LiveContext } from '../live/resolver.js';
import { Stream } from '../live/stream.js';
import { ReadTrail } from '../logs/context.js';
import type { StatsContext } from '../stats/resolver.js';
import type { Claim } from './capacity.js';
import { Documents, RequestErrors, withCode } from './documents.js';
import type { Admission } from './gate.js';
import type { Operation, Variables } from './operation.js';
import { requestKey, type Results, resultsOf } from './results.js';
import { schema } from './schema.js';
import type { Services } from './services.js';

type Context = Admission & AdminContext & LiveContext & StatsContext;

export interface GraphqlRequest {
  source: string;
  document?: DocumentNode;
  operationName?: string | null;
  variables?: Variables | null;
  authorization: unknown;
  origin: Origin;
  /** Called before a subscription starts. It may refuse it by throwing. */
  onSubscribe?: (accountId: number, operation: Operation) => void;
}

const MAX_ERRORS = 100;

/** Always by graphql-js. A compiled query coerces again, but lets some nulls through and has no limit on errors. */
function coerceVariables({ definition }: Operation, given: Variables): Variables {
  const definitions = definition.variableDefinitions ?? [];
  // Before coercion, which would take seconds over a million items.
  for (const { variable, type } of definitions) {
    const value = given[variable.name.value];
    const isList = (type.kind === Kind.NON_NULL_TYPE ? type.type : type).kind === Kind.LIST_TYPE;
    if (isList && Array.isArray(value) && value.length > LIMITS.listItems) {
      throw limitExceeded(`$${variable.name.value}: has more than the limit of ${formatCount(LIMITS.listItems)} items`);
    }
  }
  const { coerced, errors } = getVariableValues(schema, definitions, given, { maxErrors: 10 });
  if (errors) throw new RequestErrors(errors.map((error) => withCode(error, 'BAD_USER_INPUT')));
  return coerced;
}

const causeOf = (error: unknown): unknown => (error instanceof GraphQLError && error.originalError) || error;

/** Runs operations for HTTP and WebSocket alike, so that both have the same limits, access rules and audit trail. */
export class Executor {
  private readonly documents = new Documents();

  constructor(
    private readonly services: Services,
    /** Added to the context of every resolver. */
    private readonly extraContext: object,
  ) {}

  /** A result without `data` means that the request as a whole was refused. Nothing is thrown. */
  run(request: GraphqlRequest): Promise<ExecutionResult>;
  run(request: GraphqlRequest, subscriptions: true): Promise<ExecutionResult | Results>;
  async run(request: GraphqlRequest, subscriptions = false): Promise<ExecutionResult | Results> {
    const started = performance.now();
    const claim = this.services.capacity.claim();
    try {
      const operation = this.documents.operation(request.source, request.operationName, request.document);
      const type = operation.definition.operation;
      if (type === OperationTypeNode.SUBSCRIPTION && !subscriptions)
        throw badInput('subscription', 'needs a WebSocket, or GET /events');
      const admission = operation.isPublic
        ? undefined
        : await this.services.gate.admit(request.authorization, request.origin);
      if (admission) claim.operation(admission.caller.account.id);
      const variables = coerceVariables(operation, request.variables ?? {});
      const lists = checkCost(operation.fields, variables);
      if (type === OperationTypeNode.SUBSCRIPTION && admission) {
        request.onSubscribe?.(admission.caller.account.id, operation);
        return await this.subscribe(operation, variables, admission, request.source, lists > 0);
      }
      const context = admission && (await this.contextFor(admission, claim));
      const result = await this.answer(operation, variables, claim, context);
      this.services.metrics.operations.observe({ type }, (performance.now() - started) / 1000);
      return this.publish(result, request.origin);
    } catch (error) {
      const errors =
        error instanceof RequestErrors ? error.errors : [this.services.gate.explain(error, request.origin)];
      this.services.metrics.errors.inc({ code: String(errors[0]?.extensions.code) });
      return { errors };
    } finally {
      claim.release();
    }
  }

  private async contextFor(admission: Admission, claim?: Claim): Promise<Context> {
    const { accounts, recorder, authenticator, streams } = this.services;
    const metered = (sql: Sql): Sql => claim?.metered(sql) ?? sql;
    const [reads, analytics] = [metered(this.services.reads), metered(this.services.analytics)];
    const { caller } = admission;
    const loaders = new Loaders(reads);
    loaders.accounts.prime(caller.account.id, caller.account);
    const scope = await scopeOf(reads, caller);
    const own = { scope, sql: new BatchedSql(reads), loaders, trail: new ReadTrail() };
    return { ...this.extraContext, ...admission, ...own, analytics, accounts, recorder, authenticator, streams };
  }

  private async answer(
    operation: Operation,
    variables: Variables,
    claim: Claim,
    context?: Context,
  ): Promise<ExecutionResult> {
    const result = await operation.run(variables, context);
    const bytes = checkResponseSize(result.data);
    // A mutation has taken effect by now, so its caller must not be told to retry.
    if (operation.definition.operation === OperationTypeNode.QUERY) claim.answer(bytes);
    if (context) {
      // If either log cannot be stored, this throws and the answer is dropped.
      await this.services.recorder.auditReads(context.caller, context.origin, 'logs.read', context.trail.reads);
      if (result.errors) await this.refusals(operation, context, result.errors);
    }
    return result;
  }

  private refusals(operation: Operation, admission: Admission, errors: readonly unknown[]): Promise<void> {
    return this.services.gate.auditRefusals(admission, operation.rootFields.join(', '), errors.map(causeOf));
  }

  /** Replaces each error by what the caller may know of it. */
  private publish(result: ExecutionResult, origin: Origin): ExecutionResult {
    if (!result.errors) return result;
    const told = new Map<unknown, ApiError>();
    const errors = result.errors.slice(0, MAX_ERRORS).map((error) => {
      const cause = causeOf(error);
      const originalError = told.get(cause) ?? this.services.gate.explain(cause, origin);
      told.set(cause, originalError);
      const published = new GraphQLError(originalError.message, { path: error.path, originalError });
      return Object.assign(published, { locations: error.locations });
    });
    this.services.metrics.errors.inc({ code: String(errors[0]?.extensions.code) });
    return { ...result, errors };
  }

  private async subscribe(
    operation: Operation,
    variables: Variables,
    admission: Admission,
    source: string,
    hasLists: boolean,
  ): Promise<ExecutionResult | Results> {
    const { gate, capacity, metrics } = this.services;
    const context = await this.contextFor(admission);
    const { document, name: operationName } = operation;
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
      await this.refusals(operation, admission, refused.errors ?? []);
      return this.publish(refused, admission.origin);
    }

    const resultFor = async (event: StreamEvent, own: Context): Promise<ExecutionResult> => {
      const result = await operation.run(variables, own, event);
      // An event must not go out with a hole in it only because the database was away or busy.
      const outage = result.errors?.map(causeOf).find(isPassing);
      if (outage) throw outage as Error;
      checkResponseSize(result.data);
      metrics.delivered(event);
      return this.publish(result, admission.origin);
    };

    const request = requestKey(operation, source, variables);
    /** Subscribers who would get the same answer share one execution. */
    const shared = (event: StreamEvent): Promise<ExecutionResult> => {
      const { sql, loaders, scope } = event.batch;
      return event.batch.once(`${event.index} ${request} ${stream.rights}`, () =>
        resultFor(event, { ...context, caller: stream.caller, sql, loaders, scope, trail: new ReadTrail() }),
      );
    };
    /** Lists under an event can be large and slow, so they are run as queries are, and not kept with the batch. */
    const alone = async (event: StreamEvent): Promise<ExecutionResult> => {
      const claim = capacity.claim();
      try {
        return await resultFor(event, await this.contextFor({ ...admission, caller: stream.caller }, claim));
      } finally {
        claim.release();
      }
    };
    return resultsOf(stream, hasLists ? alone : shared, {
      refused: (errors) => this.refusals(operation, admission, errors),
      explain: (error) => gate.explain(error, admission.origin),
    });
  }
}
