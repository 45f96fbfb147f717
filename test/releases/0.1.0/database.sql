

SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;

CREATE FUNCTION public.begin_append() RETURNS bigint
    LANGUAGE plpgsql
    AS $$
  DECLARE announced bigint := log_time();
  BEGIN
    PERFORM pg_advisory_xact_lock_shared((1559::bigint << 52) | announced);
    RETURN greatest(announced, log_time());
  END $$;

CREATE FUNCTION public.log_time() RETURNS bigint
    LANGUAGE plpgsql
    AS $$
  BEGIN
    RETURN greatest((extract(epoch FROM clock_timestamp()) * 1000000)::bigint, (SELECT last_value + 1 FROM log_clock));
  END $$;

CREATE FUNCTION public.refuse_log_change() RETURNS trigger
    LANGUAGE plpgsql
    AS $$
  BEGIN
    IF TG_OP = 'DELETE' AND current_setting('auditgraph.retention', true) = 'on' THEN RETURN NULL; END IF;
    RAISE EXCEPTION 'logs are immutable: % on % is refused', TG_OP, TG_TABLE_NAME USING ERRCODE = 'restrict_violation';
  END $$;

CREATE FUNCTION public.settled_time(OUT settled bigint, OUT held_back boolean) RETURNS record
    LANGUAGE plpgsql
    AS $$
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

SET default_tablespace = '';

SET default_table_access_method = heap;

CREATE TABLE public.accounts (
    id integer NOT NULL,
    kind text NOT NULL,
    name text NOT NULL,
    parent_id integer,
    retention_days integer DEFAULT 365,
    payload_retention_days integer,
    storage_enabled boolean DEFAULT true NOT NULL,
    audit_reads boolean DEFAULT true NOT NULL,
    masked_keys text[] DEFAULT '{}'::text[] NOT NULL,
    redact_patterns text[] DEFAULT '{}'::text[] NOT NULL,
    former_masking jsonb DEFAULT '[]'::jsonb NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    updated_at timestamp with time zone DEFAULT now() NOT NULL,
    CONSTRAINT accounts_check CHECK (((kind = 'PLATFORM'::text) = (parent_id IS NULL))),
    CONSTRAINT accounts_kind_check CHECK ((kind = ANY (ARRAY['PLATFORM'::text, 'PARTNER'::text, 'TENANT'::text]))),
    CONSTRAINT accounts_payload_retention_days_check CHECK ((payload_retention_days >= 1)),
    CONSTRAINT accounts_retention_days_check CHECK ((retention_days >= 90))
);

CREATE SEQUENCE public.accounts_id_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;

ALTER SEQUENCE public.accounts_id_seq OWNED BY public.accounts.id;

CREATE TABLE public.actors (
    account_id integer NOT NULL,
    external_id text NOT NULL COLLATE pg_catalog."C",
    type text NOT NULL COLLATE pg_catalog."C",
    name text,
    handle text,
    avatar_url text,
    role_name text COLLATE pg_catalog."C",
    described_at timestamp with time zone
)
WITH (fillfactor='70');

CREATE TABLE public.api_keys (
    account_id integer NOT NULL,
    id integer NOT NULL,
    name text NOT NULL,
    secret_hash bytea NOT NULL,
    redacted_key text NOT NULL,
    role_account_id integer NOT NULL,
    role_id bigint NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    expires_at timestamp with time zone,
    revoked_at timestamp with time zone
);

CREATE SEQUENCE public.api_keys_id_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;

ALTER SEQUENCE public.api_keys_id_seq OWNED BY public.api_keys.id;

CREATE TABLE public.auditgraph_migrations (
    id integer NOT NULL,
    "timestamp" bigint NOT NULL,
    name character varying NOT NULL
);

CREATE SEQUENCE public.auditgraph_migrations_id_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;

ALTER SEQUENCE public.auditgraph_migrations_id_seq OWNED BY public.auditgraph_migrations.id;

CREATE TABLE public.export_manifests (
    account_id integer NOT NULL,
    id text NOT NULL COLLATE pg_catalog."C",
    created_at timestamp with time zone NOT NULL,
    manifest text NOT NULL
);

CREATE TABLE public.legal_holds (
    account_id integer NOT NULL,
    id integer NOT NULL,
    reference text NOT NULL,
    occurred_from timestamp with time zone,
    occurred_to timestamp with time zone,
    placed_at timestamp with time zone DEFAULT now() NOT NULL,
    released_at timestamp with time zone
);

CREATE SEQUENCE public.legal_holds_id_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;

ALTER SEQUENCE public.legal_holds_id_seq OWNED BY public.legal_holds.id;

CREATE TABLE public.log_checkpoints (
    account_id integer NOT NULL,
    size bigint DEFAULT 0 NOT NULL,
    note text
)
WITH (fillfactor='30');

CREATE SEQUENCE public.log_clock
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;

CREATE TABLE public.log_counts (
    account_id integer NOT NULL,
    actor_account_id integer NOT NULL,
    kind text NOT NULL COLLATE pg_catalog."C",
    count bigint NOT NULL
)
WITH (fillfactor='30');

CREATE TABLE public.log_heads (
    account_id integer NOT NULL,
    size bigint DEFAULT 0 NOT NULL,
    last_recorded_at timestamp with time zone,
    purged_sequence bigint,
    purged_recorded_at timestamp with time zone
)
WITH (fillfactor='30');

CREATE TABLE public.log_payloads (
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
    response json
);

CREATE TABLE public.log_removals (
    account_id integer NOT NULL,
    first_sequence bigint NOT NULL,
    part text NOT NULL COLLATE pg_catalog."C",
    cutoff timestamp with time zone NOT NULL,
    removed_at timestamp with time zone NOT NULL,
    offsets bytea NOT NULL,
    leaf_hashes bytea NOT NULL,
    signature bytea NOT NULL
);

CREATE TABLE public.log_subtrees (
    account_id integer NOT NULL,
    size bigint NOT NULL,
    hashes bytea NOT NULL
);

CREATE TABLE public.logs (
    account_id integer NOT NULL,
    actor_account_id integer NOT NULL,
    sequence bigint NOT NULL,
    occurred_at timestamp with time zone NOT NULL,
    recorded_at timestamp with time zone NOT NULL,
    payload_bytes integer NOT NULL,
    system_event boolean NOT NULL,
    has_http boolean NOT NULL,
    has_ai boolean NOT NULL,
    kind text NOT NULL COLLATE pg_catalog."C",
    action text NOT NULL COLLATE pg_catalog."C",
    outcome text NOT NULL COLLATE pg_catalog."C",
    ended_at timestamp with time zone,
    duration_ms double precision,
    event text COLLATE pg_catalog."C",
    actor_type text COLLATE pg_catalog."C",
    actor_external_id text COLLATE pg_catalog."C",
    actor_name text COLLATE pg_catalog."C",
    actor_handle text COLLATE pg_catalog."C",
    actor_role text COLLATE pg_catalog."C",
    resource_type text COLLATE pg_catalog."C",
    resource_id text COLLATE pg_catalog."C",
    ip_address text COLLATE pg_catalog."C",
    ai_model text COLLATE pg_catalog."C",
    ai_input_tokens bigint,
    ai_cached_input_tokens bigint,
    ai_cache_write_tokens bigint,
    ai_output_tokens bigint,
    ai_cost numeric,
    ai_cost_source text COLLATE pg_catalog."C",
    ai_operation text COLLATE pg_catalog."C",
    ai_provider text COLLATE pg_catalog."C",
    ai_time_to_first_token_ms double precision,
    ai_tools_used text[] COLLATE pg_catalog."C",
    ai_artifact_id text COLLATE pg_catalog."C",
    dlp_action text COLLATE pg_catalog."C",
    dlp_patterns text[] COLLATE pg_catalog."C",
    http_status_code integer,
    http_response_bytes bigint,
    http_method text COLLATE pg_catalog."C",
    http_host text COLLATE pg_catalog."C",
    http_path text COLLATE pg_catalog."C",
    http_route text COLLATE pg_catalog."C",
    http_api_version text COLLATE pg_catalog."C",
    http_referrer text COLLATE pg_catalog."C",
    http_idempotency_key text COLLATE pg_catalog."C",
    http_request_body_hash text COLLATE pg_catalog."C",
    authorization_decision text COLLATE pg_catalog."C",
    authorization_reason text COLLATE pg_catalog."C",
    authorization_duration_ms double precision,
    outcome_code text COLLATE pg_catalog."C",
    error_message text COLLATE pg_catalog."C",
    event_id text COLLATE pg_catalog."C",
    request_id text COLLATE pg_catalog."C",
    trace_id text COLLATE pg_catalog."C",
    organization_id text COLLATE pg_catalog."C",
    project_id text COLLATE pg_catalog."C",
    gateway_id text COLLATE pg_catalog."C",
    token_id text COLLATE pg_catalog."C",
    recorded_by_key_id text COLLATE pg_catalog."C",
    user_agent text COLLATE pg_catalog."C",
    metadata jsonb,
    ip inet,
    handle_key text COLLATE pg_catalog."C",
    route_key text COLLATE pg_catalog."C",
    search_text text NOT NULL COLLATE pg_catalog."C",
    content_hash bytea,
    personal_salt bytea NOT NULL,
    payload_digest bytea,
    leaf_hash bytea NOT NULL
);

