import type { QueryRunner } from 'typeorm';
import { ForwardOnly } from './forward-only.js';

/** External IDs and closing of accounts, the filters of sessions, and two permissions for the system roles. */
export class Customers1798200000000 extends ForwardOnly {
  async up(runner: QueryRunner): Promise<void> {
    for (const statement of [
      'ALTER TABLE accounts ADD external_id text COLLATE "C", ADD closed_at timestamptz',
      'CREATE UNIQUE INDEX accounts_by_external_id ON accounts (parent_id, external_id) WHERE external_id IS NOT NULL',
      'ALTER TABLE sessions ADD filter jsonb',
      "ALTER TABLE roles ADD granted_permissions text[] NOT NULL DEFAULT '{}'",
      `UPDATE roles SET permissions = permissions || CAST('{log_changes:read,tenants:provision}' AS text[])
        WHERE account_id = 0 AND name = 'admin'`,
      `UPDATE roles SET permissions = permissions || CAST('{log_changes:read}' AS text[])
        WHERE account_id = 0 AND name = 'operator'`,
    ]) {
      await runner.query(statement);
    }
  }
}
