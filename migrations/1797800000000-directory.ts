import type { QueryRunner } from 'typeorm';
import { ForwardOnly } from './forward-only.js';

/** Accounts, roles, actors, credentials and model rates. */
export class Directory1797800000000 extends ForwardOnly {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query(`
      CREATE TABLE accounts (
        id serial PRIMARY KEY,
        kind text NOT NULL CHECK (kind IN ('PLATFORM', 'PARTNER', 'TENANT')),
        name text NOT NULL,
        parent_id integer REFERENCES accounts,
        retention_days integer DEFAULT 365 CHECK (retention_days >= 90),
        payload_retention_days integer CHECK (payload_retention_days >= 1),
        storage_enabled boolean NOT NULL DEFAULT true,
        audit_reads boolean NOT NULL DEFAULT true,
        masked_keys text[] NOT NULL DEFAULT '{}',
        redact_patterns text[] NOT NULL DEFAULT '{}',
        former_masking jsonb NOT NULL DEFAULT '[]',
        created_at timestamptz NOT NULL DEFAULT now(),
        updated_at timestamptz NOT NULL DEFAULT now(),
        CHECK ((kind = 'PLATFORM') = (parent_id IS NULL))
      );
      CREATE UNIQUE INDEX accounts_one_platform ON accounts (kind) WHERE kind = 'PLATFORM';
      CREATE INDEX accounts_by_parent ON accounts (parent_id, id);

      -- Account 0 does not exist: it holds the system roles.
      CREATE TABLE roles (
        account_id integer NOT NULL,
        id bigserial,
        name text COLLATE "C" NOT NULL,
        type text NOT NULL,
        permissions text[] NOT NULL DEFAULT '{}',
        created_at timestamptz NOT NULL DEFAULT now(),
        updated_at timestamptz NOT NULL DEFAULT now(),
        deleted_at timestamptz,
        PRIMARY KEY (account_id, id)
      );
      CREATE UNIQUE INDEX roles_by_name ON roles (account_id, name) WHERE deleted_at IS NULL;
      INSERT INTO roles (account_id, name, type, permissions) VALUES
        (0, 'admin', 'admin', '{logs:write,logs:read,request_logs:read,usage:read,payloads:read,logs:export,
          sessions:create,internal_audit:read,settings:manage,access:manage,subaccounts:access}'),
        (0, 'operator', 'user', '{logs:read,request_logs:read,usage:read,payloads:read,logs:export,
          sessions:create,subaccounts:access}'),
        (0, 'viewer', 'user', '{logs:read,request_logs:read,usage:read,subaccounts:access}'),
        (0, 'writer', 'user', '{logs:write,subaccounts:access}');

      CREATE TABLE actors (
        account_id integer NOT NULL,
        external_id text COLLATE "C" NOT NULL,
        type text COLLATE "C" NOT NULL,
        name text,
        handle text,
        avatar_url text,
        role_name text COLLATE "C",
        described_at timestamptz,
        PRIMARY KEY (account_id, external_id, type)
      ) WITH (fillfactor = 70);

      CREATE TABLE api_keys (
        account_id integer NOT NULL,
        id serial,
        name text NOT NULL,
        secret_hash bytea NOT NULL,
        redacted_key text NOT NULL,
        role_account_id integer NOT NULL,
        role_id bigint NOT NULL,
        created_at timestamptz NOT NULL DEFAULT now(),
        expires_at timestamptz,
        revoked_at timestamptz,
        PRIMARY KEY (account_id, id)
      );
      CREATE INDEX api_keys_by_secret ON api_keys (secret_hash);

      CREATE TABLE sessions (
        account_id integer NOT NULL,
        id bigserial,
        secret_hash bytea NOT NULL,
        key_account_id integer NOT NULL,
        key_id integer NOT NULL,
        role_account_id integer NOT NULL,
        role_id bigint NOT NULL,
        actor jsonb,
        expires_at timestamptz NOT NULL,
        PRIMARY KEY (account_id, id)
      );
      CREATE INDEX sessions_by_secret ON sessions (secret_hash);
      CREATE INDEX sessions_by_expiry ON sessions (account_id, expires_at);

      CREATE TABLE model_rates (
        account_id integer NOT NULL,
        id serial,
        model text COLLATE "C" NOT NULL,
        effective_from timestamptz,
        input_per_million numeric NOT NULL,
        cached_input_per_million numeric,
        cache_write_per_million numeric,
        output_per_million numeric NOT NULL,
        PRIMARY KEY (account_id, id),
        UNIQUE NULLS NOT DISTINCT (account_id, model, effective_from)
      );
    `);
  }
}
