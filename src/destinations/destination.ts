import { Entity } from 'typeorm';
import { firstRow, type Sql } from '../database/database.js';
import { Key, NotNull, Nullable } from '../database/types.js';
import { rightsOf } from '../followers/followed-logs.js';
import type { FollowedLogs, FollowerId } from '../followers/follower.js';
import { connectionType } from '../graphql/connection.js';
import { defineEnum, Optional, PlainType, Required } from '../graphql/fields.js';
import { IdFormat, Node, SERIAL_KEY } from '../graphql/node.js';
import { DateTimeScalar, JsonScalar, SafeIntScalar } from '../graphql/scalars.js';
import type { LogFilter } from '../logs/filter-input.js';
import type { Instant } from '../values/time.js';

export const DestinationType = defineEnum('DestinationType', 'The kind of receiver.', {
  WEBHOOK: 'An HTTP endpoint. Calls are signed as in Standard Webhooks.',
  SPLUNK_HEC: "Splunk's HTTP Event Collector.",
  DATADOG: "Datadog's logs intake.",
  OTLP: 'An OTLP/HTTP endpoint for logs.',
  SYSLOG: 'A syslog server, over TLS or TCP.',
  S3: 'An S3-compatible bucket.',
  SLACK: "A Slack channel's incoming webhook.",
});
export type DestinationType = keyof typeof DestinationType;

export const DeliveryFormat = defineEnum('DeliveryFormat', 'The shape in which a log is delivered.', {
  NATIVE: 'The record of an NDJSON export.',
  OCSF: 'An event of the Open Cybersecurity Schema Framework 1.8.0.',
});
export type DeliveryFormat = keyof typeof DeliveryFormat;

export const DestinationState = defineEnum('DestinationState', 'Whether a destination is receiving its logs.', {
  ACTIVE: 'Logs are delivered as they come.',
  FAILING: 'The last attempt failed, and will be repeated. Nothing is skipped.',
  PAUSED: 'Nothing is sent until it is resumed. It then goes on where it stopped.',
});
export type DestinationState = keyof typeof DestinationState;

@Entity('destinations')
@PlainType("Receives the matching logs of its account's scope, at least once, and each account's in order.", {
  implements: Node,
})
export class Destination {
  @Key('integer') accountId!: number;
  @Key('integer') id!: number;
  @NotNull('text') @Required(() => String, 'Its display name.') name!: string;
  @NotNull('text') @Required(() => DestinationType, 'The kind of receiver.') type!: DestinationType;
  @NotNull('text') @Required(() => String, 'Its URL, with … in place of any part that may be secret.') url!: string;
  /** Its `Secrets`, encrypted. */
  @NotNull('bytea') secrets!: Buffer;
  @NotNull('text') @Required(() => DeliveryFormat, 'The shape of each log.') format!: DeliveryFormat;
  @Nullable('jsonb') @Optional(() => JsonScalar, 'The LogFilter that selects its logs.') filter!: LogFilter | null;
  @NotNull('boolean') @Required(() => Boolean, 'Whether logs are sent with their payloads.') includePayloads!: boolean;
  @NotNull('boolean') @Required(() => Boolean, 'Whether signed checkpoints are sent too.') includeCheckpoints!: boolean;

  @NotNull('text[]')
  @Required(() => [String], 'The permissions with which it reads. They are those of whoever last chose its filter.')
  permissions!: string[];

  /** Whether an alert rule has ever named it. */
  @NotNull('boolean') receivesAlerts!: boolean;
  /** A secret that the IDs of its requests derive from. A replay gets a new one, or a receiver would drop it as a repeat. */
  @NotNull('uuid') series!: string;
  /** A secret with which it recognises a log that it has sent before. It never changes. */
  @NotNull('uuid') tagKey!: string;

  @NotNull('bigint') @Required(() => SafeIntScalar, 'How many logs the receiver has accepted.') deliveredCount!: number;

  @NotNull('bigint')
  @Required(
    () => SafeIntScalar,
    'How many logs the receiver has refused for good. destination.set_aside logs name them.',
  )
  setAsideCount!: number;

  @Nullable('timestamptz')
  @Optional(() => DateTimeScalar, 'When the receiver last accepted logs.')
  lastDeliveredAt!: Instant | null;

  @Nullable('text')
  @Optional(
    () => String,
    "The status or the kind of the failure, until a delivery succeeds. Never the receiver's body.",
  )
  lastError!: string | null;

  @Nullable('timestamptz')
  @Optional(() => DateTimeScalar, 'When a failed delivery is tried again.')
  nextAttemptAt!: Instant | null;

  @Nullable('timestamptz')
  @Optional(() => DateTimeScalar, 'The time of the first failure since the last success.')
  failingSince!: Instant | null;

  @NotNull('boolean') isFailureLogged!: boolean;

  @Nullable('timestamptz')
  @Optional(() => DateTimeScalar, 'When it last found that retention had removed logs which it had not reached.')
  lastGapAt!: Instant | null;

  /** Whether the next batch has a gap that is already known. One gap can span many batches, and is logged once. */
  @NotNull('boolean') isInGap!: boolean;
}

export type DestinationKey = Pick<Destination, 'accountId' | 'id'>;

export const DestinationConnection = connectionType('Destination', () => Destination);
export const DESTINATION_ID = new IdFormat('Destination', SERIAL_KEY);
export const FOLLOWER_KIND = 'destination';

export const destinationIdOf = ({ accountId, id }: DestinationKey): string => DESTINATION_ID.encode(accountId, id);

export const followerIdOf = ({ accountId, id }: DestinationKey): FollowerId => ({
  accountId,
  kind: FOLLOWER_KIND,
  key: String(id),
});

export function findDestination(sql: Sql, accountId: number, id: number): Promise<Destination | undefined> {
  return firstRow(sql, sql.statements.select(Destination, 'destination').where({ accountId, id }));
}

/** The logs that a destination gets. An alert's logs list the destinations that get them whatever their filters. */
export async function followedBy(sql: Sql, destination: Destination): Promise<FollowedLogs> {
  const { filter, receivesAlerts, permissions } = destination;
  const alerts: LogFilter = {
    kinds: ['INTERNAL_AUDIT'],
    origins: ['SERVICE'],
    events: ['alert'],
    metadata: { destinationIds: [destinationIdOf(destination)] },
  };
  const orFilter = receivesAlerts && permissions.includes('internal_audit:read') ? alerts : undefined;
  return { rights: await rightsOf(sql, destination), filter, orFilter };
}
