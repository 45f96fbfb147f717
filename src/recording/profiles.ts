import { API_KEY_ID } from '../access/api-key.js';
import type { Actor } from '../directory/actor.js';
import { type Role, SYSTEM_ROLE_NAMES } from '../directory/role.js';
import type { LogRow } from '../logs/tables.js';
import { addMilliseconds, type Instant, millisecondsBetween } from '../values/time.js';

export type NewRole = Pick<Role, 'accountId' | 'name' | 'type'>;

const EARLIEST = '0001-01-01T00:00:00.000000Z';
const CLOCK_SKEW_MS = 5 * 60_000;
const MISDATED_AGE_MS = 60 * 60_000;
const PROFILE = ['name', 'handle', 'avatarUrl', 'roleName'] as const;

/**
 * Merges a log's actor into the stored profile. A newer log overwrites values, and an older log only fills in missing
 * ones. The service's description of one of its own actors replaces whatever a sender said, and after that senders
 * cannot change it.
 */
export const MERGE_PROFILE = `
  ON CONFLICT (account_id, external_id, type) DO UPDATE SET
    ${['name', 'handle', 'avatar_url', 'role_name']
      .map(
        (column) => `${column} = CASE
          WHEN excluded.described_by_service > actors.described_by_service THEN excluded.${column}
          WHEN excluded.described_at < actors.described_at THEN coalesce(actors.${column}, excluded.${column})
          ELSE coalesce(excluded.${column}, actors.${column}) END`,
      )
      .join(', ')},
    described_at = greatest(actors.described_at, excluded.described_at),
    described_by_service = excluded.described_by_service
  WHERE excluded.described_at IS NOT NULL AND excluded.described_by_service >= actors.described_by_service`;

/** Who described a log's actor: a sender, whoever created the session that acted, or the service itself. */
export type ActorSource = 'sender' | 'session' | 'service';

/** An API key's actor has the key's ID. This also covers keys that have not acted yet, or do not exist yet. */
export function isActorOfKey({ type, externalId }: Pick<Actor, 'type' | 'externalId'>): boolean {
  return type === 'API_KEY' && API_KEY_ID.matches(externalId);
}

/** One log's description of its actor, and the role that the log may create. */
export interface Profile {
  actor: Actor;
  role: NewRole | undefined;
}

export function profileOf(
  row: Partial<LogRow> & Pick<LogRow, 'actorAccountId' | 'occurredAt'>,
  avatarUrl: string | null,
  source: ActorSource,
): Profile | undefined {
  const { actorAccountId: accountId, actorType: type, actorExternalId: externalId } = row;
  if (!type || !externalId) return undefined;
  const { actorName: name = null, actorHandle: handle = null } = row;
  const roleName = row.actorRole?.trim() ? row.actorRole : null;
  const describedByService = source === 'service';
  const actor: Actor = {
    accountId,
    externalId,
    type,
    name,
    handle,
    avatarUrl,
    roleName,
    describedAt: null,
    describedByService,
  };
  if (!describedByService && isActorOfKey(actor)) {
    return { actor: { ...actor, name: null, handle: null, avatarUrl: null, roleName: null }, role: undefined };
  }
  // A session's actor is described by a caller that may lack logs:write, so it only fills in missing values.
  if (PROFILE.some((it) => actor[it] !== null)) actor.describedAt = source === 'session' ? EARLIEST : row.occurredAt;

  // A role with the name of a system role would shadow it. The service's own logs name only roles that exist.
  if (roleName === null || SYSTEM_ROLE_NAMES.includes(roleName) || source !== 'sender')
    return { actor, role: undefined };
  return { actor, role: { accountId, name: roleName, type: type === 'AGENT' ? 'agent' : 'user' } };
}

/**
 * A log dated in the future must not freeze the profile until then. If it is further ahead than clocks drift, its date
 * is wrong. It then counts as an hour old, so that it also yields to a log that occurred just before it was recorded,
 * as the next one in the same batch has.
 */
function plausibleTime(describedAt: Instant | null, recordedAt: Instant): Instant | null {
  if (describedAt === null || describedAt <= recordedAt) return describedAt;
  const isMisdated = millisecondsBetween(recordedAt, describedAt) > CLOCK_SKEW_MS;
  return isMisdated ? addMilliseconds(recordedAt, -MISDATED_AGE_MS) : recordedAt;
}

const sorted = <Value>(byKey: Map<string, Value>): Value[] =>
  [...byKey].sort(([first], [second]) => (first < second ? -1 : 1)).map(([, value]) => value);

/** The actors and roles that a batch names. They are written in sorted order, so that two batches cannot deadlock. */
export class Profiles {
  private readonly actorsByKey = new Map<string, Actor>();
  private readonly rolesByKey = new Map<string, NewRole>();

  get actors(): Actor[] {
    return sorted(this.actorsByKey);
  }

  get roles(): NewRole[] {
    return sorted(this.rolesByKey);
  }

  add({ actor, role }: Profile, recordedAt: Instant): void {
    this.merge({ ...actor, describedAt: plausibleTime(actor.describedAt, recordedAt) });
    if (role) this.rolesByKey.set(`${role.accountId}:${role.name}`, role);
  }

  private merge(actor: Actor): void {
    const key = `${actor.accountId}:${actor.type}:${actor.externalId}`;
    const known = this.actorsByKey.get(key) ?? actor;
    if (known.describedByService !== actor.describedByService) {
      return void this.actorsByKey.set(key, actor.describedByService ? actor : known);
    }
    const [older, newer] = (actor.describedAt ?? '') < (known.describedAt ?? '') ? [actor, known] : [known, actor];
    for (const property of PROFILE) newer[property] ??= older[property];
    this.actorsByKey.set(key, newer);
  }
}