CREATE TABLE public.model_rates (
    account_id integer NOT NULL,
    id integer NOT NULL,
    model text NOT NULL COLLATE pg_catalog."C",
    effective_from timestamp with time zone,
    input_per_million numeric NOT NULL,
    cached_input_per_million numeric,
    cache_write_per_million numeric,
    output_per_million numeric NOT NULL
);

CREATE SEQUENCE public.model_rates_id_seq
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;

ALTER SEQUENCE public.model_rates_id_seq OWNED BY public.model_rates.id;

CREATE TABLE public.roles (
    account_id integer NOT NULL,
    id bigint NOT NULL,
    name text NOT NULL COLLATE pg_catalog."C",
    type text NOT NULL,
    permissions text[] DEFAULT '{}'::text[] NOT NULL,
    created_at timestamp with time zone DEFAULT now() NOT NULL,
    updated_at timestamp with time zone DEFAULT now() NOT NULL,
    deleted_at timestamp with time zone
);

CREATE SEQUENCE public.roles_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;

ALTER SEQUENCE public.roles_id_seq OWNED BY public.roles.id;

CREATE TABLE public.sessions (
    account_id integer NOT NULL,
    id bigint NOT NULL,
    secret_hash bytea NOT NULL,
    key_account_id integer NOT NULL,
    key_id integer NOT NULL,
    role_account_id integer NOT NULL,
    role_id bigint NOT NULL,
    actor jsonb,
    expires_at timestamp with time zone NOT NULL
);

CREATE SEQUENCE public.sessions_id_seq
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;

ALTER SEQUENCE public.sessions_id_seq OWNED BY public.sessions.id;

CREATE TABLE public.verifier_keys (
    account_id integer NOT NULL,
    generation integer NOT NULL,
    verifier_key text NOT NULL,
    former_keys text[] NOT NULL,
    signature bytea NOT NULL
);

ALTER TABLE ONLY public.accounts ALTER COLUMN id SET DEFAULT nextval('public.accounts_id_seq'::regclass);

ALTER TABLE ONLY public.api_keys ALTER COLUMN id SET DEFAULT nextval('public.api_keys_id_seq'::regclass);

ALTER TABLE ONLY public.auditgraph_migrations ALTER COLUMN id SET DEFAULT nextval('public.auditgraph_migrations_id_seq'::regclass);

ALTER TABLE ONLY public.legal_holds ALTER COLUMN id SET DEFAULT nextval('public.legal_holds_id_seq'::regclass);

ALTER TABLE ONLY public.model_rates ALTER COLUMN id SET DEFAULT nextval('public.model_rates_id_seq'::regclass);

ALTER TABLE ONLY public.roles ALTER COLUMN id SET DEFAULT nextval('public.roles_id_seq'::regclass);

ALTER TABLE ONLY public.sessions ALTER COLUMN id SET DEFAULT nextval('public.sessions_id_seq'::regclass);

INSERT INTO public.accounts VALUES (2, 'TENANT', 'Tenant', 1, NULL, NULL, true, true, '{}', '{EMAIL}', '[{"maskedKeys": [], "redactPatterns": []}]', '2026-12-21 07:54:45.206212+00', '2026-12-21 07:54:45.243062+00');
INSERT INTO public.accounts VALUES (1, 'PLATFORM', 'Platform', NULL, NULL, NULL, true, false, '{}', '{}', '[]', '2026-12-21 07:54:44.988135+00', '2026-12-21 07:54:45.479105+00');

INSERT INTO public.actors VALUES (2, 'u1', 'USER', 'Ångström Lab', 'lab@example.com', NULL, 'sales', '2026-12-21 07:54:45.397+00');
INSERT INTO public.actors VALUES (2, 'QXBpS2V5OjI6Mg', 'API_KEY', 'k', 'agk_…I9d8', NULL, 'finance', '2026-12-21 07:54:45.471+00');
INSERT INTO public.actors VALUES (1, 'QXBpS2V5OjE6MQ', 'API_KEY', 'First admin key', '…884a', NULL, 'admin', '2026-12-21 07:54:45.481+00');

INSERT INTO public.api_keys VALUES (1, 1, 'First admin key', '\x434eda42c8e9e1457e78c635c844869516c96ab1aaed20de8e6724770e3cd47f', '…884a', 0, 1, '2026-12-21 07:54:44.988135+00', NULL, NULL);
INSERT INTO public.api_keys VALUES (2, 2, 'k', '\x1d3c7d2e54aa5bfc3d73f37073aa48f70fc86b831fbd7929155014198da1438c', 'agk_…I9d8', 2, 5, '2026-12-21 07:54:45.303389+00', NULL, NULL);

INSERT INTO public.auditgraph_migrations VALUES (1, 1797800000000, 'Directory1797800000000');
INSERT INTO public.auditgraph_migrations VALUES (2, 1797800001000, 'Logs1797800001000');
INSERT INTO public.auditgraph_migrations VALUES (3, 1797800002000, 'Evidence1797800002000');

INSERT INTO public.legal_holds VALUES (2, 1, 'case', NULL, NULL, '2026-12-21 07:54:45.31819+00', NULL);

