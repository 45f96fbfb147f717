import type { QueryRunner } from 'typeorm';
import { ForwardOnly } from './forward-only.js';

/** The tree and its checkpoints, the public keys, export manifests, legal holds, and what retention has removed. */
export class Evidence1797800002000 extends ForwardOnly {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE verifier_keys (
        account_id integer NOT NULL,
        generation integer NOT NULL,
        verifier_key text NOT NULL,
        former_keys text[] NOT NULL,
        signature bytea NOT NULL,
        PRIMARY KEY (account_id, generation)
      );

      CREATE TABLE log_checkpoints (
        account_id integer PRIMARY KEY,
        size bigint NOT NULL DEFAULT 0,
        note text
      ) WITH (fillfactor = 30);

      CREATE TABLE log_subtrees (
        account_id integer NOT NULL,
        size bigint NOT NULL,
        hashes bytea NOT NULL,
        PRIMARY KEY (account_id, size)
      );

      CREATE TABLE log_removals (
        account_id integer NOT NULL,
        first_sequence bigint NOT NULL,
        part text COLLATE "C" NOT NULL,
        cutoff timestamptz NOT NULL,
        removed_at timestamptz NOT NULL,
        offsets bytea NOT NULL,
        leaf_hashes bytea NOT NULL,
        signature bytea NOT NULL,
        PRIMARY KEY (account_id, first_sequence, part)
      );

      CREATE TABLE export_manifests (
        account_id integer NOT NULL,
        id text COLLATE "C" NOT NULL,
        created_at timestamptz NOT NULL,
        manifest text NOT NULL,
        PRIMARY KEY (account_id, id)
      );

      CREATE TABLE legal_holds (
        account_id integer NOT NULL,
        id serial,
        reference text NOT NULL,
        occurred_from timestamptz,
        occurred_to timestamptz,
        placed_at timestamptz NOT NULL DEFAULT now(),
        released_at timestamptz,
        PRIMARY KEY (account_id, id)
      );
    `);
  }
}
