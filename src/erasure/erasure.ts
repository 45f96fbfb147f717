import { Entity } from 'typeorm';
import { firstRow, type Sql } from '../database/database.js';
import { Key, NotNull, Nullable } from '../database/types.js';
import type { ActorKey } from '../directory/actor.js';
import { connectionType } from '../graphql/connection.js';
import { defineEnum, Optional, PlainType, Required } from '../graphql/fields.js';
import { IdFormat, Node, SERIAL_KEY } from '../graphql/node.js';
import { DateTimeScalar, SafeIntScalar } from '../graphql/scalars.js';
import type { Signer, Verifier } from '../merkle/keys.js';
import type { Instant } from '../values/time.js';

export const ErasureState = defineEnum('ErasureState', 'How far an erasure has come.', {
  PENDING: 'It is waiting for its time, or is under way.',
  HELD: 'Done but for logs under a legal hold, which follow when it is released.',
  DONE: 'It has erased everything that it can reach.',
  CANCELLED: 'It was stopped, and erases nothing more.',
});
export type ErasureState = keyof typeof ErasureState;

@PlainType('What an erasure reaches, and what it cannot reach.')
export class ErasureCounts {
  @Required(() => SafeIntScalar, "Logs with this actor, other than this service's own INTERNAL_AUDIT logs.")
  logCount!: number;
  @Required(() => SafeIntScalar, 'Of those, the ones under a legal hold.') heldCount!: number;
  @Required(
    () => SafeIntScalar,
    "Logs that name the actor's external ID or handle in a field that cannot be erased, such as resourceId.",
  )
  mentionCount!: number;
}

/** Whom an erasure is about, and how far its requester's rights reach. */
export interface ErasureTarget {
  actor: ActorKey;
  /** The handle in the actor's profile. */
  handle: string | null;
  /** The names, handles and addresses in the actor's logs. They are collected before the first log is erased. */
  aliases?: string[];
  requester: { accountId: number; hasSubaccounts: boolean };
}

@Entity('erasures')
@PlainType('A request to remove one person from the logs.', { implements: Node })
export class Erasure {
  /** The actor's account. */
  @Key('integer') accountId!: number;
  @Key('integer') id!: number;
  @NotNull('text') @Required(() => String, 'The ticket or case.') reference!: string;
  @NotNull('text') @Required(() => ErasureState, 'How far it has come.') state!: ErasureState;
  @NotNull('timestamptz') @Required(() => DateTimeScalar, 'When it was requested.') requestedAt!: Instant;

  @NotNull('timestamptz')
  @Required(() => DateTimeScalar, 'The earliest time at which it starts. It covers the logs recorded before this time.')
  dueAt!: Instant;

  @Nullable('timestamptz') @Optional(() => DateTimeScalar, 'When it became DONE.') completedAt!: Instant | null;

  @NotNull('jsonb')
  @Required(() => ErasureCounts, 'The counts at the time of the request, and later those that it found when it ran.')
  counts!: ErasureCounts;

  /** Null once it is DONE or CANCELLED, so that the request does not keep the person's name. */
  @Nullable('jsonb') target!: ErasureTarget | null;
  /** Without this, anyone who can insert a row here could make the server sign an erasure. */
  @Nullable('bytea') signature!: Buffer | null;
  /** The IDs of the legal holds that it is waiting for. */
  @NotNull('text[]') heldBy!: string[];
}

export type OpenErasure = Erasure & { target: ErasureTarget };
export type ErasureKey = Pick<Erasure, 'accountId' | 'id'>;

export const ErasureConnection = connectionType('Erasure', () => Erasure);
export const ERASURE_ID = new IdFormat('Erasure', SERIAL_KEY);

export const erasureIdOf = ({ accountId, id }: ErasureKey): string => ERASURE_ID.encode(accountId, id);

export function findErasure(sql: Sql, accountId: number, id: number): Promise<Erasure | undefined> {
  return firstRow(sql, sql.statements.select(Erasure, 'erasure').where({ accountId, id }));
}

function statementOf(erasure: OpenErasure): object {
  const { requestedAt, dueAt, target } = erasure;
  return { id: erasureIdOf(erasure), requestedAt, dueAt, target };
}

export function signErasure(signer: Signer, erasure: OpenErasure): Buffer {
  return signer.signStatement('erasure', statementOf(erasure));
}

export function isAuthentic(erasure: OpenErasure, keys: readonly Verifier[]): boolean {
  const { signature } = erasure;
  return signature !== null && keys.some((key) => key.verifyStatement('erasure', statementOf(erasure), signature));
}

/** Thrown by a step that finds its erasure cancelled or finished. */
export class ErasureEnded extends Error {}

/** Makes a cancellation wait for this transaction, so that nothing is erased after a cancellation has been confirmed. */
export async function lockOpenErasure(sql: Sql, { accountId, id }: ErasureKey): Promise<void> {
  const text = 'SELECT id FROM erasures WHERE account_id = $1 AND id = $2 AND target IS NOT NULL FOR UPDATE';
  if (!(await firstRow(sql, { text, values: [accountId, id] }))) throw new ErasureEnded();
}
