import { InputType, Int } from 'type-graphql';
import { Entity } from 'typeorm';
import { Key, NotNull, Nullable } from '../database/types.js';
import { connectionType } from '../graphql/connection.js';
import { defineEnum, type Maybe, Optional, PlainType, Required } from '../graphql/fields.js';
import { IdFormat, Node } from '../graphql/node.js';
import { DateTimeScalar, SafeIntScalar } from '../graphql/scalars.js';
import type { Instant } from '../values/time.js';

export const AccountKind = defineEnum('AccountKind', "An account's level in the tree.", {
  PLATFORM: 'The single root account, which is created at the first start.',
  PARTNER: 'An account directly under the platform. It can have tenants.',
  TENANT: 'An account under the platform or under a partner.',
});
export type AccountKind = keyof typeof AccountKind;

export const DlpPattern = defineEnum('DlpPattern', 'Sensitive text that can be redacted before a log is stored.', {
  CREDIT_CARD: 'A card number that passes the Luhn check.',
  SSN: 'A US social security number.',
  EMAIL: 'An e-mail address.',
  PHONE: 'A telephone number.',
  API_SECRET: 'A key or token in a well-known format.',
});
export type DlpPattern = keyof typeof DlpPattern;

/** What an account removes from its records, in addition to the built-in secrets. */
export interface Masking {
  maskedKeys: string[];
  redactPatterns: DlpPattern[];
}

@Entity('accounts')
@PlainType("The owner of one log. Outside the caller's scope, only its ID, kind and name are visible.", {
  implements: Node,
})
export class Account implements Masking {
  @Key('integer') id!: number;
  @NotNull('text') @Required(() => AccountKind, 'Its level in the tree.') kind!: AccountKind;
  @NotNull('text') @Required(() => String, 'Its display name.') name!: string;
  @Nullable('integer') parentId!: number | null;
  @Nullable('text')
  @Optional(() => String, "The application's own ID for this customer. It is unique among the parent's sub-accounts.")
  externalId!: string | null;
  @Nullable('timestamptz') @Optional(() => DateTimeScalar, 'When it was closed.') closedAt!: Instant | null;
  @Nullable('integer') retentionDays!: number | null;
  @Nullable('integer') payloadRetentionDays!: number | null;
  @NotNull('boolean') storageEnabled!: boolean;
  @NotNull('boolean') auditReads!: boolean;
  @NotNull('text[]') maskedKeys!: string[];
  @NotNull('text[]') redactPatterns!: DlpPattern[];
  /** Earlier masking settings, which are kept so that a retry of an older record is still recognised as a duplicate. */
  @NotNull('jsonb') formerMasking!: Masking[];
  @Nullable('bigint') dailyBytesLimit!: number | null;
  /** A secret that keeps the event IDs of imported records from revealing their content. It is never shown. */
  @NotNull('uuid') importIdKey!: string;
  @NotNull('timestamptz') @Required(() => DateTimeScalar, 'When it was created.') createdAt!: Instant;
  @NotNull('timestamptz')
  @Required(() => DateTimeScalar, 'When its name or settings last changed.')
  updatedAt!: Instant;
}

@InputType({
  description:
    'A tenant directly below the account that the call is for. With tenants:provision, a missing one is created.',
})
export class AccountRef {
  @Required(() => String, "Your application's ID for the customer.") externalId!: string;
  @Optional(() => String, 'The name that the tenant gets if it is created. Default: the external ID.')
  name?: Maybe<string>;
}

export const AccountConnection = connectionType('Account', () => Account);

export const ACCOUNT_ID = new IdFormat('Account', /^$/);

// The last ID is cached, because every entry and every exported log needs two, and they are nearly always the same.
let lastEncoded = { id: NaN, text: '' };

export function accountIdOf(id: number): string {
  if (id !== lastEncoded.id) lastEncoded = { id, text: ACCOUNT_ID.encode(id) };
  return lastEncoded.text;
}

@PlainType('How an account records and keeps its logs.')
export class AccountSettings {
  @Optional(() => Int, 'Days that logs are kept after recordedAt: 365 by default, 90 at least. Null: forever.')
  retentionDays?: number;
  @Optional(() => Int, 'Days that payloads are kept. Null: as long as their logs.') payloadRetentionDays?: number;
  @Required(() => Boolean, "When false, senders' new logs are discarded. Logs that are already stored are kept.")
  storageEnabled!: boolean;
  @Required(() => Boolean, 'Whether each read is recorded as a LOG_ACCESS log. True by default.') auditReads!: boolean;
  @Required(() => [String], 'Key names to mask besides the built-in ones.') maskedKeys!: string[];
  @Required(() => [DlpPattern], 'What to redact from text. None by default.') redactPatterns!: DlpPattern[];

  @Optional(
    () => SafeIntScalar,
    'The bytes that senders may record in a UTC day. Beyond that they get RATE_LIMITED. Null, the default, means no limit.',
  )
  dailyBytesLimit?: number;
}
