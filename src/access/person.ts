import type { Account } from '../directory/account.js';
import type { ActorInput } from '../directory/actor.js';
import type { Caller } from '../directory/caller.js';
import { effectivePermissions, type Role } from '../directory/role.js';
import { type Session, sessionIdOf } from './session.js';

/** The `externalId` of a person who signs in. An issuer has no fragment, so no two people can get the same one. */
export function personIdOf(issuer: string, subject: string): string {
  return `oidc:${issuer}#${subject}`;
}

export function isPerson({ type, externalId }: ActorInput): boolean {
  return type === 'USER' && /^oidc:https?:\/\/[^#]+#/.test(externalId);
}

/** The caller of a session that a person got by signing in. It has all the permissions of its role. */
export function callerOfPerson(session: Session, person: ActorInput, account: Account, role: Role): Caller {
  const id = sessionIdOf(session);
  return {
    account,
    role,
    permissions: new Set(effectivePermissions(role)),
    keyId: id,
    credentialId: id,
    isSession: true,
    sessionId: session.id,
    isPerson: true,
    actor: { ...person, role: role.name },
  };
}
