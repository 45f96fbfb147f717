import { randomBytes } from 'node:crypto';
import { Entity } from 'typeorm';
import { hashSecret } from '../access/secrets.js';
import type { Sql } from '../database/database.js';
import { Key, NotNull } from '../database/types.js';
import type { ActorInput } from '../directory/actor.js';
import { SYSTEM } from '../directory/role.js';
import type { Instant } from '../values/time.js';

/**
 * A ticket carries a sign-in from the provider's answer to the person's choice of an account. The browser holds its
 * content. The database holds only its hash, which proves that an instance issued it, and says nothing about the person.
 */
@Entity('sign_in_tickets')
export class SignInTicket {
  /** Always SYSTEM, because no account has been chosen yet. */
  @Key('integer') accountId!: number;
  @Key('bytea') hash!: Buffer;
  @NotNull('timestamptz') expiresAt!: Instant;
}

export interface TicketContent {
  person: ActorInput;
  /** The global IDs of the rules that the person may choose from. */
  ruleIds: string[];
}

export async function issueTicket(sql: Sql, content: TicketContent): Promise<string> {
  const ticket = JSON.stringify({ ...content, random: randomBytes(32).toString('base64url') });
  await sql.rows({
    text: 'DELETE FROM sign_in_tickets WHERE account_id = $1 AND expires_at <= now()',
    values: [SYSTEM],
  });
  await sql.rows({
    text: "INSERT INTO sign_in_tickets (account_id, hash, expires_at) VALUES ($1, $2, now() + interval '5 minutes')",
    values: [SYSTEM, hashSecret(ticket)],
  });
  return ticket;
}

/** Uses a ticket up. Returns undefined if it was altered, has expired or has been used. */
export async function redeemTicket(sql: Sql, ticket: string): Promise<TicketContent | undefined> {
  const deleted = await sql.rows({
    text: 'DELETE FROM sign_in_tickets WHERE account_id = $1 AND hash = $2 AND expires_at > now() RETURNING account_id',
    values: [SYSTEM, hashSecret(ticket)],
  });
  return deleted.length > 0 ? (JSON.parse(ticket) as TicketContent) : undefined;
}
