import type { QueryRunner } from 'typeorm';
import { ForwardOnly } from './forward-only.js';

/** Sign-in rules, the tickets of sign-ins that wait for a choice, and sessions that have no key. */
export class SingleSignOn1798400000000 extends ForwardOnly {
  async up(runner: QueryRunner): Promise<void> {
    for (const statement of [
      `CREATE TABLE sign_in_rules (
        account_id integer NOT NULL,
        id serial,
        claim text COLLATE "C" NOT NULL,
        value text COLLATE "C" NOT NULL,
        role_account_id integer NOT NULL,
        role_id bigint NOT NULL,
        PRIMARY KEY (account_id, id)
      )`,
      'CREATE INDEX sign_in_rules_by_value ON sign_in_rules (value)',
      `CREATE TABLE sign_in_tickets (
        account_id integer NOT NULL,
        hash bytea NOT NULL,
        expires_at timestamptz NOT NULL,
        PRIMARY KEY (account_id, hash)
      )`,
      'ALTER TABLE sessions ALTER key_account_id DROP NOT NULL',
      'ALTER TABLE sessions ALTER key_id DROP NOT NULL',
      'ALTER TABLE sessions ADD rule_id integer, ADD parent_account_id integer, ADD parent_id bigint, ADD signed_out_at timestamptz',
    ]) {
      await runner.query(statement);
    }
  }
}
