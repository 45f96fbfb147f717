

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

INSERT INTO public.accounts VALUES (2, 'TENANT', 'Tenant', 1, NULL, NULL, true, true, '{}', '{EMAIL}', '[{"maskedKeys": [], "redactPatterns": []}]', '2026-12-21 07:02:28.459059+00', '2026-12-21 07:02:28.490908+00');
INSERT INTO public.accounts VALUES (1, 'PLATFORM', 'Platform', NULL, NULL, NULL, true, false, '{}', '{}', '[]', '2026-12-21 07:02:28.240191+00', '2026-12-21 07:02:28.728312+00');

INSERT INTO public.actors VALUES (2, 'u1', 'USER', 'Ångström Lab', 'lab@example.com', NULL, 'sales', '2026-12-21 07:02:28.651+00');
INSERT INTO public.actors VALUES (2, 'QXBpS2V5OjI6Mg', 'API_KEY', 'k', 'agk_…SXe0', NULL, 'finance', '2026-12-21 07:02:28.719+00');
INSERT INTO public.actors VALUES (1, 'QXBpS2V5OjE6MQ', 'API_KEY', 'First admin key', '…559a', NULL, 'admin', '2026-12-21 07:02:28.731+00');

INSERT INTO public.api_keys VALUES (1, 1, 'First admin key', '\x4e8085f3c7dbd1b80dd2335fc197c0f42b8794fcf084f19a96396f2efe782e3f', '…559a', 0, 1, '2026-12-21 07:02:28.240191+00', NULL, NULL);
INSERT INTO public.api_keys VALUES (2, 2, 'k', '\xf5cb6ea6f649b6f87b23567ead13712a0a75d5914268a4446f7cc779b6b51185', 'agk_…SXe0', 2, 5, '2026-12-21 07:02:28.555899+00', NULL, NULL);

INSERT INTO public.auditgraph_migrations VALUES (1, 1797800000000, 'Directory1797800000000');
INSERT INTO public.auditgraph_migrations VALUES (2, 1797800001000, 'Logs1797800001000');
INSERT INTO public.auditgraph_migrations VALUES (3, 1797800002000, 'Evidence1797800002000');

INSERT INTO public.legal_holds VALUES (2, 1, 'case', NULL, NULL, '2026-12-21 07:02:28.574218+00', NULL);

