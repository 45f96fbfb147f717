import type { QueryRunner } from 'typeorm';
import { ForwardOnly } from './forward-only.js';

const TABLES = `
  CREATE TABLE log_heads (
    account_id integer PRIMARY KEY,
    size bigint NOT NULL DEFAULT 0,
    last_recorded_at timestamptz,
    purged_sequence bigint,
    purged_recorded_at timestamptz
  ) WITH (fillfactor = 30);

  CREATE TABLE log_counts (
    account_id integer NOT NULL,
    actor_account_id integer NOT NULL,
    kind text COLLATE "C" NOT NULL,
    count bigint NOT NULL,
    PRIMARY KEY (account_id, actor_account_id, kind)
  ) WITH (fillfactor = 30);
  CREATE INDEX log_counts_by_acting ON log_counts (actor_account_id);

  CREATE TABLE logs (
    account_id integer NOT NULL,
    actor_account_id integer NOT NULL,
    sequence bigint NOT NULL,
    occurred_at timestamptz NOT NULL,
    recorded_at timestamptz NOT NULL,
    payload_bytes integer NOT NULL,
    system_event boolean NOT NULL,
    has_http boolean NOT NULL,
    has_ai boolean NOT NULL,
    kind text COLLATE "C" NOT NULL,
    action text COLLATE "C" NOT NULL,
    outcome text COLLATE "C" NOT NULL,
    ended_at timestamptz,
    duration_ms double precision,
    event text COLLATE "C",
    actor_type text COLLATE "C",
    actor_external_id text COLLATE "C",
    actor_name text COLLATE "C",
    actor_handle text COLLATE "C",
    actor_role text COLLATE "C",
    resource_type text COLLATE "C",
    resource_id text COLLATE "C",
    ip_address text COLLATE "C",
    ai_model text COLLATE "C",
    ai_input_tokens bigint,
    ai_cached_input_tokens bigint,
    ai_cache_write_tokens bigint,
    ai_output_tokens bigint,
    ai_cost numeric,
    ai_cost_source text COLLATE "C",
    ai_operation text COLLATE "C",
    ai_provider text COLLATE "C",
    ai_time_to_first_token_ms double precision,
    ai_tools_used text[] COLLATE "C",
    ai_artifact_id text COLLATE "C",
    dlp_action text COLLATE "C",
    dlp_patterns text[] COLLATE "C",
    http_status_code integer,
    http_response_bytes bigint,
    http_method text COLLATE "C",
    http_host text COLLATE "C",
    http_path text COLLATE "C",
    http_route text COLLATE "C",
    http_api_version text COLLATE "C",
    http_referrer text COLLATE "C",
    http_idempotency_key text COLLATE "C",
    http_request_body_hash text COLLATE "C",
    authorization_decision text COLLATE "C",
    authorization_reason text COLLATE "C",
    authorization_duration_ms double precision,
    outcome_code text COLLATE "C",
    error_message text COLLATE "C",
    event_id text COLLATE "C",
    request_id text COLLATE "C",
    trace_id text COLLATE "C",
    organization_id text COLLATE "C",
    project_id text COLLATE "C",
    gateway_id text COLLATE "C",
    token_id text COLLATE "C",
    recorded_by_key_id text COLLATE "C",
    user_agent text COLLATE "C",
    metadata jsonb,
    ip inet,
    handle_key text COLLATE "C",
    route_key text COLLATE "C",
    search_text text COLLATE "C" NOT NULL,
    content_hash bytea,
    personal_salt bytea NOT NULL,
    payload_digest bytea,
    leaf_hash bytea NOT NULL,
    PRIMARY KEY (account_id, sequence)
  );

  CREATE TABLE log_payloads (
    account_id integer NOT NULL,
    sequence bigint NOT NULL,
    salt bytea NOT NULL,
    input_payload json,
    payload json,
    data json,
    changes json,
    query_params json,
    request_body json,
    response_body json,
    request_parameters json,
    request_messages json,
    response json,
    PRIMARY KEY (account_id, sequence)
  );
`;

// LOG_ACCESS rows have indexes of their own, so that they cost other queries nothing.
const ORDINARY = "kind <> 'LOG_ACCESS'";
const ACCESS = "kind = 'LOG_ACCESS'";
// src/logs/view.ts says why these two are written so.
const FOREIGN = 'CAST(account_id <> actor_account_id AS int) = 1';
const ACROSS = 'sequence >= 0';

const byValue = (column: string): string =>
  `CREATE INDEX logs_by_${column} ON logs (${column}, account_id, occurred_at) WHERE ${column} IS NOT NULL AND ${ORDINARY};`;