INSERT INTO public.log_checkpoints VALUES (2, 26, 'auditgraph/58eca4259d8dd7fc/QWNjb3VudDoyOg
26
LwzhhEHEj3Ot4uKNPHb84UUAWfAr90W5aS7sB6XjZgI=

— auditgraph/58eca4259d8dd7fc tKTJFbzv8itFOdnmD1mw87pBoWLyNRNvTm8ILRJwhEViTO7S0oUHG+pXfDVU3smZzsSa0mF5l2H5rJDeDmMzYV9S6w4=
');
INSERT INTO public.log_checkpoints VALUES (1, 3, 'auditgraph/58eca4259d8dd7fc/QWNjb3VudDoxOg
3
KlGJzEW2+MpSMo2x4J6u1L3re7XSrUXWnDO6T+gh4kM=

— auditgraph/58eca4259d8dd7fc tKTJFdk2OkvUmR6SUnnJ53XkWmrjvLfEXFgaXwHtANrM1utFHXIntdbSlSe0mJaFLID7WoU5KkR6pdTzuZc3yYbxUgg=
');

INSERT INTO public.log_counts VALUES (2, 1, 'INTERNAL_AUDIT', 5);
INSERT INTO public.log_counts VALUES (2, 2, 'AUDIT', 17);
INSERT INTO public.log_counts VALUES (2, 2, 'INTERNAL_AUDIT', 1);
INSERT INTO public.log_counts VALUES (2, 2, 'REQUEST', 1);
INSERT INTO public.log_counts VALUES (2, 2, 'AI', 1);
INSERT INTO public.log_counts VALUES (2, 2, 'LOG_ACCESS', 1);
INSERT INTO public.log_counts VALUES (1, 1, 'INTERNAL_AUDIT', 3);

INSERT INTO public.log_heads VALUES (2, 26, '2026-12-21 07:54:45.472196+00', NULL, NULL);
INSERT INTO public.log_heads VALUES (1, 3, '2026-12-21 07:54:45.482311+00', NULL, NULL);

INSERT INTO public.log_payloads VALUES (1, 0, '\x329357019dc3aa702c7748276a56ca94', NULL, NULL, NULL, '[{"field":"name","oldValue":null,"newValue":"First admin key"},{"field":"role","oldValue":null,"newValue":"admin"},{"field":"redactedKey","oldValue":null,"newValue":"…884a"}]', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.log_payloads VALUES (2, 0, '\xa78fe8104c32b12198e71a812a3f2e1a', NULL, NULL, NULL, '[{"field":"name","oldValue":null,"newValue":"Tenant"},{"field":"kind","oldValue":null,"newValue":"TENANT"}]', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.log_payloads VALUES (2, 1, '\x39afd01d1dec19c065438366b3db760b', NULL, NULL, NULL, '[{"field":"retentionDays","oldValue":365,"newValue":null},{"field":"redactPatterns","oldValue":[],"newValue":["EMAIL"]}]', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.log_payloads VALUES (1, 1, '\xe0891b5d7a1e50ceb145c35d7fa90350', NULL, NULL, NULL, '[{"field":"inputPerMillion","oldValue":null,"newValue":"2"},{"field":"cachedInputPerMillion","oldValue":null,"newValue":"0.5"},{"field":"outputPerMillion","oldValue":null,"newValue":"8"}]', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.log_payloads VALUES (2, 2, '\xbb2923b8eaf3615d578a0ef35d044586', NULL, NULL, NULL, '[{"field":"name","oldValue":null,"newValue":"finance"},{"field":"type","oldValue":null,"newValue":"user"},{"field":"permissions","oldValue":null,"newValue":["usage:read"]}]', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.log_payloads VALUES (2, 3, '\x39eed6a3b6e1333eeb61d180ca6b110f', NULL, NULL, NULL, '[{"field":"name","oldValue":null,"newValue":"k"},{"field":"role","oldValue":null,"newValue":"finance"},{"field":"redactedKey","oldValue":null,"newValue":"agk_…I9d8"}]', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.log_payloads VALUES (2, 4, '\x898b9739d2c88b31668142d2a68d8ebc', NULL, NULL, NULL, '[{"field":"reference","oldValue":null,"newValue":"case"}]', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.log_payloads VALUES (2, 5, '\x7e03f1d6c8511775b757a25ce31bf6e8', NULL, NULL, NULL, '[{"field":"plan","oldValue":null,"newValue":"pro"}]', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.log_payloads VALUES (2, 6, '\xf0986b8eea4a78e6fb567e86aa6b3eb4', '{"password":"***"}', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.log_payloads VALUES (2, 7, '\x1a89a698288d91aabcde04b22862a4d3', NULL, NULL, NULL, NULL, '{"a":"b"}', '[1]', '"ok"', NULL, NULL, NULL);
INSERT INTO public.log_payloads VALUES (2, 8, '\x60cc117d81c338814dab712932d333e9', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '["to [REDACTED:email]"]', '{}');
INSERT INTO public.log_payloads VALUES (2, 9, '\xcbb1f12a36d6ce840506fb017cd2330f', NULL, '0', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.log_payloads VALUES (2, 10, '\x25d27eb5c11d1464c38070fdf09313a5', NULL, '1', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.log_payloads VALUES (2, 11, '\xc7b7559d2fe9613b4b26b7199f5ab189', NULL, '2', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.log_payloads VALUES (2, 12, '\xe0cb20bae351f2efe393b3bfd623dfa2', NULL, '3', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.log_payloads VALUES (2, 13, '\x0e9560fa0d2d160eeb3a14d7a6b9b8b9', NULL, '4', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.log_payloads VALUES (2, 14, '\x8ab7c3ee34f0d501fa3db6a726d296c5', NULL, '5', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.log_payloads VALUES (2, 15, '\xcbc86b7b9b0b99d2b448f2190c4019ea', NULL, '6', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.log_payloads VALUES (2, 16, '\x2c749f3dfbe283eebb7921313dec9e1e', NULL, '7', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.log_payloads VALUES (2, 17, '\xbc8361a9179f4d110202364084576399', NULL, '8', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.log_payloads VALUES (2, 18, '\xf2095df5c04e4be21785b3e3231201f4', NULL, '9', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.log_payloads VALUES (2, 19, '\x3344bc7d68d5899410c5e1c42b152900', NULL, '10', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.log_payloads VALUES (2, 20, '\x4e5f1bc6008a74f208d2c7e335efccb2', NULL, '11', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.log_payloads VALUES (2, 21, '\x5f84616c779f57893236169d297a3c5f', NULL, '12', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.log_payloads VALUES (2, 22, '\x3845f04db71a3e313dfc4226fa39fb50', NULL, '13', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.log_payloads VALUES (2, 23, '\x3e7ef92825f8dab8b6bec7dd6c1efe99', NULL, '14', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.log_payloads VALUES (2, 24, '\x5627635d8c0ac0dbd10a023dd9873ab3', NULL, '15', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.log_payloads VALUES (1, 2, '\x72811d17907a32e827e392d0672077c0', NULL, NULL, NULL, '[{"field":"retentionDays","oldValue":365,"newValue":null},{"field":"auditReads","oldValue":true,"newValue":false}]', NULL, NULL, NULL, NULL, NULL, NULL);

INSERT INTO public.log_subtrees VALUES (2, 16, '\xcbf9f1cdc45eba080fb00629856dd5e013d00e2fbbd5b02d730d1050f35d31c4');

INSERT INTO public.logs VALUES (1, 1, 0, '2026-12-21 07:54:45.007+00', '2026-12-21 07:54:45.015507+00', 188, true, false, false, 'INTERNAL_AUDIT', 'api_key.create', 'SUCCESS', NULL, NULL, 'admin', NULL, NULL, NULL, NULL, NULL, 'api_key', 'QXBpS2V5OjE6MQ', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '01a29798858fbd4345cf06821fcdab60', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '| api key create | api key | qxbps2v5oje6mq | 01a29798858fbd4345cf06821fcdab60 |', NULL, '\xb3421f7e2bbf46d35c8cd89c8c3cf601', '\x701400a6ffa93cdf0d575bbeab40b38d3ad4a014ccb6fc9a5358779d5ed75efe', '\x7f1142a5e24de2afb3bbb08e0f9b91e358fd9fc7619393e7224e73f5d850576e');
INSERT INTO public.logs VALUES (2, 1, 0, '2026-12-21 07:54:45.212+00', '2026-12-21 07:54:45.216715+00', 119, false, true, false, 'INTERNAL_AUDIT', 'account.create', 'SUCCESS', NULL, NULL, 'admin', 'API_KEY', 'QXBpS2V5OjE6MQ', 'First admin key', '…884a', 'admin', 'account', 'QWNjb3VudDoyOg', '127.0.0.1', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'POST', NULL, '/graphql', '/graphql', NULL, NULL, NULL, NULL, 'PERMIT', NULL, NULL, NULL, NULL, NULL, '01a29798865190b2fa3b4ec6dcc7e7cf', NULL, NULL, NULL, NULL, 'QXBpS2V5OjE6MQ', NULL, 'node', NULL, '127.0.0.1', '…884a', '5oYrV8VAe4YF5XJWomTl', '| account create | qxbps2v5oje6mq | first admin key | 884a | account | qwnjb3vuddoyog | 01a29798865190b2fa3b4ec6dcc7e7cf | graphql | 127 0 0 1 |', NULL, '\xc3982a279045da90f2cbfdeb5acf744f', '\x9f69e8ee09f93eb587032e7019560e7959872883ac157adfea0683873847187a', '\x96642f0985b8633f767b2b00e1bf4b3ad15f39124e94ce1ed16c4af395092d47');
INSERT INTO public.logs VALUES (2, 1, 1, '2026-12-21 07:54:45.247+00', '2026-12-21 07:54:45.248805+00', 132, false, true, false, 'INTERNAL_AUDIT', 'account.update', 'SUCCESS', NULL, NULL, 'admin', 'API_KEY', 'QXBpS2V5OjE6MQ', 'First admin key', '…884a', 'admin', 'account', 'QWNjb3VudDoyOg', '127.0.0.1', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'POST', NULL, '/graphql', '/graphql', NULL, NULL, NULL, NULL, 'PERMIT', NULL, NULL, NULL, NULL, NULL, '01a29798866922fc6cb0196f20358135', NULL, NULL, NULL, NULL, 'QXBpS2V5OjE6MQ', NULL, 'node', NULL, '127.0.0.1', '…884a', '5oYrV8VAe4YF5XJWomTl', '| account update | qxbps2v5oje6mq | first admin key | 884a | account | qwnjb3vuddoyog | 01a29798866922fc6cb0196f20358135 | graphql | 127 0 0 1 |', NULL, '\x3d05ec8efd20ff1d7fcadfb93b043ca1', '\x576b1047b8e8322d31cf0d9e4ac4e7cb57ffbf8b779127768021c6c809e181be', '\xbfa6a1dfd356084347ed1b2bb9da1ddce95da85ebcca9d9437f187269961284a');
INSERT INTO public.logs VALUES (1, 1, 1, '2026-12-21 07:54:45.265+00', '2026-12-21 07:54:45.266392+00', 199, false, true, false, 'INTERNAL_AUDIT', 'model_rate.set', 'SUCCESS', NULL, NULL, 'admin', 'API_KEY', 'QXBpS2V5OjE6MQ', 'First admin key', '…884a', 'admin', 'model_rate', 'm', '127.0.0.1', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'POST', NULL, '/graphql', '/graphql', NULL, NULL, NULL, NULL, 'PERMIT', NULL, NULL, NULL, NULL, NULL, '01a2979886869983ed9f972c3356a36e', NULL, NULL, NULL, NULL, 'QXBpS2V5OjE6MQ', NULL, 'node', NULL, '127.0.0.1', '…884a', '5oYrV8VAe4YF5XJWomTl', '| model rate set | qxbps2v5oje6mq | first admin key | 884a | model rate | m | 01a2979886869983ed9f972c3356a36e | graphql | 127 0 0 1 |', NULL, '\x8da8f4f9bfa845fe4d3d25ff5665ac65', '\x98cfca7e06a54876e5e5aeb410fc7f4ef3ad03b07c2c03b156f6b2232a8027ea', '\xc16a962cebea717e421732c36331ec43a72b2088b547dc2dc213474386e3594e');
INSERT INTO public.logs VALUES (2, 1, 2, '2026-12-21 07:54:45.291+00', '2026-12-21 07:54:45.292275+00', 184, false, true, false, 'INTERNAL_AUDIT', 'role.create', 'SUCCESS', NULL, NULL, 'admin', 'API_KEY', 'QXBpS2V5OjE6MQ', 'First admin key', '…884a', 'admin', 'role', 'Um9sZToyOjU', '127.0.0.1', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'POST', NULL, '/graphql', '/graphql', NULL, NULL, NULL, NULL, 'PERMIT', NULL, NULL, NULL, NULL, NULL, '01a297988697434e955eebf00c619ccc', NULL, NULL, NULL, NULL, 'QXBpS2V5OjE6MQ', NULL, 'node', NULL, '127.0.0.1', '…884a', '5oYrV8VAe4YF5XJWomTl', '| role create | qxbps2v5oje6mq | first admin key | 884a | role | um9sztoyoju | 01a297988697434e955eebf00c619ccc | graphql | 127 0 0 1 |', NULL, '\x78426f42a54a6a8f0a25562eec459ef8', '\x45d0d0b162d17fc2e3d0f4e5a3236999a88225d5dec99462357432916ae092f3', '\x0667da6fd6c02a2b90c2635b0d5a49af7479611d21d07692e00e6b42d2c31811');
INSERT INTO public.logs VALUES (2, 1, 3, '2026-12-21 07:54:45.305+00', '2026-12-21 07:54:45.306807+00', 180, false, true, false, 'INTERNAL_AUDIT', 'api_key.create', 'SUCCESS', NULL, NULL, 'admin', 'API_KEY', 'QXBpS2V5OjE6MQ', 'First admin key', '…884a', 'admin', 'api_key', 'QXBpS2V5OjI6Mg', '127.0.0.1', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'POST', NULL, '/graphql', '/graphql', NULL, NULL, NULL, NULL, 'PERMIT', NULL, NULL, NULL, NULL, NULL, '01a2979886b11f2da43ba6d626156a5d', NULL, NULL, NULL, NULL, 'QXBpS2V5OjE6MQ', NULL, 'node', NULL, '127.0.0.1', '…884a', '5oYrV8VAe4YF5XJWomTl', '| api key create | qxbps2v5oje6mq | first admin key | 884a | api key | qxbps2v5oji6mg | 01a2979886b11f2da43ba6d626156a5d | graphql | 127 0 0 1 |', NULL, '\xd866b06a7ec8ebc5ab2ee5a0e6eb4c6e', '\xd67439ae53589bac37dfebae68b54bccad814a22968d376ada030f0fcd7e9b41', '\x6e97f1b6d3cadb671c165602d41dea02a8ba8fa772d58f4a7094cc7611259187');
INSERT INTO public.logs VALUES (2, 1, 4, '2026-12-21 07:54:45.321+00', '2026-12-21 07:54:45.322092+00', 69, false, true, false, 'INTERNAL_AUDIT', 'legal_hold.place', 'SUCCESS', NULL, NULL, 'admin', 'API_KEY', 'QXBpS2V5OjE6MQ', 'First admin key', '…884a', 'admin', 'legal_hold', 'TGVnYWxIb2xkOjI6MQ', '127.0.0.1', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'POST', NULL, '/graphql', '/graphql', NULL, NULL, NULL, NULL, 'PERMIT', NULL, NULL, NULL, NULL, NULL, '01a2979886bf1eb3657f4dfdb27cb152', NULL, NULL, NULL, NULL, 'QXBpS2V5OjE6MQ', NULL, 'node', NULL, '127.0.0.1', '…884a', '5oYrV8VAe4YF5XJWomTl', '| legal hold place | qxbps2v5oje6mq | first admin key | 884a | legal hold | tgvnywxib2xkoji6mq | 01a2979886bf1eb3657f4dfdb27cb152 | graphql | 127 0 0 1 |', NULL, '\xf0f8093c940c0acb06e45860bc6bcdf4', '\xd2166f1edcb98a4f4446c819499ce2848d1efea842457fa9d7e8dc23298cc8eb', '\x2553ff289f4c10798f9e76ca16e8c7f6b64618c415eba67e7112075e11504a94');
INSERT INTO public.logs VALUES (2, 2, 5, '2026-12-21 07:54:45.397+00', '2026-12-21 07:54:45.414634+00', 63, false, false, false, 'AUDIT', 'user.update', 'SUCCESS', NULL, NULL, NULL, 'USER', 'u1', 'Ångström Lab', 'lab@example.com', 'sales', NULL, NULL, '2001:db8::1', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'e0', '01a297988716c27e776a59ce48a50f91', NULL, NULL, NULL, NULL, NULL, 'QXBpS2V5OjE6MQ', '=1+1', '{"a": 2.5, "b": 1}', '2001:db8::1', 'lab@example.com', NULL, '| user update | u1 | ångström lab | lab example com | 01a297988716c27e776a59ce48a50f91 | 2001 db8 1 |', '\x080fbb13e35466397120cdffdf609970d6a138b1b69ad7518d5fbaef893f16c0', '\xe2992daddc075f9909e54ba687cb5f8f', '\xf9c04ac70362c035f8a937f361ee3550fe7cb314a8bcaea35ae711b56a879468', '\xfe2509d87ed87ac15aa30caf56126f9e4c5b57b55cdeec1a432d59d296e54857');
INSERT INTO public.logs VALUES (2, 2, 6, '2026-12-21 07:54:45.4+00', '2026-12-21 07:54:45.414634+00', 35, false, false, false, 'INTERNAL_AUDIT', 'config.update', 'DENIED', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'FORBID', 'policy', 0.25, NULL, NULL, 'e1', '01a2979887185577485545e2c5c694ce', NULL, NULL, NULL, NULL, NULL, 'QXBpS2V5OjE6MQ', NULL, NULL, NULL, NULL, NULL, '| config update | 01a2979887185577485545e2c5c694ce |', '\xfa8d84d3358024c772cf2d4fae04499bdbbde51bf9600151c1a47b4f48ad9800', '\x54f4e572c3dde6c09b01cdc5a90292a8', '\x737195f114adbc00db1eb1d2c3411c87159d22852271e6db93219dedd1b0feb4', '\x1e149e86e52142683caa5bb045a2538da98269f29f0f765c6725754ca7912f12');
INSERT INTO public.logs VALUES (2, 2, 7, '2026-12-21 07:54:45.402+00', '2026-12-21 07:54:45.414634+00', 63, false, true, false, 'REQUEST', 'http.request', 'SUCCESS', '2026-12-21 07:54:45.4035+00', 1.5, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 201, NULL, 'POST', NULL, '/users/1', '/users/{id}', NULL, NULL, NULL, '080a9ed428559ef602668b4c00f114f1a11c3f6b02a435f0bdc154578e4d7f22', NULL, NULL, NULL, NULL, NULL, 'e2', '01a29798871acb6bbd8c2c2f2d3b84bb', NULL, NULL, NULL, NULL, NULL, 'QXBpS2V5OjE6MQ', NULL, NULL, NULL, NULL, 'MnCIXTF8jMereX-wVKKz', '| http request | 01a29798871acb6bbd8c2c2f2d3b84bb | users 1 |', '\xf875017335423a18aa4c7181baff3716ad77991e5431eebf691b9392bc1dbf67', '\xb3bf30daddaae53cf37dfe2b41211948', '\x2e48cb7f5daade4154ad14213c96c39c6a9b1c8bc825ab58807886ed77935b30', '\x6c55bf426b5ebedb7cf1ac21d91c748b93332997a2de56a048b9e8392bdc0fd1');
INSERT INTO public.logs VALUES (2, 2, 8, '2026-12-21 07:54:45.404+00', '2026-12-21 07:54:45.414634+00', 57, false, false, true, 'AI', 'chat', 'SUCCESS', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'm', 100, 80, NULL, 10, 0.00016, 'CONFIGURED_RATE', NULL, NULL, NULL, '{search}', NULL, 'REDACTED', '{email}', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'e3', '01a29798871c41da57b19e1d4e3ddf0a', NULL, NULL, NULL, NULL, NULL, 'QXBpS2V5OjE6MQ', NULL, NULL, NULL, NULL, NULL, '| chat | 01a29798871c41da57b19e1d4e3ddf0a | m |', '\x605071ebc38f690c3573e185379f8844c43c5cdbf9c0b494944d4e9513332334', '\xc68f2f273b3fc1332ef4b8da43c43a9a', '\xb3d6d251d84eb417612405f1949ccd99a4daca8f3ca5af449aed505816cf35a0', '\x4d9cb115f26724f1ef997620add5b99fe8039ccfb20413b079bd8c0bac67284a');
INSERT INTO public.logs VALUES (2, 2, 9, '2026-04-30 12:00:00.1+00', '2026-12-21 07:54:45.414634+00', 13, false, false, false, 'AUDIT', 'filler', 'SUCCESS', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'e4', '01a29798871db90f608fa713f3855977', NULL, NULL, NULL, NULL, NULL, 'QXBpS2V5OjE6MQ', NULL, NULL, NULL, NULL, NULL, '| filler | 01a29798871db90f608fa713f3855977 |', '\x63142ec49f6aac45dc798c108614e0dd04451178d8bbd9534127741be0bc2d45', '\x3dbd60d9db675936276f465277ecb6b9', '\x1d08a77f5daa7ade7c322b319f17fa886b39b1226234dbf1c597f81826f94835', '\x0229a023ce9b0d3ad6ad55b65e0b7e1487f802d029039af80b5deeac40c520cc');
INSERT INTO public.logs VALUES (2, 2, 10, '2026-04-30 12:00:00.100001+00', '2026-12-21 07:54:45.414634+00', 13, false, false, false, 'AUDIT', 'filler', 'SUCCESS', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'e5', '01a29798871dd2058fb278ad3c7b51d3', NULL, NULL, NULL, NULL, NULL, 'QXBpS2V5OjE6MQ', NULL, NULL, NULL, NULL, NULL, '| filler | 01a29798871dd2058fb278ad3c7b51d3 |', '\x362f415312724e38ed35a26ebaf8c3ff1064000cfc30c7668ab508464ead38d6', '\xfd4331ffc61ec8ec69888406e4fcd90f', '\x769a316ec332830aa97b2143f7063ab862ba1eee2cfc89212645c8f095da47cf', '\x3c16b694c27b687cf13c557440b5fd0fbbe3998526e2017f672e451498a3b1a5');
INSERT INTO public.logs VALUES (2, 2, 11, '2026-04-30 12:00:00.100002+00', '2026-12-21 07:54:45.414634+00', 13, false, false, false, 'AUDIT', 'filler', 'SUCCESS', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'e6', '01a29798871dab73ae14bcfef3d7dbd1', NULL, NULL, NULL, NULL, NULL, 'QXBpS2V5OjE6MQ', NULL, NULL, NULL, NULL, NULL, '| filler | 01a29798871dab73ae14bcfef3d7dbd1 |', '\xc5c18f5881806175f38a5c21a0644360a0ec5ba4498a64c84c6efa9a24bcc181', '\xdaa6339ce27e19c906261e381e8c2a98', '\xa33c78832ac39ec6c5941ee5ea7994e25af58dbc09d9f93ef1a9271db28bd22e', '\x9c461742d64398501af5ba7d2b022cee4844708c78c93cb1b2a14587454d64a8');
INSERT INTO public.logs VALUES (2, 2, 12, '2026-04-30 12:00:00.100003+00', '2026-12-21 07:54:45.414634+00', 13, false, false, false, 'AUDIT', 'filler', 'SUCCESS', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'e7', '01a29798871d55034d30880f0ff01b62', NULL, NULL, NULL, NULL, NULL, 'QXBpS2V5OjE6MQ', NULL, NULL, NULL, NULL, NULL, '| filler | 01a29798871d55034d30880f0ff01b62 |', '\xaf150a7d20d2a85899ccb8fb7fd8dfefb9e3203a0294e3c76ae3a9bd89b43e10', '\xf4e82339a73e655bb67450adb95fc7d9', '\x8583ff110122a36c4bcf09e7b9d7c2e9eaa4a9bfb6a8674a8b43578c69e689ee', '\x624d684817aa08f9335dcd01a9c40f81a9acc80ff4401dad662d9e47b42ad8d0');
INSERT INTO public.logs VALUES (2, 2, 13, '2026-04-30 12:00:00.100004+00', '2026-12-21 07:54:45.414634+00', 13, false, false, false, 'AUDIT', 'filler', 'SUCCESS', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'e8', '01a29798871deac29eead9c02d954186', NULL, NULL, NULL, NULL, NULL, 'QXBpS2V5OjE6MQ', NULL, NULL, NULL, NULL, NULL, '| filler | 01a29798871deac29eead9c02d954186 |', '\x91f25a5e427416b1d168aade81de588210c18320869d4838947e94efc969c93a', '\x94a882984747f8488f51c98875b047db', '\x39bc580d286096db2126744971b4e8092ffa0f00da7fcd05e3e3636fd733d049', '\xb3d26266ee278de6f5c8c49da5ffd6c06b4be1ee5193ee658e006e3b92104922');
INSERT INTO public.logs VALUES (2, 2, 14, '2026-04-30 12:00:00.100005+00', '2026-12-21 07:54:45.414634+00', 13, false, false, false, 'AUDIT', 'filler', 'SUCCESS', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'e9', '01a29798871db4ec283acc70a42b092a', NULL, NULL, NULL, NULL, NULL, 'QXBpS2V5OjE6MQ', NULL, NULL, NULL, NULL, NULL, '| filler | 01a29798871db4ec283acc70a42b092a |', '\x9ca8a37aa37670871e3aaf526fb669063806495be6062e513179f2aa94fe770f', '\x1e97d86bdc69d7086bbd2289d1e33102', '\x1c5eb5378ae98b148034fa3bdd6f7b42bd2e874dd060988e42ad32369d137d46', '\xe313d74d6d6bb3e4adcdd8374995afcea5bfc227fa70cbe5933641b4ba120cc2');
INSERT INTO public.logs VALUES (2, 2, 15, '2026-04-30 12:00:00.100006+00', '2026-12-21 07:54:45.414634+00', 13, false, false, false, 'AUDIT', 'filler', 'SUCCESS', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'e10', '01a29798871edc10c5de01d1bb0900be', NULL, NULL, NULL, NULL, NULL, 'QXBpS2V5OjE6MQ', NULL, NULL, NULL, NULL, NULL, '| filler | 01a29798871edc10c5de01d1bb0900be |', '\xf1ff8f23491bd72f8ad2f01358f7cb79f0ddf92c850ad9a83bb55faceb3a1ed7', '\x02dd8071df03ccdb2f8019bb4c8b0aa5', '\xa4563c3cdf422abf9fe629edcf103677c7d9a1efd648aaf1a850debad427de6e', '\x767c525cd69b338257572a2d01e3f2aaefd8270e0a59de85640a9127d28d60da');
INSERT INTO public.logs VALUES (2, 2, 16, '2026-04-30 12:00:00.100007+00', '2026-12-21 07:54:45.414634+00', 13, false, false, false, 'AUDIT', 'filler', 'SUCCESS', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'e11', '01a29798871e0ae529455f0707f1c1c0', NULL, NULL, NULL, NULL, NULL, 'QXBpS2V5OjE6MQ', NULL, NULL, NULL, NULL, NULL, '| filler | 01a29798871e0ae529455f0707f1c1c0 |', '\xa5df1e83d774e2622e67467213a8f517f1e4109dcc0e5fa6dbb6cabc040a72d7', '\xc0b270f4376ae88673b69dee1e3a268e', '\xa311c908d313daa7ff2b2149958a8e20f6a2666c2ac2bd42b15fa02ba4a499a0', '\x5ceeecd99d14b36df9ebe09a77fa52cb36bb2b303db7d1b4860c23d03502ebbf');
INSERT INTO public.logs VALUES (2, 2, 17, '2026-04-30 12:00:00.100008+00', '2026-12-21 07:54:45.414634+00', 13, false, false, false, 'AUDIT', 'filler', 'SUCCESS', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'e12', '01a29798871eb6d60851abfdfdffc7d7', NULL, NULL, NULL, NULL, NULL, 'QXBpS2V5OjE6MQ', NULL, NULL, NULL, NULL, NULL, '| filler | 01a29798871eb6d60851abfdfdffc7d7 |', '\xffed9359ff6c6f4ee57520ff0b382c27b1f9ba1f7cce132795b044bfaf201d46', '\x5c04462696a34e0bc7df1a4849e79777', '\x013a8a9338099fdf05ae9493e9b6dfa5f078a6b410b69945a2faa392e8339205', '\xcd501af10a5607af581df18eb2b20113330351b215147e5e95dc6f67cb86f7b0');
INSERT INTO public.logs VALUES (2, 2, 18, '2026-04-30 12:00:00.100009+00', '2026-12-21 07:54:45.414634+00', 13, false, false, false, 'AUDIT', 'filler', 'SUCCESS', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'e13', '01a29798871e8bc0ca3bbc725e2101e7', NULL, NULL, NULL, NULL, NULL, 'QXBpS2V5OjE6MQ', NULL, NULL, NULL, NULL, NULL, '| filler | 01a29798871e8bc0ca3bbc725e2101e7 |', '\xe7d6e634942c7e37a5d9b039fef5ba913ed305c5d625890b7858c77c57ece60b', '\x11d6d56804ace7fd438cd31e5693bec6', '\x4e20b78bf6c3ca59e313ef00c3e6fe8c8df40280ec53a7077da153a4816fbb08', '\x5b8cd17c44eddd2ee751b09771a18abfc4257f62884f16cf0ae206604398e96a');
INSERT INTO public.logs VALUES (2, 2, 19, '2026-04-30 12:00:00.10001+00', '2026-12-21 07:54:45.414634+00', 14, false, false, false, 'AUDIT', 'filler', 'SUCCESS', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'e14', '01a29798871ed9fcce47a01c801b143d', NULL, NULL, NULL, NULL, NULL, 'QXBpS2V5OjE6MQ', NULL, NULL, NULL, NULL, NULL, '| filler | 01a29798871ed9fcce47a01c801b143d |', '\xa646e3ea25e0522738a030664781a8a756551fb7983f23f75a6f481f8843ced2', '\x2b3bae523c4abb5784382479ed1ecc8e', '\xbc13b007de663baca609e3a132d0b6bbb79a5805abf2f12f221969089763760a', '\xa13f1bf7b037f3f11fd305143b0f4a50628ac7197ba0087965e12e58ca1708b1');
INSERT INTO public.logs VALUES (2, 2, 20, '2026-04-30 12:00:00.100011+00', '2026-12-21 07:54:45.414634+00', 14, false, false, false, 'AUDIT', 'filler', 'SUCCESS', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'e15', '01a29798871e3aa946f7f59e5d57bab4', NULL, NULL, NULL, NULL, NULL, 'QXBpS2V5OjE6MQ', NULL, NULL, NULL, NULL, NULL, '| filler | 01a29798871e3aa946f7f59e5d57bab4 |', '\x03bbc23858333ad19f086db2dd82afd9d5cb40a2154398ff50540e271a4f7617', '\x6c05b40ba6211d64d237123132ca78fe', '\x19c8a94bd52279b5f9efb87eac41fc70d32a8ec900f257be784fce5fe0ad4e90', '\xbe36dabf9e0edb8208fb07f484af7478dbb9dd0c02653930666ce77d4b87438d');
INSERT INTO public.logs VALUES (2, 2, 21, '2026-04-30 12:00:00.100012+00', '2026-12-21 07:54:45.414634+00', 14, false, false, false, 'AUDIT', 'filler', 'SUCCESS', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'e16', '01a29798871ee8729d1059e1ab1d67d5', NULL, NULL, NULL, NULL, NULL, 'QXBpS2V5OjE6MQ', NULL, NULL, NULL, NULL, NULL, '| filler | 01a29798871ee8729d1059e1ab1d67d5 |', '\xbf6ca3737ef234494ceeee0751b9e5ec605521caed4806a67e31f991090dd1a6', '\x632a67792a66eccdbb24561124c3aa78', '\xe0643bd9d0618ab18ba3801659d17b9a61a6bd6761cf8ba0437a3983a249017c', '\xf77b6cc31d965d334f9a1ddf6124b3741ee716cdbd582aa5dbf4fa12d2626a4b');
INSERT INTO public.logs VALUES (2, 2, 22, '2026-04-30 12:00:00.100013+00', '2026-12-21 07:54:45.414634+00', 14, false, false, false, 'AUDIT', 'filler', 'SUCCESS', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'e17', '01a29798871eb339a8d8e1cb54e39930', NULL, NULL, NULL, NULL, NULL, 'QXBpS2V5OjE6MQ', NULL, NULL, NULL, NULL, NULL, '| filler | 01a29798871eb339a8d8e1cb54e39930 |', '\x7c8fba67cb642e48db3dff2f6410b4acc5fc2d7924a2accfadf5384a80c73f38', '\xff5152c126dcf749005d37121814c1f1', '\x4d75f5abc61bd876657485e02256cc12c5307de703bc6bdbf9353516dd68b171', '\xe8db3332b79ca4b9c76c0d51018d2f3126d17ae38fac39fb9308db0fae5d1fce');
INSERT INTO public.logs VALUES (2, 2, 23, '2026-04-30 12:00:00.100014+00', '2026-12-21 07:54:45.414634+00', 14, false, false, false, 'AUDIT', 'filler', 'SUCCESS', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'e18', '01a29798871f6e9a6eaa1915b4788578', NULL, NULL, NULL, NULL, NULL, 'QXBpS2V5OjE6MQ', NULL, NULL, NULL, NULL, NULL, '| filler | 01a29798871f6e9a6eaa1915b4788578 |', '\x5212c3b5cc173c2d34b240f8a468f27948327cf630979732e18af6fa6357c2c3', '\x129efc085961c76127ffbded82d6a3e4', '\xc744f39490bc5d637361b357215ddfbcf711c15c8d983832efc108079cc7b5b2', '\xc9b0b1c83c65a98386423af7ae386d4773c27d12680f8312be5fa93b5774217a');
INSERT INTO public.logs VALUES (2, 2, 24, '2026-04-30 12:00:00.100015+00', '2026-12-21 07:54:45.414634+00', 14, false, false, false, 'AUDIT', 'filler', 'SUCCESS', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'e19', '01a29798871f405e912697c91c41ad82', NULL, NULL, NULL, NULL, NULL, 'QXBpS2V5OjE6MQ', NULL, NULL, NULL, NULL, NULL, '| filler | 01a29798871f405e912697c91c41ad82 |', '\x3073e7b12ab0bf75c20959cf6c3c63d0d5ff591dcd9bf24794492abca426be29', '\x3cbfcd896c4f8fceede507de85d39be1', '\x27aa3ec85a3a49939c539e1b2e89c3f976b27e2d32212c309c3b2076184c1a52', '\x376eebd98807b54dcf7e9a10c57a5bb50b5c4c8d91b472bc180fb000f8b240c0');
INSERT INTO public.logs VALUES (2, 2, 25, '2026-12-21 07:54:45.471+00', '2026-12-21 07:54:45.472196+00', 0, false, true, false, 'LOG_ACCESS', 'logs.read', 'SUCCESS', NULL, NULL, 'log_access', 'API_KEY', 'QXBpS2V5OjI6Mg', 'k', 'agk_…I9d8', 'finance', 'log', NULL, '127.0.0.1', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'POST', NULL, '/graphql', '/graphql', NULL, NULL, NULL, NULL, 'PERMIT', NULL, NULL, NULL, NULL, NULL, '01a29798873594886e05a2b21c0716d2', NULL, NULL, NULL, NULL, 'QXBpS2V5OjI6Mg', NULL, 'node', '{"reads": [{"field": "Query.logs", "rowCount": 1, "arguments": {}, "payloadsSelected": false}], "rowCount": 1, "payloadsSelected": false}', '127.0.0.1', 'agk_…i9d8', '5oYrV8VAe4YF5XJWomTl', '| logs read | qxbps2v5oji6mg | k | agk i9d8 | log | 01a29798873594886e05a2b21c0716d2 | graphql | 127 0 0 1 |', NULL, '\x88ebce187c70f64f10af6f99e4ae1222', NULL, '\x4b38b3c1c0140ea9b5545c08bd45a754b543f2e36d77b26de3d3eb3167a84c0d');
INSERT INTO public.logs VALUES (1, 1, 2, '2026-12-21 07:54:45.481+00', '2026-12-21 07:54:45.482311+00', 126, false, true, false, 'INTERNAL_AUDIT', 'account.update', 'SUCCESS', NULL, NULL, 'admin', 'API_KEY', 'QXBpS2V5OjE6MQ', 'First admin key', '…884a', 'admin', 'account', 'QWNjb3VudDoxOg', '127.0.0.1', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'POST', NULL, '/graphql', '/graphql', NULL, NULL, NULL, NULL, 'PERMIT', NULL, NULL, NULL, NULL, NULL, '01a29798876592a92d3423b58e3e8184', NULL, NULL, NULL, NULL, 'QXBpS2V5OjE6MQ', NULL, 'node', NULL, '127.0.0.1', '…884a', '5oYrV8VAe4YF5XJWomTl', '| account update | qxbps2v5oje6mq | first admin key | 884a | account | qwnjb3vuddoxog | 01a29798876592a92d3423b58e3e8184 | graphql | 127 0 0 1 |', NULL, '\x41dc193344b15e65dacde9bb5e0547ea', '\x41264fac4dd9b75d831e527355e147379e84f8405056138388a487235acae5f7', '\xee840ec61b3a38dead89d2f47c3bd492ffdc962847e32576c5406419f7c8fa5b');

INSERT INTO public.model_rates VALUES (1, 1, 'm', NULL, 2, 0.5, NULL, 8);

INSERT INTO public.roles VALUES (0, 1, 'admin', 'admin', '{logs:write,logs:read,request_logs:read,usage:read,payloads:read,logs:export,sessions:create,internal_audit:read,settings:manage,access:manage,subaccounts:access}', '2026-12-21 07:54:44.914229+00', '2026-12-21 07:54:44.914229+00', NULL);
INSERT INTO public.roles VALUES (0, 2, 'operator', 'user', '{logs:read,request_logs:read,usage:read,payloads:read,logs:export,sessions:create,subaccounts:access}', '2026-12-21 07:54:44.914229+00', '2026-12-21 07:54:44.914229+00', NULL);
INSERT INTO public.roles VALUES (0, 3, 'viewer', 'user', '{logs:read,request_logs:read,usage:read,subaccounts:access}', '2026-12-21 07:54:44.914229+00', '2026-12-21 07:54:44.914229+00', NULL);
INSERT INTO public.roles VALUES (0, 4, 'writer', 'user', '{logs:write,subaccounts:access}', '2026-12-21 07:54:44.914229+00', '2026-12-21 07:54:44.914229+00', NULL);
INSERT INTO public.roles VALUES (2, 5, 'finance', 'user', '{usage:read}', '2026-12-21 07:54:45.288337+00', '2026-12-21 07:54:45.288337+00', NULL);
INSERT INTO public.roles VALUES (2, 6, 'sales', 'user', '{}', '2026-12-21 07:54:45.414286+00', '2026-12-21 07:54:45.414286+00', NULL);

INSERT INTO public.verifier_keys VALUES (1, 1, 'auditgraph/58eca4259d8dd7fc+b4a4c915+AfbUGy8wXsi9RE6v7Gg+hA9dkIECpX8kEzhOCkXUtRWn', '{}', '\x4234ed1ed05de43a4ce728c9fb984b14349e3d7a8fcf441a26f798f74d45f801e70c871bbf8e69a78cd7708a091a670b6f0ae141291fc52a21876b462e974c05');

SELECT pg_catalog.setval('public.accounts_id_seq', 2, true);

SELECT pg_catalog.setval('public.api_keys_id_seq', 2, true);

SELECT pg_catalog.setval('public.auditgraph_migrations_id_seq', 3, true);

SELECT pg_catalog.setval('public.legal_holds_id_seq', 1, true);

SELECT pg_catalog.setval('public.log_clock', 1797839685365211, true);

SELECT pg_catalog.setval('public.model_rates_id_seq', 1, true);

SELECT pg_catalog.setval('public.roles_id_seq', 6, true);

SELECT pg_catalog.setval('public.sessions_id_seq', 1, false);

ALTER TABLE ONLY public.auditgraph_migrations
    ADD CONSTRAINT "PK_9e1420aa600d68c977cdf499bde" PRIMARY KEY (id);

ALTER TABLE ONLY public.accounts
    ADD CONSTRAINT accounts_pkey PRIMARY KEY (id);

ALTER TABLE ONLY public.actors
    ADD CONSTRAINT actors_pkey PRIMARY KEY (account_id, external_id, type);

ALTER TABLE ONLY public.api_keys
    ADD CONSTRAINT api_keys_pkey PRIMARY KEY (account_id, id);

ALTER TABLE ONLY public.export_manifests
    ADD CONSTRAINT export_manifests_pkey PRIMARY KEY (account_id, id);

ALTER TABLE ONLY public.legal_holds
    ADD CONSTRAINT legal_holds_pkey PRIMARY KEY (account_id, id);

ALTER TABLE ONLY public.log_checkpoints
    ADD CONSTRAINT log_checkpoints_pkey PRIMARY KEY (account_id);

ALTER TABLE ONLY public.log_counts
    ADD CONSTRAINT log_counts_pkey PRIMARY KEY (account_id, actor_account_id, kind);

ALTER TABLE ONLY public.log_heads
    ADD CONSTRAINT log_heads_pkey PRIMARY KEY (account_id);

ALTER TABLE ONLY public.log_payloads
    ADD CONSTRAINT log_payloads_pkey PRIMARY KEY (account_id, sequence);

ALTER TABLE ONLY public.log_removals
    ADD CONSTRAINT log_removals_pkey PRIMARY KEY (account_id, first_sequence, part);

ALTER TABLE ONLY public.log_subtrees
    ADD CONSTRAINT log_subtrees_pkey PRIMARY KEY (account_id, size);

ALTER TABLE ONLY public.logs
    ADD CONSTRAINT logs_pkey PRIMARY KEY (account_id, sequence);

ALTER TABLE ONLY public.model_rates
    ADD CONSTRAINT model_rates_account_id_model_effective_from_key UNIQUE NULLS NOT DISTINCT (account_id, model, effective_from);

ALTER TABLE ONLY public.model_rates
    ADD CONSTRAINT model_rates_pkey PRIMARY KEY (account_id, id);

ALTER TABLE ONLY public.roles
    ADD CONSTRAINT roles_pkey PRIMARY KEY (account_id, id);

ALTER TABLE ONLY public.sessions
    ADD CONSTRAINT sessions_pkey PRIMARY KEY (account_id, id);

ALTER TABLE ONLY public.verifier_keys
    ADD CONSTRAINT verifier_keys_pkey PRIMARY KEY (account_id, generation);

CREATE INDEX accounts_by_parent ON public.accounts USING btree (parent_id, id);

CREATE UNIQUE INDEX accounts_one_platform ON public.accounts USING btree (kind) WHERE (kind = 'PLATFORM'::text);

CREATE INDEX api_keys_by_secret ON public.api_keys USING btree (secret_hash);

CREATE INDEX log_counts_by_acting ON public.log_counts USING btree (actor_account_id);

CREATE INDEX logs_access_occurred ON public.logs USING btree (occurred_at, account_id, sequence) WHERE ((kind = 'LOG_ACCESS'::text) AND (sequence >= 0));

CREATE INDEX logs_access_recorded ON public.logs USING btree (recorded_at, account_id, sequence) WHERE (kind = 'LOG_ACCESS'::text);

CREATE INDEX logs_by_action ON public.logs USING btree (action, account_id, occurred_at) WHERE ((action IS NOT NULL) AND (kind <> 'LOG_ACCESS'::text));

CREATE INDEX logs_by_actor_external_id ON public.logs USING btree (actor_external_id, account_id, occurred_at) WHERE ((actor_external_id IS NOT NULL) AND (kind <> 'LOG_ACCESS'::text));

CREATE INDEX logs_by_ai_model ON public.logs USING btree (ai_model, account_id, occurred_at) WHERE ((ai_model IS NOT NULL) AND (kind <> 'LOG_ACCESS'::text));

CREATE UNIQUE INDEX logs_by_event_id ON public.logs USING btree (account_id, event_id) WHERE (event_id IS NOT NULL);

CREATE INDEX logs_by_handle_key ON public.logs USING btree (handle_key, account_id, occurred_at) WHERE ((handle_key IS NOT NULL) AND (kind <> 'LOG_ACCESS'::text));

CREATE INDEX logs_by_host_name ON public.logs USING btree (ip_address) WHERE ((ip IS NULL) AND (ip_address IS NOT NULL) AND (kind <> 'LOG_ACCESS'::text));

CREATE INDEX logs_by_http_status_code ON public.logs USING btree (http_status_code, account_id, occurred_at) WHERE ((http_status_code IS NOT NULL) AND (kind <> 'LOG_ACCESS'::text));

CREATE INDEX logs_by_ip ON public.logs USING btree (ip, account_id, occurred_at) WHERE ((ip IS NOT NULL) AND (kind <> 'LOG_ACCESS'::text));

CREATE INDEX logs_by_kind ON public.logs USING btree (kind, account_id, occurred_at, sequence);

CREATE INDEX logs_by_request_id ON public.logs USING btree (request_id) WHERE (kind <> 'LOG_ACCESS'::text);

CREATE INDEX logs_by_resource_id ON public.logs USING btree (resource_id, account_id, occurred_at) WHERE ((resource_id IS NOT NULL) AND (kind <> 'LOG_ACCESS'::text));

CREATE INDEX logs_by_resource_type ON public.logs USING btree (resource_type, account_id, occurred_at) WHERE ((resource_type IS NOT NULL) AND (kind <> 'LOG_ACCESS'::text));

CREATE INDEX logs_by_route_key ON public.logs USING btree (route_key, account_id, occurred_at) WHERE ((route_key IS NOT NULL) AND (kind <> 'LOG_ACCESS'::text));

CREATE INDEX logs_by_trace_id ON public.logs USING btree (trace_id) WHERE ((trace_id IS NOT NULL) AND (kind <> 'LOG_ACCESS'::text));

CREATE INDEX logs_foreign_occurred ON public.logs USING btree (actor_account_id, occurred_at, account_id, sequence) WHERE (((account_id <> actor_account_id))::integer = 1);

CREATE INDEX logs_foreign_recorded ON public.logs USING btree (actor_account_id, recorded_at, account_id, sequence) WHERE (((account_id <> actor_account_id))::integer = 1);

CREATE INDEX logs_occurred ON public.logs USING btree (occurred_at, account_id, sequence) WHERE ((kind <> 'LOG_ACCESS'::text) AND (sequence >= 0));

CREATE INDEX logs_of_account_occurred ON public.logs USING btree (account_id, occurred_at, sequence) WHERE (kind <> 'LOG_ACCESS'::text);

CREATE INDEX logs_of_account_recorded ON public.logs USING btree (account_id, recorded_at, sequence) WHERE (kind <> 'LOG_ACCESS'::text);

CREATE INDEX logs_recorded ON public.logs USING btree (recorded_at, account_id, sequence) WHERE ((kind <> 'LOG_ACCESS'::text) AND (sequence >= 0));

CREATE INDEX logs_search ON public.logs USING gin (array_to_tsvector(string_to_array(search_text, ' '::text))) WITH (gin_pending_list_limit='1024') WHERE (kind <> 'LOG_ACCESS'::text);

CREATE UNIQUE INDEX roles_by_name ON public.roles USING btree (account_id, name) WHERE (deleted_at IS NULL);

CREATE INDEX sessions_by_expiry ON public.sessions USING btree (account_id, expires_at);

CREATE INDEX sessions_by_secret ON public.sessions USING btree (secret_hash);

CREATE TRIGGER immutable BEFORE DELETE OR UPDATE OR TRUNCATE ON public.log_payloads FOR EACH STATEMENT EXECUTE FUNCTION public.refuse_log_change();

CREATE TRIGGER immutable BEFORE DELETE OR UPDATE OR TRUNCATE ON public.logs FOR EACH STATEMENT EXECUTE FUNCTION public.refuse_log_change();

ALTER TABLE ONLY public.accounts
    ADD CONSTRAINT accounts_parent_id_fkey FOREIGN KEY (parent_id) REFERENCES public.accounts(id);

