import { Float, ID, Int } from 'type-graphql';
import { Account } from '../directory/account.js';
import { Actor, ActorType } from '../directory/actor.js';
import { connectionType } from '../graphql/connection.js';
import { Optional, PlainType, Required } from '../graphql/fields.js';
import { BIGINT_KEY, IdFormat, Node } from '../graphql/node.js';
import { DateTimeScalar, DecimalScalar, JsonScalar, SafeIntScalar } from '../graphql/scalars.js';
import type { Decimal } from '../values/decimal.js';
import type { Json } from '../values/json.js';
import type { Instant } from '../values/time.js';
import { CostSource, Decision, DlpAction, LogKind, LogOrigin, Outcome } from './enums.js';
import type { LogKey, LogRow } from './tables.js';

@PlainType('An actor as one log describes it.')
export class RecordedActor {
  @Required(() => ActorType, 'What it is.') type!: ActorType;
  @Required(() => String, 'Its ID in the sending application.') externalId!: string;
  @Optional(() => String, 'Its name at the time.') name?: string;
  @Optional(() => String, 'Its e-mail address or other handle at the time.') handle?: string;
  @Optional(() => String, 'The name of its role at the time.') role?: string;
}

@PlainType('The authorization check behind an action.')
class Authorization {
  @Required(() => Decision, 'Its result.') decision!: Decision;
  @Optional(() => String, 'Why, or by which policy.') reason?: string;
  @Optional(() => Float, 'How long it took.') durationMs?: number;
}

@PlainType('The HTTP request behind a log.')
class HttpDetails {
  @Optional(() => String, 'The method, in upper case.') method?: string;
  @Optional(() => String, 'The host that the request was sent to.') host?: string;
  @Optional(() => String, 'The path, without the query string.') path?: string;
  @Optional(() => String, 'The template, such as /v1/customers/{id}. The path if none was given.') route?: string;
  @Optional(() => Int, 'The status of the response.') statusCode?: number;
  @Optional(() => SafeIntScalar, 'The size of the response.') responseBytes?: number;
  @Optional(() => String, 'The API version that was used.') apiVersion?: string;
  @Optional(() => String, 'The Referer header, with secrets masked.') referrer?: string;
  @Optional(() => String, "The client's idempotency key.") idempotencyKey?: string;
  @Optional(
    () => String,
    "The hash that the sender gave. Without one, a caller with payloads:read gets the hex SHA-256 of the masked body's " +
      'canonical JSON, for as long as the payloads are kept.',
  )
  requestBodyHash?: string;
  @Optional(() => JsonScalar, 'Payload: the query string.') queryParams?: Json;
  @Optional(() => JsonScalar, 'Payload: the body of the request.') requestBody?: Json;
  @Optional(() => JsonScalar, 'Payload: the body of the response.') responseBody?: Json;
}

@PlainType('What data loss prevention found in an AI call.')
class DlpResult {
  @Required(() => DlpAction, 'What it did.') action!: DlpAction;
  @Required(() => [String], 'What it found, such as credit_card or ssn.') patterns!: string[];
}

@PlainType('Parts of inputTokens, cacheWriteTokens and outputTokens that have prices of their own, and paid calls.')
class AiUsageDetails {
  @Optional(() => SafeIntScalar, 'The part of cacheWriteTokens that is cached for one hour.')
  cacheWrite1hTokens?: number;
  @Optional(() => SafeIntScalar, 'The part of outputTokens that was spent on reasoning.') reasoningTokens?: number;
  @Optional(() => SafeIntScalar, 'The part of inputTokens that is audio.') inputAudioTokens?: number;
  @Optional(() => SafeIntScalar, 'The part of outputTokens that is audio.') outputAudioTokens?: number;
  @Optional(() => SafeIntScalar, 'The part of outputTokens that is images.') outputImageTokens?: number;
  @Optional(() => SafeIntScalar, 'The web searches that the provider ran for the call.') webSearches?: number;
}

@PlainType('The AI call behind a log.')
class AiDetails {
  @Optional(() => String, 'Such as chat, embeddings, ingest or execute_tool.') operation?: string;
  @Optional(() => String, 'Who serves the model.') provider?: string;
  @Optional(() => String, 'The model that responded.') model?: string;
  @Optional(() => SafeIntScalar, 'All input tokens, cache reads and writes included.') inputTokens?: number;
  @Optional(() => SafeIntScalar, 'The input tokens that were read from a cache.') cachedInputTokens?: number;
  @Optional(() => SafeIntScalar, 'The input tokens that were written to a cache.') cacheWriteTokens?: number;
  @Optional(() => SafeIntScalar, 'The tokens that the model produced.') outputTokens?: number;
  @Optional(() => AiUsageDetails, 'A breakdown of the usage. Null if none was reported.') usageDetails?: AiUsageDetails;
  @Optional(() => DecimalScalar, 'The cost in US dollars, fixed at recording. Null, not zero, if no rate was known.')
  cost?: Decimal;
  @Optional(() => CostSource, 'Where the cost came from.') costSource?: CostSource;
  @Optional(() => Float, 'The time until the first token arrived.') timeToFirstTokenMs?: number;
  @Required(() => [String], 'The tools that were called.') toolsUsed!: string[];
  @Optional(() => String, 'The file or document that was worked on.') artifactId?: string;
  @Optional(() => DlpResult, 'What data loss prevention found.') dlp?: DlpResult;
  @Optional(() => JsonScalar, 'Payload: settings such as the temperature.') requestParameters?: Json;
  @Optional(() => JsonScalar, 'Payload: the prompt.') requestMessages?: Json;
  @Optional(() => JsonScalar, "Payload: the model's response.") response?: Json;
}

