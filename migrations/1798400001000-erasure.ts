import type { QueryRunner } from 'typeorm';
import { ForwardOnly, protectLogColumns } from './forward-only.js';

const STATEMENTS = [
  'ALTER TABLE logs ADD personal_digest bytea',
  `CREATE TABLE erasures (
    account_id integer NOT NULL,
    id serial,
    reference text NOT NULL,
    state text NOT NULL,
    requested_at timestamptz NOT NULL,
    due_at timestamptz NOT NULL,
    completed_at timestamptz,
    counts jsonb NOT NULL,
    target jsonb,
    signature bytea,
    held_by text[] NOT NULL DEFAULT '{}',
    PRIMARY KEY (account_id, id)
  )`,
  'CREATE INDEX erasures_open ON erasures (due_at) WHERE target IS NOT NULL',
  `CREATE OR REPLACE FUNCTION refuse_log_change() RETURNS trigger LANGUAGE plpgsql AS $$
  BEGIN
    IF TG_OP = 'DELETE' AND current_setting('auditgraph.retention', true) = 'on' THEN RETURN NULL; END IF;
    -- The patterns also match Citus shards, whose tables and triggers have a number after the name.
    IF TG_OP = 'UPDATE' AND TG_TABLE_NAME LIKE 'logs%' AND (current_setting('auditgraph.erasure', true) = 'on'
      OR TG_NAME LIKE 'immutable%' AND current_setting('auditgraph.backfill', true) = 'on') THEN RETURN NULL; END IF;
    RAISE EXCEPTION 'logs are immutable: % on % is refused', TG_OP, TG_TABLE_NAME USING ERRCODE = 'restrict_violation';
  END $$`,
  `UPDATE roles SET permissions = permissions || CAST('{actors:erase}' AS text[])
    WHERE account_id = 0 AND name = 'admin'`,
];

/** Requests to erase a person, the digest that an erased log keeps, and the permission to erase. */
export class Erasure1798400001000 extends ForwardOnly {
  async up(runner: QueryRunner): Promise<void> {
    for (const statement of STATEMENTS) await runner.query(statement);
    await protectLogColumns(runner, ['personal_digest']);
  }
}
