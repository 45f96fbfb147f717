import { Float, ID, InputType, Int } from 'type-graphql';
import { AccountRef } from '../directory/account.js';
import { ActorInput } from '../directory/actor.js';
import { type Maybe, Optional, Required } from '../graphql/fields.js';
import { DateTimeScalar, DecimalScalar, JsonScalar, SafeIntScalar } from '../graphql/scalars.js';
import { Decision, DlpAction, LogKind, Outcome } from '../logs/enums.js';

type MaybeString = Maybe<string>;
type MaybeNumber = Maybe<number>;

@InputType({ description: 'The authorization check behind an action.' })
export class AuthorizationInput {
  @Required(() => Decision, 'Its result.') decision!: Decision;
  @Optional(() => String, 'Why, or by which policy.') reason?: MaybeString;
  @Optional(() => Float, 'How long it took.') durationMs?: MaybeNumber;
}

@InputType({ description: 'The HTTP request behind a log.' })
export class HttpInput {
  @Optional(() => String, 'The method. It is stored in upper case.') method?: MaybeString;
  @Optional(() => String, 'The host that the request was sent to.') host?: MaybeString;
  @Optional(() => String, 'The path. If it has a query string, that is moved into queryParams.') path?: MaybeString;
  @Optional(() => String, 'The template, such as /v1/customers/{id}. Default: the path.') route?: MaybeString;
  @Optional(() => Int, 'The status of the response.') statusCode?: MaybeNumber;
  @Optional(() => SafeIntScalar, 'The size of the response.') responseBytes?: MaybeNumber;
  @Optional(() => String, 'The API version that was used.') apiVersion?: MaybeString;
  @Optional(() => String, 'The Referer header.') referrer?: MaybeString;
  @Optional(() => String, "The client's idempotency key.") idempotencyKey?: MaybeString;
  @Optional(
    () => String,
    'Shown to every reader. Default: the SHA-256 of the masked requestBody, shown only with payloads:read.',
  )
  requestBodyHash?: MaybeString;
  @Optional(() => JsonScalar, 'Payload: the query string, as an object.') queryParams?: unknown;
  @Optional(() => JsonScalar, 'Payload: the body of the request.') requestBody?: unknown;
  @Optional(() => JsonScalar, 'Payload: the body of the response.') responseBody?: unknown;
}

@InputType({ description: "What the sender's own data loss prevention found." })
export class DlpInput {
  @Required(() => DlpAction, 'What it did.') action!: DlpAction;
  @Optional(() => [String], 'What it found, such as credit_card.') patterns?: Maybe<string[]>;
}

@InputType({
  description: 'Parts of inputTokens, cacheWriteTokens and outputTokens that have prices of their own, and paid calls.',
})
export class AiUsageDetailsInput {
  @Optional(() => SafeIntScalar, 'The part of cacheWriteTokens that is cached for one hour.')
  cacheWrite1hTokens?: MaybeNumber;
  @Optional(() => SafeIntScalar, 'The part of outputTokens that was spent on reasoning.') reasoningTokens?: MaybeNumber;
  @Optional(() => SafeIntScalar, 'The part of inputTokens that is audio.') inputAudioTokens?: MaybeNumber;
  @Optional(() => SafeIntScalar, 'The part of outputTokens that is audio.') outputAudioTokens?: MaybeNumber;
  @Optional(() => SafeIntScalar, 'The part of outputTokens that is images.') outputImageTokens?: MaybeNumber;
  @Optional(() => SafeIntScalar, 'The web searches that the provider ran for the call.') webSearches?: MaybeNumber;
}

@InputType({ description: 'The AI call behind a log.' })
export class AiInput {
  @Optional(() => String, 'Such as chat, embeddings, ingest or execute_tool.') operation?: MaybeString;
  @Optional(() => String, 'Who serves the model.') provider?: MaybeString;
  @Optional(() => String, 'The model that responded.') model?: MaybeString;
  @Optional(() => SafeIntScalar, 'All input tokens, cache reads and writes included.') inputTokens?: MaybeNumber;
  @Optional(() => SafeIntScalar, 'The input tokens that were read from a cache.') cachedInputTokens?: MaybeNumber;
  @Optional(() => SafeIntScalar, 'The input tokens that were written to a cache.') cacheWriteTokens?: MaybeNumber;
  @Optional(() => SafeIntScalar, 'The tokens that the model produced.') outputTokens?: MaybeNumber;
  @Optional(() => AiUsageDetailsInput, 'A breakdown of the usage. No part may exceed its total.')
  usageDetails?: Maybe<AiUsageDetailsInput>;
  @Optional(() => DecimalScalar, 'The cost in US dollars. Default: calculated from the tokens and a rate.')
  cost?: Maybe<string | number>;
  @Optional(() => Float, 'The time until the first token arrived.') timeToFirstTokenMs?: MaybeNumber;
  @Optional(() => [String], 'The tools that were called.') toolsUsed?: Maybe<string[]>;
  @Optional(() => String, 'The file or document that was worked on.') artifactId?: MaybeString;
  @Optional(() => DlpInput, "Default: the result of the account's redactPatterns, if any.") dlp?: Maybe<DlpInput>;
  @Optional(() => JsonScalar, 'Payload: settings such as the temperature.') requestParameters?: unknown;
  @Optional(() => JsonScalar, 'Payload: the prompt.') requestMessages?: unknown;
  @Optional(() => JsonScalar, "Payload: the model's response.") response?: unknown;
}

