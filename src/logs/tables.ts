import { Entity } from 'typeorm';
import { Key, NotNull, Nullable } from '../database/types.js';
import type { ActorType } from '../directory/actor.js';
import type { Decimal } from '../values/decimal.js';
import type { Json } from '../values/json.js';
import type { Instant } from '../values/time.js';
import type { CostSource, Decision, DlpAction, LogKind, Outcome } from './enums.js';

/** A log as it is stored. fields.ts defines where each column appears in the API and in the hashed entry. */
@Entity('logs')
export class LogRow {
  @Key('integer') accountId!: number;
  @Key('bigint') sequence!: number;
  @NotNull('integer') actorAccountId!: number;
  @NotNull('text') kind!: LogKind;
  @Nullable('text') eventId!: string | null;
  @NotNull('timestamptz') occurredAt!: Instant;
  @Nullable('timestamptz') endedAt!: Instant | null;
  @NotNull('timestamptz') recordedAt!: Instant;
  @Nullable('double precision') durationMs!: number | null;
  @Nullable('text') event!: string | null;
  @NotNull('text') action!: string;
  @NotNull('text') outcome!: Outcome;
  @Nullable('text') outcomeCode!: string | null;
  @Nullable('text') errorMessage!: string | null;
  @NotNull('boolean') systemEvent!: boolean;
  @Nullable('text') recordedByKeyId!: string | null;
  @Nullable('text') resourceType!: string | null;
  @Nullable('text') resourceId!: string | null;
  @Nullable('text') requestId!: string | null;
  @Nullable('text') traceId!: string | null;
  @Nullable('text') organizationId!: string | null;
  @Nullable('text') projectId!: string | null;
  @Nullable('text') gatewayId!: string | null;
  @Nullable('text') tokenId!: string | null;
  @Nullable('text') ipAddress!: string | null;
  @Nullable('text') userAgent!: string | null;
  @Nullable('jsonb') metadata!: Json;

  @Nullable('text') actorType!: ActorType | null;
  @Nullable('text') actorExternalId!: string | null;
  @Nullable('text') actorName!: string | null;
  @Nullable('text') actorHandle!: string | null;
  @Nullable('text') actorRole!: string | null;

  @Nullable('text') authorizationDecision!: Decision | null;
  @Nullable('text') authorizationReason!: string | null;
  @Nullable('double precision') authorizationDurationMs!: number | null;

  @NotNull('boolean') hasHttp!: boolean;
  @Nullable('text') httpMethod!: string | null;
  @Nullable('text') httpHost!: string | null;
  @Nullable('text') httpPath!: string | null;
  @Nullable('text') httpRoute!: string | null;
  @Nullable('integer') httpStatusCode!: number | null;
  @Nullable('bigint') httpResponseBytes!: number | null;
  @Nullable('text') httpApiVersion!: string | null;
  @Nullable('text') httpReferrer!: string | null;
  @Nullable('text') httpIdempotencyKey!: string | null;
  /** The hash that a sender gave. Logs of storage format 1 also have the default hash here. */
  @Nullable('text') httpRequestBodyHash!: string | null;

  @NotNull('boolean') hasAi!: boolean;
  @Nullable('text') aiOperation!: string | null;
  @Nullable('text') aiProvider!: string | null;
  @Nullable('text') aiModel!: string | null;
  @Nullable('bigint') aiInputTokens!: number | null;
  @Nullable('bigint') aiCachedInputTokens!: number | null;
  @Nullable('bigint') aiCacheWriteTokens!: number | null;
  @Nullable('bigint') aiOutputTokens!: number | null;
  @Nullable('bigint') aiHourCacheWriteTokens!: number | null;
  @Nullable('bigint') aiReasoningTokens!: number | null;
  @Nullable('bigint') aiInputAudioTokens!: number | null;
  @Nullable('bigint') aiOutputAudioTokens!: number | null;
  @Nullable('bigint') aiOutputImageTokens!: number | null;
  @Nullable('bigint') aiWebSearches!: number | null;
  @Nullable('numeric') aiCost!: Decimal | null;
  @Nullable('text') aiCostSource!: CostSource | null;
  @Nullable('double precision') aiTimeToFirstTokenMs!: number | null;
  @Nullable('text[]') aiToolsUsed!: string[] | null;
  @Nullable('text') aiArtifactId!: string | null;
  @Nullable('text') dlpAction!: DlpAction | null;
  @Nullable('text[]') dlpPatterns!: string[] | null;