const INDEXES = `
  CREATE UNIQUE INDEX logs_by_event_id ON logs (account_id, event_id) WHERE event_id IS NOT NULL;

  CREATE INDEX logs_by_kind ON logs (kind, account_id, occurred_at, sequence);
  CREATE INDEX logs_of_account_occurred ON logs (account_id, occurred_at, sequence) WHERE ${ORDINARY};
  CREATE INDEX logs_of_account_recorded ON logs (account_id, recorded_at, sequence) WHERE ${ORDINARY};
  CREATE INDEX logs_occurred ON logs (occurred_at, account_id, sequence) WHERE ${ORDINARY} AND ${ACROSS};
  CREATE INDEX logs_recorded ON logs (recorded_at, account_id, sequence) WHERE ${ORDINARY} AND ${ACROSS};
  CREATE INDEX logs_access_occurred ON logs (occurred_at, account_id, sequence) WHERE ${ACCESS} AND ${ACROSS};
  CREATE INDEX logs_access_recorded ON logs (recorded_at, account_id, sequence) WHERE ${ACCESS};
  CREATE INDEX logs_foreign_occurred ON logs (actor_account_id, occurred_at, account_id, sequence) WHERE ${FOREIGN};
  CREATE INDEX logs_foreign_recorded ON logs (actor_account_id, recorded_at, account_id, sequence) WHERE ${FOREIGN};

  ${['action', 'actor_external_id', 'handle_key', 'resource_type', 'resource_id'].map(byValue).join('\n')}
  ${['ip', 'route_key', 'ai_model', 'http_status_code'].map(byValue).join('\n')}
  CREATE INDEX logs_by_host_name ON logs (ip_address) WHERE ip IS NULL AND ip_address IS NOT NULL AND ${ORDINARY};
  CREATE INDEX logs_by_request_id ON logs (request_id) WHERE ${ORDINARY};
  CREATE INDEX logs_by_trace_id ON logs (trace_id) WHERE trace_id IS NOT NULL AND ${ORDINARY};

  -- Every search reads the whole list of entries that are not yet sorted in, so that list is kept short.
  CREATE INDEX logs_search ON logs USING gin (array_to_tsvector(string_to_array(search_text, ' ')))
    WITH (gin_pending_list_limit = 1024) WHERE ${ORDINARY};
`;

const IMMUTABILITY = `
  CREATE FUNCTION refuse_log_change() RETURNS trigger LANGUAGE plpgsql AS $$
  BEGIN
    IF TG_OP = 'DELETE' AND current_setting('auditgraph.retention', true) = 'on' THEN RETURN NULL; END IF;
    RAISE EXCEPTION 'logs are immutable: % on % is refused', TG_OP, TG_TABLE_NAME USING ERRCODE = 'restrict_violation';
  END $$;
  CREATE TRIGGER immutable BEFORE UPDATE OR DELETE OR TRUNCATE ON logs EXECUTE FUNCTION refuse_log_change();
  CREATE TRIGGER immutable BEFORE UPDATE OR DELETE OR TRUNCATE ON log_payloads EXECUTE FUNCTION refuse_log_change();
`;

// docs/architecture.md, "The log clock", explains the protocol. All times here are microseconds since 1970.
// The top 12 bits of the advisory key mark it as an append's, and the other 52 are its time.
const CLOCK = `
  CREATE SEQUENCE log_clock AS bigint;

  CREATE FUNCTION log_time() RETURNS bigint LANGUAGE plpgsql AS $$
  BEGIN
    RETURN greatest((extract(epoch FROM clock_timestamp()) * 1000000)::bigint, (SELECT last_value + 1 FROM log_clock));
  END $$;

  CREATE FUNCTION begin_append() RETURNS bigint LANGUAGE plpgsql AS $$
  DECLARE announced bigint := log_time();
  BEGIN
    PERFORM pg_advisory_xact_lock_shared((1559::bigint << 52) | announced);
    RETURN greatest(announced, log_time());
  END $$;

  CREATE FUNCTION settled_time(OUT settled bigint, OUT held_back boolean) LANGUAGE plpgsql AS $$
  DECLARE present bigint; oldest bigint;
  BEGIN
    PERFORM pg_advisory_xact_lock(1635083367, 2), set_config('synchronous_commit', 'off', true);
    present := setval('log_clock', log_time() + 1);
    SELECT min(((classid::bigint & 1048575) << 32) | objid::bigint) INTO oldest FROM pg_locks
      WHERE locktype = 'advisory' AND objsubid = 1 AND classid::bigint >> 20 = 1559
        AND database = (SELECT oid FROM pg_database WHERE datname = current_database());
    settled := least(present, oldest);
    held_back := oldest IS NOT NULL;
  END $$;
`;

/** The log itself: its tables, its indexes, the guard against change, and the clock that orders it. */
export class Logs1797800001000 extends ForwardOnly {
  async up(runner: QueryRunner): Promise<void> {
    for (const part of [TABLES, INDEXES, IMMUTABILITY, CLOCK]) await runner.query(part);
  }
}
