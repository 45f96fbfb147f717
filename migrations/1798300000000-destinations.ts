import type { QueryRunner } from 'typeorm';
import { ForwardOnly } from './forward-only.js';

const STATEMENTS = [
  'ALTER TABLE followers ADD pending_logs integer',
  `CREATE TABLE destinations (
    account_id integer NOT NULL,
    id serial,
    name text NOT NULL,
    type text NOT NULL,
    url text NOT NULL,
    secrets bytea NOT NULL,
    format text NOT NULL,
    filter jsonb,
    include_payloads boolean NOT NULL,
    include_checkpoints boolean NOT NULL,
    permissions text[] NOT NULL,
    receives_alerts boolean NOT NULL DEFAULT false,
    series uuid NOT NULL DEFAULT gen_random_uuid(),
    tag_key uuid NOT NULL DEFAULT gen_random_uuid(),
    delivered_count bigint NOT NULL DEFAULT 0,
    set_aside_count bigint NOT NULL DEFAULT 0,
    last_delivered_at timestamptz,
    last_error text,
    next_attempt_at timestamptz,
    failing_since timestamptz,
    is_failure_logged boolean NOT NULL DEFAULT false,
    last_gap_at timestamptz,
    is_in_gap boolean NOT NULL DEFAULT false,
    PRIMARY KEY (account_id, id)
  ) WITH (fillfactor = 50)`,
  `CREATE TABLE destination_checkpoints (
    account_id integer NOT NULL,
    destination_id integer NOT NULL,
    sizes jsonb NOT NULL,
    PRIMARY KEY (account_id, destination_id)
  )`,
  `UPDATE roles SET permissions = permissions || CAST('{log_streams:manage}' AS text[])
    WHERE account_id = 0 AND name = 'admin'`,
];

/** Destinations, and the permission to manage them. */
export class Destinations1798300000000 extends ForwardOnly {
  async up(runner: QueryRunner): Promise<void> {
    for (const statement of STATEMENTS) await runner.query(statement);
  }
}