@PlainType('One field that an action changed.')
class FieldChange {
  @Required(() => String, 'Its name.') field!: string;
  @Optional(() => JsonScalar, 'Its value before.') oldValue?: Json;
  @Optional(() => JsonScalar, 'Its value after.') newValue?: Json;
}

@PlainType(
  'One immutable record. Fields marked "Payload" are stored separately, are read only when selected, ' +
    'and need the permission payloads:read.',
  { implements: Node },
)
export class Log {
  /** The columns that were fetched for this selection. */
  row!: LogKey & Partial<LogRow>;

  @Required(() => ID, 'Opaque, and unique across types and accounts.') id!: string;
  @Required(() => LogKind, 'What it records.') kind!: LogKind;
  @Required(() => LogOrigin, 'Whether this service wrote it, or a sender did.') origin!: LogOrigin;
  @Required(() => SafeIntScalar, "Its position in its account's log: from 0, gapless, in commit order.")
  sequence!: number;
  @Optional(() => String, "The sender's own ID for the event.") eventId?: string;
  @Required(() => DateTimeScalar, 'When it happened, according to the sender.') occurredAt!: Instant;
  @Optional(() => DateTimeScalar, 'When it ended, according to the sender.') endedAt?: Instant;
  @Required(
    () => DateTimeScalar,
    'When it was stored. Within an account, it goes backwards only when the log clock is repaired.',
  )
  recordedAt!: Instant;
  @Optional(() => Float, 'How long it took, to the microsecond.') durationMs?: number;
  @Optional(() => String, 'The event family, such as gateway.chat or security.') event?: string;
  @Required(() => String, 'What was done, such as user.role_update.') action!: string;
  @Required(() => Outcome, 'How it ended.') outcome!: Outcome;
  @Optional(() => String, 'A machine-readable result or error code, such as expired_token.') outcomeCode?: string;
  @Optional(() => String, 'A human-readable description of what went wrong.') errorMessage?: string;
  @Required(() => Boolean, 'True when a system started it, and not a person.') systemEvent!: boolean;
  @Required(() => Account, 'The account that was acted upon, and that owns the log.') account!: Account;
  @Required(() => Account, 'The account that acted. It sees the log too.') actorAccount!: Account;
  @Optional(() => Actor, "The actor's profile as it is now.") actor?: Actor | null;
  @Optional(() => RecordedActor, 'The actor as this log described it. Only an erasure changes this.')
  recordedActor?: RecordedActor;
  @Optional(
    () => ID,
    "The API key, or the person's session, that sent the log. Null exactly when this service wrote it.",
  )
  recordedByKeyId?: string;
  @Optional(() => String, 'The type of what was acted upon.') resourceType?: string;
  @Optional(() => String, 'The ID of what was acted upon.') resourceId?: string;
  @Optional(() => String, 'The request that it was part of.') requestId?: string;
  @Optional(() => String, 'The trace that it was part of.') traceId?: string;
  @Optional(() => String, 'An organization in the sending application.') organizationId?: string;
  @Optional(() => String, 'A project in the sending application.') projectId?: string;
  @Optional(() => String, 'The gateway that it passed through.') gatewayId?: string;
  @Optional(() => String, "The ID of the application's token that was used.") tokenId?: string;
  @Optional(() => String, 'A canonical IP address, or the host name given in its place.') ipAddress?: string;
  @Optional(() => String, "The client's User-Agent.") userAgent?: string;
  @Optional(() => JsonScalar, 'A small amount of additional JSON. Filters can match it.') metadata?: Json;
  @Optional(() => Authorization, 'The authorization check.') authorization?: Authorization;
  @Optional(() => HttpDetails, 'The HTTP request.') http?: HttpDetails;
  @Optional(() => AiDetails, 'The AI call.') ai?: AiDetails;
  @Optional(() => JsonScalar, 'Payload: what the action was given.') inputPayload?: Json;
  @Optional(() => JsonScalar, "Payload: the event's body, or the source's own record.") payload?: Json;
  @Optional(() => JsonScalar, 'Payload: any other structured data.') data?: Json;
  @Optional(() => [FieldChange], 'Payload: values before and after. The permission log_changes:read is enough for it.')
  changes?: FieldChange[];
  @Required(() => Boolean, "True once retention or an erasure has removed this log's payloads.")
  payloadsExpired!: boolean;
  @Required(() => Boolean, 'Its actor, IP address, user agent and payloads were erased. The rest still verifies.')
  erased!: boolean;
}

export const LogConnection = connectionType('Log', () => Log);

export const LOG_ID = new IdFormat('Log', BIGINT_KEY);

export function logIdOf(log: LogKey): string {
  return LOG_ID.encode(log.accountId, log.sequence);
}

export function logOriginOf({ recordedByKeyId }: Partial<LogRow>): LogOrigin {
  return recordedByKeyId === null ? 'SERVICE' : 'SENDER';
}