@InputType({ description: 'One field that an action changed.' })
export class FieldChangeInput {
  @Required(() => String, 'Its name. If it names a secret, both values are masked.') field!: string;
  @Optional(() => JsonScalar, 'Its value before.') oldValue?: unknown;
  @Optional(() => JsonScalar, 'Its value after.') newValue?: unknown;
}

@InputType({ description: 'One log to record. Only `action` is required.' })
export class LogInput {
  @Required(() => LogKind, 'Any kind except LOG_ACCESS.', 'AUDIT') kind?: LogKind;
  @Optional(() => String, 'Makes a retry safe. Unique in the account while the log is kept.') eventId?: MaybeString;
  @Optional(() => DateTimeScalar, 'When it happened. Default: now.') occurredAt?: Maybe<string | number>;
  @Optional(() => DateTimeScalar, 'When it ended. Default: calculated from durationMs.') endedAt?: Maybe<
    string | number
  >;
  @Optional(() => Float, 'How long it took. Default: calculated from endedAt.') durationMs?: MaybeNumber;
  @Optional(() => String, 'The event family, such as gateway.chat or workspace.') event?: MaybeString;
  @Required(() => String, 'What was done, such as user.role_update.') action!: string;

  @Optional(
    () => Outcome,
    'Default: DENIED for a FORBID decision, a BLOCKED DLP action, or status 401 or 403. ' +
      'FAILURE for any other status from 400, or an error message. Otherwise SUCCESS.',
  )
  outcome?: Maybe<Outcome>;

  @Optional(() => String, 'A machine-readable result or error code.') outcomeCode?: MaybeString;
  @Optional(() => String, 'A human-readable description of what went wrong.') errorMessage?: MaybeString;
  @Optional(() => Boolean, 'True when a system started it. Default: false.') systemEvent?: Maybe<boolean>;
  @Optional(() => AccountRef, 'The customer that will own this log. Default: the account that the call is for.')
  account?: Maybe<AccountRef>;
  @Optional(() => ActorInput, 'Who acted.') actor?: Maybe<ActorInput>;
  @Optional(() => ID, "The account that acted, in the sender's scope. Default: the owner.")
  actorAccountId?: MaybeString;
  @Optional(() => String, 'The type of what was acted upon.') resourceType?: MaybeString;
  @Optional(() => String, 'The ID of what was acted upon.') resourceId?: MaybeString;
  @Optional(() => String, 'Logs with the same request ID are related. Default: a generated ID.')
  requestId?: MaybeString;
  @Optional(() => String, 'Logs with the same trace ID are related.') traceId?: MaybeString;
  @Optional(() => String, 'An organization in your application.') organizationId?: MaybeString;
  @Optional(() => String, 'A project in your application.') projectId?: MaybeString;
  @Optional(() => String, 'The gateway that it passed through.') gatewayId?: MaybeString;
  @Optional(() => String, 'The ID of the token that was used, never the token itself.') tokenId?: MaybeString;
  @Optional(
    () => String,
    "The client's IP address, or a host name. A port is dropped, and of a list the first is kept.",
  )
  ipAddress?: MaybeString;
  @Optional(() => String, "The client's User-Agent.") userAgent?: MaybeString;
  @Optional(() => JsonScalar, 'Additional JSON, up to 16 KiB. Filters can match it.') metadata?: unknown;
  @Optional(() => AuthorizationInput, 'The authorization check.') authorization?: Maybe<AuthorizationInput>;
  @Optional(() => HttpInput, 'The HTTP request.') http?: Maybe<HttpInput>;
  @Optional(() => AiInput, 'The AI call.') ai?: Maybe<AiInput>;
  @Optional(() => JsonScalar, 'Payload: what the action was given.') inputPayload?: unknown;
  @Optional(() => JsonScalar, "Payload: the event's body.") payload?: unknown;
  @Optional(() => JsonScalar, 'Payload: any other structured data.') data?: unknown;
  @Optional(() => [FieldChangeInput], 'Payload: values before and after.') changes?: Maybe<FieldChangeInput[]>;
}
