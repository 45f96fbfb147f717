import type { QueryRunner } from 'typeorm';
import { ForwardOnly } from './forward-only.js';

const STATEMENTS = [
  `CREATE TABLE alert_rules (
    account_id integer NOT NULL,
    id serial,
    name text NOT NULL,
    filter jsonb,
    group_by text[] NOT NULL,
    measure text NOT NULL,
    comparison text NOT NULL,
    threshold numeric NOT NULL,
    window_seconds integer,
    period text,
    time_zone text NOT NULL,
    destination_ids bigint[] NOT NULL,
    enabled boolean NOT NULL,
    permissions text[] NOT NULL,
    next_evaluation_at timestamptz,
    last_evaluated_at timestamptz,
    last_error text,
    PRIMARY KEY (account_id, id)
  ) WITH (fillfactor = 50)`,
  `CREATE TABLE alerts (
    account_id integer NOT NULL,
    id bigserial,
    rule_id integer NOT NULL,
    rule_name text NOT NULL,
    group_hash text NOT NULL,
    keys text[] NOT NULL,
    labels text[] NOT NULL,
    value numeric NOT NULL,
    fired_at timestamptz NOT NULL,
    resolved_at timestamptz,
    permissions text[] NOT NULL,
    cause jsonb NOT NULL,
    PRIMARY KEY (account_id, id)
  )`,
  'CREATE UNIQUE INDEX alerts_open ON alerts (account_id, rule_id, group_hash) WHERE resolved_at IS NULL',
  'CREATE INDEX alerts_by_time ON alerts (fired_at, account_id, id)',
  `UPDATE roles SET permissions = permissions || CAST('{log_alerts:manage}' AS text[])
    WHERE account_id = 0 AND name = 'admin'`,
];

/** Alert rules, their alerts, and the permission to manage them. */
export class Alerts1798300001000 extends ForwardOnly {
  async up(runner: QueryRunner): Promise<void> {
    for (const statement of STATEMENTS) await runner.query(statement);
  }
}