  // Derived by lookup.ts, for filters only.
  @Nullable('inet') ip!: string | null;
  @Nullable('text') handleKey!: string | null;
  @Nullable('text') routeKey!: string | null;
  /** Empty if SQL can compute the same words from the searched columns. */
  @NotNull('text') searchText!: string;
  @Nullable('text') searchExtra!: string | null;

  /** The size of the payloads as JSON, so that a reader can estimate a page's size before fetching them. */
  @NotNull('integer') payloadBytes!: number;
  /** The hash of what the sender sent, after masking. It is set only if the log has an eventId. */
  @Nullable('bytea') contentHash!: Buffer | null;
  /** Empty once the log is erased, because with the salt, guesses of the person could be tested against the digest. */
  @NotNull('bytea') personalSalt!: Buffer;
  /** Set exactly when the log is erased. The digest can then no longer be computed from the personal fields. */
  @Nullable('bytea') personalDigest!: Buffer | null;
  /** Null exactly when the log never had payloads. */
  @Nullable('bytea') payloadDigest!: Buffer | null;
  @NotNull('bytea') leafHash!: Buffer;
}

@Entity('log_payloads')
export class LogPayloads {
  @Key('integer') accountId!: number;
  @Key('bigint') sequence!: number;
  @NotNull('bytea') salt!: Buffer;
  @Nullable('json') inputPayload!: Json;
  @Nullable('json') payload!: Json;
  @Nullable('json') data!: Json;
  @Nullable('json') changes!: Json;
  @Nullable('json') queryParams!: Json;
  @Nullable('json') requestBody!: Json;
  @Nullable('json') responseBody!: Json;
  @Nullable('json') requestParameters!: Json;
  @Nullable('json') requestMessages!: Json;
  @Nullable('json') response!: Json;
  /** The default http.requestBodyHash. It can confirm a guess of the body, so it is stored like a payload. */
  @Nullable('text') requestBodyHash!: string | null;
}

/** The end of an account's log. An append holds this row's lock, which is what keeps sequences gapless. */
@Entity('log_heads')
export class LogHead {
  @Key('integer') accountId!: number;
  /** The next sequence number. */
  @NotNull('bigint') size!: number;
  @Nullable('timestamptz') lastRecordedAt!: Instant | null;
  /** The size of the log at the upgrade from storage format 1. */
  @NotNull('bigint') formatOneSize!: number;
  /** The sequences at which recordedAt starts again from an earlier time, because the log clock was repaired. */
  @NotNull('bigint[]') clockResets!: number[];
  /** The UTC day, counted from 1970, on which senders last recorded, and how many bytes they recorded on it. */
  @NotNull('integer') usageDay!: number;
  @NotNull('bigint') usageBytes!: number;
  /** The newest log that retention has removed. A subscription cannot resume from before it. */
  @Nullable('bigint') purgedSequence!: number | null;
  @Nullable('timestamptz') purgedRecordedAt!: Instant | null;
}

/** How many logs there are. Appends and retention keep it exact, so that `totalCount` need not scan. */
@Entity('log_counts')
export class LogCount {
  @Key('integer') accountId!: number;
  @Key('integer') actorAccountId!: number;
  @Key('text') kind!: LogKind;
  @NotNull('bigint') count!: number;
}

export type LogKey = Pick<LogRow, 'accountId' | 'sequence'>;

/** A row with the columns that were asked for. */
export type PartialRow = LogKey & Partial<LogRow>;
