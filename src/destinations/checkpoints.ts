import { Entity } from 'typeorm';
import { firstRow, type Sql } from '../database/database.js';
import { Key, NotNull } from '../database/types.js';
import { type Rights, scopeOf } from '../directory/caller.js';
import { withinScope } from '../directory/context.js';
import { CheckpointRow } from '../evidence/tables.js';
import type { DestinationKey } from './destination.js';
import { checkpointEvent } from './events.js';
import type { LogEvent } from './receivers/receiver.js';

/** The size of the last checkpoint that a destination has sent, for each account. */
@Entity('destination_checkpoints')
export class SentCheckpoints {
  @Key('integer') accountId!: number;
  @Key('integer') destinationId!: number;
  @NotNull('jsonb') sizes!: Record<string, number>;
}

const MAX_CHECKPOINTS = 1000;

interface NewCheckpoints {
  events: LogEvent[];
  hasMore: boolean;
  noteSent(sql: Sql): Promise<void>;
}

/** Finds the checkpoints in a destination's scope that it has not sent. */
export async function findNewCheckpoints(
  sql: Sql,
  { accountId, id }: DestinationKey,
  rights: Rights,
): Promise<NewCheckpoints> {
  const { statements } = sql;
  const sent = await firstRow(sql, statements.select(SentCheckpoints, 'sent').where({ accountId, destinationId: id }));
  const sizes = sent?.sizes ?? {};
  const signed = statements.select(CheckpointRow, 'signed', ['accountId', 'size']).where('signed.note IS NOT NULL');
  const all = await sql.rows(withinScope(signed, 'signed.accountId', await scopeOf(sql, rights)));
  const changed = all.flatMap((it) => (it.size === sizes[it.accountId] ? [] : it.accountId));
  const notes = withinScope(
    statements.select(CheckpointRow, 'signed'),
    'signed.accountId',
    changed.slice(0, MAX_CHECKPOINTS),
  );
  const rows = changed.length > 0 ? await sql.rows(notes) : [];
  for (const row of rows) sizes[row.accountId] = row.size;

  return {
    events: rows.map((row) => checkpointEvent(row.accountId, row.size, row.note ?? '')),
    hasMore: changed.length > MAX_CHECKPOINTS,
    async noteSent(transaction) {
      if (rows.length === 0) return;
      await transaction.rows({
        text: `INSERT INTO destination_checkpoints (account_id, destination_id, sizes) VALUES ($1, $2, $3)
          ON CONFLICT (account_id, destination_id) DO UPDATE SET sizes = excluded.sizes`,
        values: [accountId, id, JSON.stringify(sizes)],
      });
    },
  };
}

export async function forgetSentCheckpoints(sql: Sql, { accountId, id }: DestinationKey): Promise<void> {
  await sql.rows(sql.statements.delete(SentCheckpoints, { accountId, destinationId: id }));
}
