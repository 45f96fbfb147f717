// Checks what a caller has entered for a destination. No error here quotes the URL or a credential.
import { createSecureContext } from 'node:tls';
import { type Caller, demand, forbidden, may } from '../directory/caller.js';
import type { Permission } from '../directory/role.js';
import { readPermissionsOf } from '../followers/followed-logs.js';
import { badInput } from '../graphql/errors.js';
import type { Maybe } from '../graphql/fields.js';
import type { Destination, DestinationType } from './destination.js';
import { type TlsCredentials, tlsOptionsOf } from './outbound/network.js';
import { endpointOf, RECEIVERS } from './receivers/index.js';
import { newSigningSecret } from './receivers/webhook.js';
import type { Deliveries } from './service.js';
import type { Secrets } from './vault.js';

const MAX_URL_LENGTH = 2048;
const FORMER_SECRET_MS = 86_400_000;
const MAX_SIGNING_SECRETS = 5;

function checkedUrl(type: DestinationType, text: string): URL {
  const { protocols } = RECEIVERS[type];
  const url = text.length <= MAX_URL_LENGTH && URL.canParse(text) ? new URL(text) : undefined;
  if (!url?.hostname || !protocols.includes(url.protocol)) {
    throw badInput('input.url', `must be a URL that starts with ${protocols.map((it) => `${it}//`).join(' or ')}`);
  }
  if (url.username || url.password)
    throw badInput('input.url', 'must have no user or password. Use credentials instead');
  if (url.protocol === 's3:' && !/^[a-z\d][a-z\d.-]+$/.test(url.host))
    throw badInput('input.url', 'must name a bucket');
  return url;
}

function checkedCredentials(type: DestinationType, given: unknown): Secrets['credentials'] {
  const { data, error } = RECEIVERS[type].credentials.safeParse(given ?? {});
  const [issue] = error?.issues ?? [];
  if (issue) throw badInput(['input.credentials', ...issue.path].join('.'), issue.message);
  const tls = data as TlsCredentials;
  try {
    if (Boolean(tls.clientCertificate) !== Boolean(tls.clientKey)) throw new Error('One of the two is missing.');
    if (tls.clientKey) createSecureContext(tlsOptionsOf(tls));
  } catch {
    throw badInput('input.credentials', 'needs a clientCertificate and a clientKey that belong together, or neither');
  }
  return data as Secrets['credentials'];
}

/** The server's role can write wherever the operator can, so a tenant must never choose where it is used. */
function demandServerRole(caller: Caller, { allowsServerRole }: Deliveries): void {
  if (caller.account.kind !== 'PLATFORM' || !may(caller, 'access:manage')) {
    throw forbidden("Only an admin of the platform may set where the server's IAM role is used.");
  }
  if (!allowsServerRole)
    throw badInput('input.credentials.useServerRole', 'needs AUDITGRAPH_S3_USE_IAM_ROLE on the server');
}

const hostOf = ({ protocol, host }: URL): string => `${protocol}//${host}`;

/** Whether credentials have anything that was entered, and not only defaults. */
function hasEntries(type: DestinationType, credentials: object): boolean {
  return JSON.stringify(RECEIVERS[type].credentials.safeParse({}).data) !== JSON.stringify(credentials);
}

/** Returns the URL and the credentials after a change. `before` is undefined if there are none that can be read. */
export async function checkedConnection(
  { caller, deliveries }: { caller: Caller; deliveries: Deliveries },
  type: DestinationType,
  given: { url?: Maybe<string>; credentials?: unknown },
  before?: Secrets,
): Promise<Pick<Secrets, 'url' | 'credentials'>> {
  const text = given.url ?? before?.url;
  if (text === undefined)
    throw badInput('input.url', 'must be entered again, because the stored one cannot be decrypted');
  const url = checkedUrl(type, text.trim());
  const kept = given.credentials == null ? before : undefined;
  if (kept && hostOf(url) !== hostOf(new URL(kept.url)) && hasEntries(type, kept.credentials)) {
    throw badInput('input.credentials', 'must be entered again for a new host');
  }
  const credentials = kept?.credentials ?? checkedCredentials(type, given.credentials);
  if (credentials.useServerRole) demandServerRole(caller, deliveries);
  const refusal = await deliveries.network.guard.refusalOf(endpointOf(RECEIVERS[type], url, credentials));
  if (refusal) throw badInput('input.url', refusal);
  return { url: url.href, credentials };
}

/** Adds a new signing secret. The former ones sign for one more day, unless they end sooner. */
export function rotated(signing: Secrets['signing']): Secrets['signing'] {
  const former = signing.map(({ secret, until = Date.now() + FORMER_SECRET_MS }) => ({ secret, until }));
  return [{ secret: newSigningSecret() }, ...former.filter(({ until }) => until > Date.now())].slice(
    0,
    MAX_SIGNING_SECRETS,
  );
}

type Content = Pick<Destination, 'type' | 'format' | 'includePayloads' | 'includeCheckpoints'>;

export function checkContent(caller: Caller, { type, format, includePayloads, includeCheckpoints }: Content): void {
  if (includePayloads) demand(caller, 'A destination with payloads', 'payloads:read');
  if (type !== 'SLACK') return;
  if (includeCheckpoints) throw badInput('input.includeCheckpoints', 'Slack cannot keep a checkpoint intact');
  if (format !== 'NATIVE') throw badInput('input.format', 'Slack gets a line of text, and so has no format');
}

/**
 * The permissions with which a destination reads after an edit. Only choosing its logs anew changes them. So an edit never
 * makes it skip logs unasked, and never gives the editor a way to logs that it may not read.
 */
export function permissionsAfter(
  caller: Caller,
  before: Destination,
  { filter, includePayloads }: { filter?: unknown; includePayloads?: Maybe<boolean> },
): string[] {
  const kept = before.permissions.filter((it) => it !== 'payloads:read') as Permission[];
  const needed =
    filter === undefined ? kept : kept.filter((it) => it === 'internal_audit:read' && before.receivesAlerts);
  for (const permission of needed) demand(caller, 'Changing this destination', permission);
  const held = readPermissionsOf(caller);
  if (filter !== undefined) return held;
  return held.filter((it) => before.permissions.includes(it) || (it === 'payloads:read' && includePayloads));
}