INSERT INTO public.log_checkpoints VALUES (2, 26, 'auditgraph/e8b8831b90c6de70/QWNjb3VudDoyOg
26
8VJjnGNV2w2PJG2J+Ju8eWYYMUOh09kdjiMHkrQLtlM=

— auditgraph/e8b8831b90c6de70 nVo9icvaAb9dVpk+zxs7Sy+WHZX6aOdMKwRR0d4C240oOs+8vTWJ9kFCZu3J1xIOP8qzZBOIk6TSFG12ZZ8qv1T6nwQ=
');
INSERT INTO public.log_checkpoints VALUES (1, 3, 'auditgraph/e8b8831b90c6de70/QWNjb3VudDoxOg
3
FntNJ1w2r0zMW9ccpQuQHQ+UvVMMqflpvSYnfm3t90E=

— auditgraph/e8b8831b90c6de70 nVo9id00khUUtogebu8SClC44YyCwGTi7uwiIhhvf6gIQMWFgkRZ3A1QbGrNtPzoif+4JpkHEyhtFjzj8PboH8wkFgA=
');

INSERT INTO public.log_counts VALUES (2, 1, 'INTERNAL_AUDIT', 5);
INSERT INTO public.log_counts VALUES (2, 2, 'AUDIT', 17);
INSERT INTO public.log_counts VALUES (2, 2, 'INTERNAL_AUDIT', 1);
INSERT INTO public.log_counts VALUES (2, 2, 'REQUEST', 1);
INSERT INTO public.log_counts VALUES (2, 2, 'AI', 1);
INSERT INTO public.log_counts VALUES (2, 2, 'LOG_ACCESS', 1);
INSERT INTO public.log_counts VALUES (1, 1, 'INTERNAL_AUDIT', 3);

INSERT INTO public.log_heads VALUES (2, 26, '2026-12-21 07:02:28.720488+00', NULL, NULL);
INSERT INTO public.log_heads VALUES (1, 3, '2026-12-21 07:02:28.732329+00', NULL, NULL);

INSERT INTO public.log_payloads VALUES (1, 0, '\x75b5df54ad48cb60fa2159405f252eac', NULL, NULL, NULL, '[{"field":"name","oldValue":null,"newValue":"First admin key"},{"field":"role","oldValue":null,"newValue":"admin"},{"field":"redactedKey","oldValue":null,"newValue":"…559a"}]', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.log_payloads VALUES (2, 0, '\x15003124069b2bec52b08ccfb6757cc1', NULL, NULL, NULL, '[{"field":"name","oldValue":null,"newValue":"Tenant"},{"field":"kind","oldValue":null,"newValue":"TENANT"}]', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.log_payloads VALUES (2, 1, '\xb9dedf78250ece8b70d73ec3d6559868', NULL, NULL, NULL, '[{"field":"retentionDays","oldValue":365,"newValue":null},{"field":"redactPatterns","oldValue":[],"newValue":["EMAIL"]}]', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.log_payloads VALUES (1, 1, '\x2a52ac6354455a006297175be3c2087f', NULL, NULL, NULL, '[{"field":"inputPerMillion","oldValue":null,"newValue":"2"},{"field":"cachedInputPerMillion","oldValue":null,"newValue":"0.5"},{"field":"outputPerMillion","oldValue":null,"newValue":"8"}]', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.log_payloads VALUES (2, 2, '\x9e08e4c92209eba8b80256dcaf2a7c2a', NULL, NULL, NULL, '[{"field":"name","oldValue":null,"newValue":"finance"},{"field":"type","oldValue":null,"newValue":"user"},{"field":"permissions","oldValue":null,"newValue":["usage:read"]}]', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.log_payloads VALUES (2, 3, '\x52555ea2123b393475e362df919fe786', NULL, NULL, NULL, '[{"field":"name","oldValue":null,"newValue":"k"},{"field":"role","oldValue":null,"newValue":"finance"},{"field":"redactedKey","oldValue":null,"newValue":"agk_…SXe0"}]', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.log_payloads VALUES (2, 4, '\x84b09d2d4156e9afe47377f850443910', NULL, NULL, NULL, '[{"field":"reference","oldValue":null,"newValue":"case"}]', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.log_payloads VALUES (2, 5, '\x0971ca6b8e014bf8043da674ed24e225', NULL, NULL, NULL, '[{"field":"plan","oldValue":null,"newValue":"pro"}]', NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.log_payloads VALUES (2, 6, '\x78b9599ca5feb528193206b50896dd18', '{"password":"***"}', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.log_payloads VALUES (2, 7, '\xd7329c1ea381cd51b5c3d361725d48cd', NULL, NULL, NULL, NULL, '{"a":"b"}', '[1]', '"ok"', NULL, NULL, NULL);
INSERT INTO public.log_payloads VALUES (2, 8, '\xe88c55e18a2ee7c2061398bb97bdae49', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '["to [REDACTED:email]"]', '{}');
INSERT INTO public.log_payloads VALUES (2, 9, '\xf335e13d08ea4adf6fc221c562816281', NULL, '0', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.log_payloads VALUES (2, 10, '\x56dc0517626b27a8caf96b08455a7dff', NULL, '1', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.log_payloads VALUES (2, 11, '\x7a6efc60c1b18288b14bc18a7e82090b', NULL, '2', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.log_payloads VALUES (2, 12, '\x614833d15309412da88c0b19c4dc5af6', NULL, '3', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.log_payloads VALUES (2, 13, '\x027e919bec9397536b7456c8e1ab0eab', NULL, '4', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.log_payloads VALUES (2, 14, '\xe80d7690250002c62aee541bf704bb3c', NULL, '5', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.log_payloads VALUES (2, 15, '\xd723464336cbb1ee54d4630ea3e9ed85', NULL, '6', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.log_payloads VALUES (2, 16, '\xfeb038398b68b8ececf675e6a5b9127f', NULL, '7', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.log_payloads VALUES (2, 17, '\x4c60e62b4f37b926d619c00c51a79dfd', NULL, '8', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.log_payloads VALUES (2, 18, '\xde1498cb232095df890335c9236fba65', NULL, '9', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.log_payloads VALUES (2, 19, '\x51db9bec32a41ce73e2cff33bc93399e', NULL, '10', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.log_payloads VALUES (2, 20, '\xb133aab2daece5fa19113843e45f122e', NULL, '11', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.log_payloads VALUES (2, 21, '\xdda12a874663c4f5b1f5ae45e61f0028', NULL, '12', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.log_payloads VALUES (2, 22, '\x78a0cc6893d8f160465d03f68d2ce077', NULL, '13', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.log_payloads VALUES (2, 23, '\xaf1d87435999bfbaa0b6dbed5ebb974f', NULL, '14', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.log_payloads VALUES (2, 24, '\x4357cfcfeec8f4f05a578f023c4e2ab2', NULL, '15', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.log_payloads VALUES (1, 2, '\xbc8632cedeab298ba1d2ef7cc44efd1b', NULL, NULL, NULL, '[{"field":"retentionDays","oldValue":365,"newValue":null},{"field":"auditReads","oldValue":true,"newValue":false}]', NULL, NULL, NULL, NULL, NULL, NULL);

INSERT INTO public.log_subtrees VALUES (2, 16, '\xe62b94b4cd261ed2a71a15dbf25b764b77b3579bfe747fe8508471b8b452cca8');

INSERT INTO public.logs VALUES (1, 1, 0, '2026-12-21 07:02:28.26+00', '2026-12-21 07:02:28.268857+00', 188, true, false, false, 'INTERNAL_AUDIT', 'api_key.create', 'SUCCESS', NULL, NULL, 'admin', NULL, NULL, NULL, NULL, NULL, 'api_key', 'QXBpS2V5OjE6MQ', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '01a29768a8a463f579ec104712fde61e', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '| api key create | api key | qxbps2v5oje6mq | 01a29768a8a463f579ec104712fde61e |', NULL, '\x8a5eacadbefdc41e0da54a85ab22642d', '\xa398ec689bae14a858344c7f4ab9aa3b309c23bd015b0cf37a7eeb41ed4c0359', '\x87bcff8dfb3064077e43330a3461a84b4eb88bcf71710f6e53049cc52a8054e3');
INSERT INTO public.logs VALUES (2, 1, 0, '2026-12-21 07:02:28.465+00', '2026-12-21 07:02:28.47001+00', 119, false, true, false, 'INTERNAL_AUDIT', 'account.create', 'SUCCESS', NULL, NULL, 'admin', 'API_KEY', 'QXBpS2V5OjE6MQ', 'First admin key', '…559a', 'admin', 'account', 'QWNjb3VudDoyOg', '127.0.0.1', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'POST', NULL, '/graphql', '/graphql', NULL, NULL, NULL, NULL, 'PERMIT', NULL, NULL, NULL, NULL, NULL, '01a29768a966183729e836e1009e25c1', NULL, NULL, NULL, NULL, 'QXBpS2V5OjE6MQ', NULL, 'node', NULL, '127.0.0.1', '…559a', '5oYrV8VAe4YF5XJWomTl', '| account create | qxbps2v5oje6mq | first admin key | 559a | account | qwnjb3vuddoyog | 01a29768a966183729e836e1009e25c1 | graphql | 127 0 0 1 |', NULL, '\x68773233213aaf6d1e268a0bc0949292', '\x1c21bcd75a2452eb840eccc2a4955022cc5ab1b23c76b60b8142967d66e440df', '\x0725498eaec9bbfd7d83d4d34c4c5445202b5a73e1af7c214683ed4d45a29f29');
INSERT INTO public.logs VALUES (2, 1, 1, '2026-12-21 07:02:28.496+00', '2026-12-21 07:02:28.497812+00', 132, false, true, false, 'INTERNAL_AUDIT', 'account.update', 'SUCCESS', NULL, NULL, 'admin', 'API_KEY', 'QXBpS2V5OjE6MQ', 'First admin key', '…559a', 'admin', 'account', 'QWNjb3VudDoyOg', '127.0.0.1', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'POST', NULL, '/graphql', '/graphql', NULL, NULL, NULL, NULL, 'PERMIT', NULL, NULL, NULL, NULL, NULL, '01a29768a980576ae02a4b2c2998699e', NULL, NULL, NULL, NULL, 'QXBpS2V5OjE6MQ', NULL, 'node', NULL, '127.0.0.1', '…559a', '5oYrV8VAe4YF5XJWomTl', '| account update | qxbps2v5oje6mq | first admin key | 559a | account | qwnjb3vuddoyog | 01a29768a980576ae02a4b2c2998699e | graphql | 127 0 0 1 |', NULL, '\xf6884cc832d2120ed626e1bf30ab767e', '\x4beefb48e46b7b16c5c56f5b23b07a3d04e8144201ccec8fe8d7e50509287e99', '\x2c8c2c6fc7fbba2164df4f1c4f25eecb66b42e6143fdaf4d60d2ebc41587b967');
INSERT INTO public.logs VALUES (1, 1, 1, '2026-12-21 07:02:28.518+00', '2026-12-21 07:02:28.519383+00', 199, false, true, false, 'INTERNAL_AUDIT', 'model_rate.set', 'SUCCESS', NULL, NULL, 'admin', 'API_KEY', 'QXBpS2V5OjE6MQ', 'First admin key', '…559a', 'admin', 'model_rate', 'm', '127.0.0.1', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'POST', NULL, '/graphql', '/graphql', NULL, NULL, NULL, NULL, 'PERMIT', NULL, NULL, NULL, NULL, NULL, '01a29768a9986e254d73fdabca5541c1', NULL, NULL, NULL, NULL, 'QXBpS2V5OjE6MQ', NULL, 'node', NULL, '127.0.0.1', '…559a', '5oYrV8VAe4YF5XJWomTl', '| model rate set | qxbps2v5oje6mq | first admin key | 559a | model rate | m | 01a29768a9986e254d73fdabca5541c1 | graphql | 127 0 0 1 |', NULL, '\x0e16d90bf5c9942a6592aaa8354036f7', '\x844d8800b815a4a06b753bb3e8b25c109567ed4df799b559330ceb2c4a27fa82', '\x05893503c9c16cc9ff01b669940d81bea90ea330f4e41f28500110e1b30a32f7');
INSERT INTO public.logs VALUES (2, 1, 2, '2026-12-21 07:02:28.539+00', '2026-12-21 07:02:28.540244+00', 184, false, true, false, 'INTERNAL_AUDIT', 'role.create', 'SUCCESS', NULL, NULL, 'admin', 'API_KEY', 'QXBpS2V5OjE6MQ', 'First admin key', '…559a', 'admin', 'role', 'Um9sZToyOjU', '127.0.0.1', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'POST', NULL, '/graphql', '/graphql', NULL, NULL, NULL, NULL, 'PERMIT', NULL, NULL, NULL, NULL, NULL, '01a29768a9ad2517a5776942daf9aebd', NULL, NULL, NULL, NULL, 'QXBpS2V5OjE6MQ', NULL, 'node', NULL, '127.0.0.1', '…559a', '5oYrV8VAe4YF5XJWomTl', '| role create | qxbps2v5oje6mq | first admin key | 559a | role | um9sztoyoju | 01a29768a9ad2517a5776942daf9aebd | graphql | 127 0 0 1 |', NULL, '\x9003f660f82c3b6af6243929de278222', '\xc9710a2eb2acc973af3be1412e43b46994aea7a6bcc85e58660186ed34ffd7db', '\x1dedf2953f583e3b480156a69cf62b2d6e793c66dd001d6667f7e0cbc8c9604f');
INSERT INTO public.logs VALUES (2, 1, 3, '2026-12-21 07:02:28.559+00', '2026-12-21 07:02:28.560871+00', 180, false, true, false, 'INTERNAL_AUDIT', 'api_key.create', 'SUCCESS', NULL, NULL, 'admin', 'API_KEY', 'QXBpS2V5OjE6MQ', 'First admin key', '…559a', 'admin', 'api_key', 'QXBpS2V5OjI6Mg', '127.0.0.1', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'POST', NULL, '/graphql', '/graphql', NULL, NULL, NULL, NULL, 'PERMIT', NULL, NULL, NULL, NULL, NULL, '01a29768a9c3639964fcb92c7f9655b1', NULL, NULL, NULL, NULL, 'QXBpS2V5OjE6MQ', NULL, 'node', NULL, '127.0.0.1', '…559a', '5oYrV8VAe4YF5XJWomTl', '| api key create | qxbps2v5oje6mq | first admin key | 559a | api key | qxbps2v5oji6mg | 01a29768a9c3639964fcb92c7f9655b1 | graphql | 127 0 0 1 |', NULL, '\x65e9e870b7dbd65b127e0c90586dc40d', '\x99cfaa67a67827a5d6fef2f2a29edf3e096d8f90aaff67cfaf0afd809e43bae5', '\x7f176edbf6490d630f364728c3951bc3946a4ca48680960b3c3dd3cc68325b0f');
INSERT INTO public.logs VALUES (2, 1, 4, '2026-12-21 07:02:28.577+00', '2026-12-21 07:02:28.578745+00', 69, false, true, false, 'INTERNAL_AUDIT', 'legal_hold.place', 'SUCCESS', NULL, NULL, 'admin', 'API_KEY', 'QXBpS2V5OjE6MQ', 'First admin key', '…559a', 'admin', 'legal_hold', 'TGVnYWxIb2xkOjI6MQ', '127.0.0.1', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'POST', NULL, '/graphql', '/graphql', NULL, NULL, NULL, NULL, 'PERMIT', NULL, NULL, NULL, NULL, NULL, '01a29768a9d6083aae985162314ad93c', NULL, NULL, NULL, NULL, 'QXBpS2V5OjE6MQ', NULL, 'node', NULL, '127.0.0.1', '…559a', '5oYrV8VAe4YF5XJWomTl', '| legal hold place | qxbps2v5oje6mq | first admin key | 559a | legal hold | tgvnywxib2xkoji6mq | 01a29768a9d6083aae985162314ad93c | graphql | 127 0 0 1 |', NULL, '\x183050af4136fe3bdde474870116fda8', '\x43ee422dbb5f3e667ba83e8104afacd1409582188fa113d16c9327c5997e82a5', '\x2a94648926e11fe67eb743300c8e2e01af0361506a52eb58d2cf50d1de43fd02');
INSERT INTO public.logs VALUES (2, 2, 5, '2026-12-21 07:02:28.651+00', '2026-12-21 07:02:28.667859+00', 63, false, false, false, 'AUDIT', 'user.update', 'SUCCESS', NULL, NULL, NULL, 'USER', 'u1', 'Ångström Lab', 'lab@example.com', 'sales', NULL, NULL, '2001:db8::1', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'e0', '01a29768aa2bd9eda38df0f9a38f2fb5', NULL, NULL, NULL, NULL, NULL, 'QXBpS2V5OjE6MQ', '=1+1', '{"a": 2.5, "b": 1}', '2001:db8::1', 'lab@example.com', NULL, '| user update | u1 | ångström lab | lab example com | 01a29768aa2bd9eda38df0f9a38f2fb5 | 2001 db8 1 |', '\x080fbb13e35466397120cdffdf609970d6a138b1b69ad7518d5fbaef893f16c0', '\xd988359766d0a35919c4948f1250afbb', '\xd3fff6af1fdcf3734239cfc3ab27675a09d65ff5747aadaf5d0eca1fef830521', '\x390b6408d5ca8c888677a831f8fda284a7f01483d4700a28e020fa320b535fcc');
INSERT INTO public.logs VALUES (2, 2, 6, '2026-12-21 07:02:28.654+00', '2026-12-21 07:02:28.667859+00', 35, false, false, false, 'INTERNAL_AUDIT', 'config.update', 'DENIED', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'FORBID', 'policy', 0.25, NULL, NULL, 'e1', '01a29768aa2e11d60ded84986be2495b', NULL, NULL, NULL, NULL, NULL, 'QXBpS2V5OjE6MQ', NULL, NULL, NULL, NULL, NULL, '| config update | 01a29768aa2e11d60ded84986be2495b |', '\xfa8d84d3358024c772cf2d4fae04499bdbbde51bf9600151c1a47b4f48ad9800', '\xa50e1681fdf7f9e4b366cf33942ffcef', '\x291a6d4c874b2fafed34d6c5a405e931edd8dbc77b4eabda9748427e12aaeb1e', '\xf3802f5d62f0a0a14b79506d1a1cfc098c1555514bc294ec7d49973ffb7301c5');
INSERT INTO public.logs VALUES (2, 2, 7, '2026-12-21 07:02:28.656+00', '2026-12-21 07:02:28.667859+00', 63, false, true, false, 'REQUEST', 'http.request', 'SUCCESS', '2026-12-21 07:02:28.6575+00', 1.5, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 201, NULL, 'POST', NULL, '/users/1', '/users/{id}', NULL, NULL, NULL, '080a9ed428559ef602668b4c00f114f1a11c3f6b02a435f0bdc154578e4d7f22', NULL, NULL, NULL, NULL, NULL, 'e2', '01a29768aa30ff278bb540f10c22d3d0', NULL, NULL, NULL, NULL, NULL, 'QXBpS2V5OjE6MQ', NULL, NULL, NULL, NULL, 'MnCIXTF8jMereX-wVKKz', '| http request | 01a29768aa30ff278bb540f10c22d3d0 | users 1 |', '\xf875017335423a18aa4c7181baff3716ad77991e5431eebf691b9392bc1dbf67', '\x5905a01fcf01e0d0d4ba6ecd86821af7', '\xf698979bd9b7d5cf027697d7c0ef2fccd5416b3164d08c6ab2d0ebe59e500b15', '\x584ba62ba7b92f09cf6c83575a2de54f34bf3b3bb73a46e2bf68bbc308ebcaee');
INSERT INTO public.logs VALUES (2, 2, 8, '2026-12-21 07:02:28.658+00', '2026-12-21 07:02:28.667859+00', 57, false, false, true, 'AI', 'chat', 'SUCCESS', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'm', 100, 80, NULL, 10, 0.00016, 'CONFIGURED_RATE', NULL, NULL, NULL, '{search}', NULL, 'REDACTED', '{email}', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'e3', '01a29768aa32dbb87bb0998861443872', NULL, NULL, NULL, NULL, NULL, 'QXBpS2V5OjE6MQ', NULL, NULL, NULL, NULL, NULL, '| chat | 01a29768aa32dbb87bb0998861443872 | m |', '\x605071ebc38f690c3573e185379f8844c43c5cdbf9c0b494944d4e9513332334', '\xac0f7d87e95ff4fa3b08db796a060d2c', '\x53c9c52d31e2f16c5642bad8012a9f507cd00b1835e2d50f3c68b70b5a95f380', '\x6d168cd76f363ea86b7ae4523f54a6a0dc933c899b310f5acdd9684d89006fcd');
INSERT INTO public.logs VALUES (2, 2, 9, '2026-04-30 12:00:00.1+00', '2026-12-21 07:02:28.667859+00', 13, false, false, false, 'AUDIT', 'filler', 'SUCCESS', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'e4', '01a29768aa3396096a41c41300cd019b', NULL, NULL, NULL, NULL, NULL, 'QXBpS2V5OjE6MQ', NULL, NULL, NULL, NULL, NULL, '| filler | 01a29768aa3396096a41c41300cd019b |', '\x63142ec49f6aac45dc798c108614e0dd04451178d8bbd9534127741be0bc2d45', '\x99d1f0f3e5b57e7aeb759d56b9155ab3', '\xa39d12b68e1e9172100a68b0b26c561c192a7300387550a9855a06b2aefae894', '\xed6cccf12548e25e3e627f7912de5fae0567fc1173e97bb7568d77b3300ea0bf');
INSERT INTO public.logs VALUES (2, 2, 10, '2026-04-30 12:00:00.100001+00', '2026-12-21 07:02:28.667859+00', 13, false, false, false, 'AUDIT', 'filler', 'SUCCESS', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'e5', '01a29768aa33efee1f17168929eb1a2a', NULL, NULL, NULL, NULL, NULL, 'QXBpS2V5OjE6MQ', NULL, NULL, NULL, NULL, NULL, '| filler | 01a29768aa33efee1f17168929eb1a2a |', '\x362f415312724e38ed35a26ebaf8c3ff1064000cfc30c7668ab508464ead38d6', '\x2c809293d08abfd06332f15ab8da560a', '\x5220327d782e4bf357f836a41896fbab28a238141d29b7ab3bee8536d3cc9149', '\x7386a4e549961505b90f7668767ee84dcc22b37bd68a28f32f2bf26cc58c03c1');
INSERT INTO public.logs VALUES (2, 2, 11, '2026-04-30 12:00:00.100002+00', '2026-12-21 07:02:28.667859+00', 13, false, false, false, 'AUDIT', 'filler', 'SUCCESS', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'e6', '01a29768aa336d8dba4959d6e6179507', NULL, NULL, NULL, NULL, NULL, 'QXBpS2V5OjE6MQ', NULL, NULL, NULL, NULL, NULL, '| filler | 01a29768aa336d8dba4959d6e6179507 |', '\xc5c18f5881806175f38a5c21a0644360a0ec5ba4498a64c84c6efa9a24bcc181', '\x960ea8e40225f59de8cbb19e0aa5873c', '\x87c66034f391275c2e752fa1f281bc3f9d2b393025fe3e56f730847037ed53b6', '\x04f0fda5bf3ea0d136b37295308d8a409b8dc38fc466f457232560f12b0e813a');
INSERT INTO public.logs VALUES (2, 2, 12, '2026-04-30 12:00:00.100003+00', '2026-12-21 07:02:28.667859+00', 13, false, false, false, 'AUDIT', 'filler', 'SUCCESS', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'e7', '01a29768aa3310564b37ef7071df4434', NULL, NULL, NULL, NULL, NULL, 'QXBpS2V5OjE6MQ', NULL, NULL, NULL, NULL, NULL, '| filler | 01a29768aa3310564b37ef7071df4434 |', '\xaf150a7d20d2a85899ccb8fb7fd8dfefb9e3203a0294e3c76ae3a9bd89b43e10', '\x6241cb380e24bb2473b62d2edfbf3ffb', '\x36f2bf1270a9b7269e93d61da288965b461d0ff10006e416bf30864dab0f0f0b', '\xaa36326ed67ed0d0ddf59e6bc8063b6db5af6ad487d96881e9fe14b1bce842f1');
INSERT INTO public.logs VALUES (2, 2, 13, '2026-04-30 12:00:00.100004+00', '2026-12-21 07:02:28.667859+00', 13, false, false, false, 'AUDIT', 'filler', 'SUCCESS', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'e8', '01a29768aa333599f2019bc1d39ae66f', NULL, NULL, NULL, NULL, NULL, 'QXBpS2V5OjE6MQ', NULL, NULL, NULL, NULL, NULL, '| filler | 01a29768aa333599f2019bc1d39ae66f |', '\x91f25a5e427416b1d168aade81de588210c18320869d4838947e94efc969c93a', '\x29572bc10579648834f011825e2984c8', '\x757cea29c9f680acfc173dd9b82cebcde2bec3698ec97117b7a250ebed05211e', '\x62ccdd4dd7d29e885ff598a99a47001e523744e3d868c2730cdcdb18541838ad');
INSERT INTO public.logs VALUES (2, 2, 14, '2026-04-30 12:00:00.100005+00', '2026-12-21 07:02:28.667859+00', 13, false, false, false, 'AUDIT', 'filler', 'SUCCESS', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'e9', '01a29768aa33ed9451d68a2dd95eab9e', NULL, NULL, NULL, NULL, NULL, 'QXBpS2V5OjE6MQ', NULL, NULL, NULL, NULL, NULL, '| filler | 01a29768aa33ed9451d68a2dd95eab9e |', '\x9ca8a37aa37670871e3aaf526fb669063806495be6062e513179f2aa94fe770f', '\xa4adbfdfe839e518d3b47c1bd64fff20', '\x12972ee8bbc40b63522038dd75184e0363850f8c3c14a7587ea5e564a9eda9b6', '\xaf1ac0eb3bd2f0aee434b575e2c0dbe7d9f2257f7a1fe52ce875e8311a7c2f3f');
INSERT INTO public.logs VALUES (2, 2, 15, '2026-04-30 12:00:00.100006+00', '2026-12-21 07:02:28.667859+00', 13, false, false, false, 'AUDIT', 'filler', 'SUCCESS', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'e10', '01a29768aa33bdb047f74ac935259fb2', NULL, NULL, NULL, NULL, NULL, 'QXBpS2V5OjE6MQ', NULL, NULL, NULL, NULL, NULL, '| filler | 01a29768aa33bdb047f74ac935259fb2 |', '\xf1ff8f23491bd72f8ad2f01358f7cb79f0ddf92c850ad9a83bb55faceb3a1ed7', '\x6610c6cb0f52cafbbd4bea05d7e3a280', '\x157deb84e55eb82033af22047005fd2298694df93a583b9bd81e25ded8bba9c0', '\x33896a99c67b43fb02c0bde53b6641c2bc50cc4f08784dc74cd681ece6cc0794');
INSERT INTO public.logs VALUES (2, 2, 16, '2026-04-30 12:00:00.100007+00', '2026-12-21 07:02:28.667859+00', 13, false, false, false, 'AUDIT', 'filler', 'SUCCESS', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'e11', '01a29768aa34655c456031462e2bbfdf', NULL, NULL, NULL, NULL, NULL, 'QXBpS2V5OjE6MQ', NULL, NULL, NULL, NULL, NULL, '| filler | 01a29768aa34655c456031462e2bbfdf |', '\xa5df1e83d774e2622e67467213a8f517f1e4109dcc0e5fa6dbb6cabc040a72d7', '\x56a2f6be45d9988528eeefd2d20bbd1c', '\x30539ab61ad92335639239f44c8882fdc612423aaa9af9c1fb415bd924e49704', '\x32e9f0185268a77ea78e1605f1f76d74d2599a060728051cb871a4d6db5f4fd2');
INSERT INTO public.logs VALUES (2, 2, 17, '2026-04-30 12:00:00.100008+00', '2026-12-21 07:02:28.667859+00', 13, false, false, false, 'AUDIT', 'filler', 'SUCCESS', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'e12', '01a29768aa34337220a2925302beab34', NULL, NULL, NULL, NULL, NULL, 'QXBpS2V5OjE6MQ', NULL, NULL, NULL, NULL, NULL, '| filler | 01a29768aa34337220a2925302beab34 |', '\xffed9359ff6c6f4ee57520ff0b382c27b1f9ba1f7cce132795b044bfaf201d46', '\xfc1d85f9fb2f8eb2f6b670fc6d739ddb', '\xf9987449f7f849cd4c2460de436cbd6ddeef0f5dd4f72b7adeea8bcad0c0abf8', '\x3b4d68e6967c53f11c1906a3622afeb1852323c72fcb7ef3692cb7fb72d82662');
INSERT INTO public.logs VALUES (2, 2, 18, '2026-04-30 12:00:00.100009+00', '2026-12-21 07:02:28.667859+00', 13, false, false, false, 'AUDIT', 'filler', 'SUCCESS', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'e13', '01a29768aa34ec4cc96bf8e96fa803f5', NULL, NULL, NULL, NULL, NULL, 'QXBpS2V5OjE6MQ', NULL, NULL, NULL, NULL, NULL, '| filler | 01a29768aa34ec4cc96bf8e96fa803f5 |', '\xe7d6e634942c7e37a5d9b039fef5ba913ed305c5d625890b7858c77c57ece60b', '\x9b0eda4ed286e64a8959b91718531e96', '\xac61c2c421b1dda348c4dacd151110e552efe94b580cdb9b78cd849e00e6f92d', '\x968f928c724fcb6d9edb5ecdcbab501c8799055cc2835072387fc4c2107266d0');
INSERT INTO public.logs VALUES (2, 2, 19, '2026-04-30 12:00:00.10001+00', '2026-12-21 07:02:28.667859+00', 14, false, false, false, 'AUDIT', 'filler', 'SUCCESS', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'e14', '01a29768aa34c4d1eed347765680a5fa', NULL, NULL, NULL, NULL, NULL, 'QXBpS2V5OjE6MQ', NULL, NULL, NULL, NULL, NULL, '| filler | 01a29768aa34c4d1eed347765680a5fa |', '\xa646e3ea25e0522738a030664781a8a756551fb7983f23f75a6f481f8843ced2', '\x22e26a0c63bc32825ae4b76988e49e69', '\xb55c380de74004bf4840f76b6f134ee6574f31c410d9e8f8dae62e44aa3d8f26', '\x04918a09465e2f42bd83a80c3ca158ded11f713ee8903e29255970a511e0469f');
INSERT INTO public.logs VALUES (2, 2, 20, '2026-04-30 12:00:00.100011+00', '2026-12-21 07:02:28.667859+00', 14, false, false, false, 'AUDIT', 'filler', 'SUCCESS', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'e15', '01a29768aa3488f69e62ad810ba0e1a5', NULL, NULL, NULL, NULL, NULL, 'QXBpS2V5OjE6MQ', NULL, NULL, NULL, NULL, NULL, '| filler | 01a29768aa3488f69e62ad810ba0e1a5 |', '\x03bbc23858333ad19f086db2dd82afd9d5cb40a2154398ff50540e271a4f7617', '\x856d6021096b3d0f205560fc415ff7ed', '\xec5a8d3304960778fe83f70d41d34808e5df87204c87b1fce35ced56d514fcbc', '\xe76de2da96db944642143d4686ba1e4ecc72b12ff846f340d7468e954a658f3a');
INSERT INTO public.logs VALUES (2, 2, 21, '2026-04-30 12:00:00.100012+00', '2026-12-21 07:02:28.667859+00', 14, false, false, false, 'AUDIT', 'filler', 'SUCCESS', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'e16', '01a29768aa3420f5655ceb9ac22c5993', NULL, NULL, NULL, NULL, NULL, 'QXBpS2V5OjE6MQ', NULL, NULL, NULL, NULL, NULL, '| filler | 01a29768aa3420f5655ceb9ac22c5993 |', '\xbf6ca3737ef234494ceeee0751b9e5ec605521caed4806a67e31f991090dd1a6', '\x9c04f1aa299fb23eb431a10a7c6063f8', '\xb56bb4c79994b4d658f4cbb9d460a362bfd7d25925d50897b2d6b56b3e38bcd5', '\xe09bcb1f9f43afc2134cb7091ae76a3e932b4398aac97dca6994b803f1956692');
INSERT INTO public.logs VALUES (2, 2, 22, '2026-04-30 12:00:00.100013+00', '2026-12-21 07:02:28.667859+00', 14, false, false, false, 'AUDIT', 'filler', 'SUCCESS', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'e17', '01a29768aa34613e363c7e34ba673ef7', NULL, NULL, NULL, NULL, NULL, 'QXBpS2V5OjE6MQ', NULL, NULL, NULL, NULL, NULL, '| filler | 01a29768aa34613e363c7e34ba673ef7 |', '\x7c8fba67cb642e48db3dff2f6410b4acc5fc2d7924a2accfadf5384a80c73f38', '\x54f78295ca3ffe30770cfe8a37a85f9a', '\x629ce07334e4b2d105c12d402f36263fcec9c0409880226342f857974bdf0ad1', '\xe12a2b64d91871634dab91d1d610b44452323178ebc41ce3079d2383c7dc7e80');
INSERT INTO public.logs VALUES (2, 2, 23, '2026-04-30 12:00:00.100014+00', '2026-12-21 07:02:28.667859+00', 14, false, false, false, 'AUDIT', 'filler', 'SUCCESS', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'e18', '01a29768aa35f8f1184890c667412616', NULL, NULL, NULL, NULL, NULL, 'QXBpS2V5OjE6MQ', NULL, NULL, NULL, NULL, NULL, '| filler | 01a29768aa35f8f1184890c667412616 |', '\x5212c3b5cc173c2d34b240f8a468f27948327cf630979732e18af6fa6357c2c3', '\xd61c51d89768be37984edd3d6fa58ac4', '\x5d19672f5a113d38840d6b35074256b967b7ac154fded96b4bc9737400f5a0db', '\x2ff33d5a558e27b02f6e64bdfda12ab5a916a07afe05c06b1cc1f7508d2cee6d');
INSERT INTO public.logs VALUES (2, 2, 24, '2026-04-30 12:00:00.100015+00', '2026-12-21 07:02:28.667859+00', 14, false, false, false, 'AUDIT', 'filler', 'SUCCESS', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'e19', '01a29768aa3539c99959399d67b287e9', NULL, NULL, NULL, NULL, NULL, 'QXBpS2V5OjE6MQ', NULL, NULL, NULL, NULL, NULL, '| filler | 01a29768aa3539c99959399d67b287e9 |', '\x3073e7b12ab0bf75c20959cf6c3c63d0d5ff591dcd9bf24794492abca426be29', '\xf0fbae0255be0228e39af84dfcd772b3', '\x8a0db2eb818ea4bc9f3cf3fe1735247aa3b10279ab3bb4a4f0120bd4bfc24175', '\x26349e220f2c6b12791d8522925e6889495f75df4b6313866388430cac6adab0');
INSERT INTO public.logs VALUES (2, 2, 25, '2026-12-21 07:02:28.719+00', '2026-12-21 07:02:28.720488+00', 0, false, true, false, 'LOG_ACCESS', 'logs.read', 'SUCCESS', NULL, NULL, 'log_access', 'API_KEY', 'QXBpS2V5OjI6Mg', 'k', 'agk_…SXe0', 'finance', 'log', NULL, '127.0.0.1', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'POST', NULL, '/graphql', '/graphql', NULL, NULL, NULL, NULL, 'PERMIT', NULL, NULL, NULL, NULL, NULL, '01a29768aa4eadc08309ae5dbd2d5c6b', NULL, NULL, NULL, NULL, 'QXBpS2V5OjI6Mg', NULL, 'node', '{"reads": [{"field": "Query.logs", "rowCount": 1, "arguments": {}, "payloadsSelected": false}], "rowCount": 1, "payloadsSelected": false}', '127.0.0.1', 'agk_…sxe0', '5oYrV8VAe4YF5XJWomTl', '| logs read | qxbps2v5oji6mg | k | agk sxe0 | log | 01a29768aa4eadc08309ae5dbd2d5c6b | graphql | 127 0 0 1 |', NULL, '\x66a977202add912e91ec43cd7e3be55f', NULL, '\xffe6e471c125eff5673f703a45aa7738e0f4777eed0e3d8c5c096b7de4c06510');
INSERT INTO public.logs VALUES (1, 1, 2, '2026-12-21 07:02:28.731+00', '2026-12-21 07:02:28.732329+00', 126, false, true, false, 'INTERNAL_AUDIT', 'account.update', 'SUCCESS', NULL, NULL, 'admin', 'API_KEY', 'QXBpS2V5OjE6MQ', 'First admin key', '…559a', 'admin', 'account', 'QWNjb3VudDoxOg', '127.0.0.1', NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, 'POST', NULL, '/graphql', '/graphql', NULL, NULL, NULL, NULL, 'PERMIT', NULL, NULL, NULL, NULL, NULL, '01a29768aa76558eeff7d0d790e24366', NULL, NULL, NULL, NULL, 'QXBpS2V5OjE6MQ', NULL, 'node', NULL, '127.0.0.1', '…559a', '5oYrV8VAe4YF5XJWomTl', '| account update | qxbps2v5oje6mq | first admin key | 559a | account | qwnjb3vuddoxog | 01a29768aa76558eeff7d0d790e24366 | graphql | 127 0 0 1 |', NULL, '\xa3fd5a29f55165c211257bf20998790c', '\x63a94b83c4c495dc390736287ad1e9f2f80ad19af4c69e478e410e44fd23be9d', '\xa25dda053bc04cbca0ec7488bccbe8658c3a459331bb8712abcd3b3a9c425cac');

INSERT INTO public.model_rates VALUES (1, 1, 'm', NULL, 2, 0.5, NULL, 8);

INSERT INTO public.roles VALUES (0, 1, 'admin', 'admin', '{logs:write,logs:read,request_logs:read,usage:read,payloads:read,logs:export,sessions:create,internal_audit:read,settings:manage,access:manage,subaccounts:access}', '2026-12-21 07:02:28.161867+00', '2026-12-21 07:02:28.161867+00', NULL);
INSERT INTO public.roles VALUES (0, 2, 'operator', 'user', '{logs:read,request_logs:read,usage:read,payloads:read,logs:export,sessions:create,subaccounts:access}', '2026-12-21 07:02:28.161867+00', '2026-12-21 07:02:28.161867+00', NULL);
INSERT INTO public.roles VALUES (0, 3, 'viewer', 'user', '{logs:read,request_logs:read,usage:read,subaccounts:access}', '2026-12-21 07:02:28.161867+00', '2026-12-21 07:02:28.161867+00', NULL);
INSERT INTO public.roles VALUES (0, 4, 'writer', 'user', '{logs:write,subaccounts:access}', '2026-12-21 07:02:28.161867+00', '2026-12-21 07:02:28.161867+00', NULL);
INSERT INTO public.roles VALUES (2, 5, 'finance', 'user', '{usage:read}', '2026-12-21 07:02:28.535225+00', '2026-12-21 07:02:28.535225+00', NULL);
INSERT INTO public.roles VALUES (2, 6, 'sales', 'user', '{}', '2026-12-21 07:02:28.667521+00', '2026-12-21 07:02:28.667521+00', NULL);

INSERT INTO public.verifier_keys VALUES (1, 1, 'auditgraph/e8b8831b90c6de70+9d5a3d89+AdgSoTkv+T+eJhBQEzGuey6NXQJ6bGdNtFsSc1o1W33b', '{}', '\xe0e0112598f7263f70c32bdfd46f42a189effe78c6debd8dbad3a0a976e9231da2abc2e7d12fbf3d6b8f3382cac3a83c4180939d49d00c277acf88a12eff9d08');

SELECT pg_catalog.setval('public.accounts_id_seq', 2, true);

SELECT pg_catalog.setval('public.api_keys_id_seq', 2, true);

SELECT pg_catalog.setval('public.auditgraph_migrations_id_seq', 3, true);

SELECT pg_catalog.setval('public.legal_holds_id_seq', 1, true);

SELECT pg_catalog.setval('public.log_clock', 1797836548621791, true);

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

CREATE INDEX log_counts_by_acting ON public.log_counts USING btree (actor_account_id) WHERE (account_id <> actor_account_id);

CREATE INDEX logs_access_occurred ON public.logs USING btree (occurred_at, account_id, sequence) WHERE (kind = 'LOG_ACCESS'::text);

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

CREATE INDEX logs_foreign_occurred ON public.logs USING btree (actor_account_id, occurred_at, account_id, sequence) WHERE (account_id <> actor_account_id);

CREATE INDEX logs_foreign_recorded ON public.logs USING btree (actor_account_id, recorded_at, account_id, sequence) WHERE (account_id <> actor_account_id);

CREATE INDEX logs_occurred ON public.logs USING btree (occurred_at, account_id, sequence) WHERE (kind <> 'LOG_ACCESS'::text);

CREATE INDEX logs_of_account_occurred ON public.logs USING btree (account_id, occurred_at, sequence) WHERE (kind <> 'LOG_ACCESS'::text);

CREATE INDEX logs_of_account_recorded ON public.logs USING btree (account_id, recorded_at, sequence) WHERE (kind <> 'LOG_ACCESS'::text);

CREATE INDEX logs_recorded ON public.logs USING btree (recorded_at, account_id, sequence) WHERE (kind <> 'LOG_ACCESS'::text);

CREATE INDEX logs_search ON public.logs USING gin (array_to_tsvector(string_to_array(search_text, ' '::text))) WITH (gin_pending_list_limit='1024') WHERE (kind <> 'LOG_ACCESS'::text);

CREATE UNIQUE INDEX roles_by_name ON public.roles USING btree (account_id, name) WHERE (deleted_at IS NULL);

CREATE INDEX sessions_by_expiry ON public.sessions USING btree (account_id, expires_at);

CREATE INDEX sessions_by_secret ON public.sessions USING btree (secret_hash);

CREATE TRIGGER immutable BEFORE DELETE OR UPDATE OR TRUNCATE ON public.log_payloads FOR EACH STATEMENT EXECUTE FUNCTION public.refuse_log_change();

CREATE TRIGGER immutable BEFORE DELETE OR UPDATE OR TRUNCATE ON public.logs FOR EACH STATEMENT EXECUTE FUNCTION public.refuse_log_change();

ALTER TABLE ONLY public.accounts
    ADD CONSTRAINT accounts_parent_id_fkey FOREIGN KEY (parent_id) REFERENCES public.accounts(id);

