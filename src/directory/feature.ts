import { Directory1797800000000 } from '../../migrations/1797800000000-directory.js';
import { Customers1798200000000 } from '../../migrations/1798200000000-customers.js';
import type { Feature } from '../feature.js';
import { AccountResolver } from './account-resolver.js';
import { Account, ACCOUNT_ID } from './account.js';
import { AccountActorsResolver, ActorResolver } from './actor-resolver.js';
import { Actor, ACTOR_ID, actorIdOf, actorKeyOf } from './actor.js';
import { inScope, READ_PERMISSIONS } from './caller.js';
import { AccountRolesResolver, RoleResolver } from './role-resolver.js';
import { Role, ROLE_ID, SYSTEM } from './role.js';
import { findRole } from './roles.js';

/** Accounts, actors and roles. */
export const directory: Feature = {
  entities: [Account, Role, Actor],
  migrations: [Directory1797800000000, Customers1798200000000],
  resolvers: [AccountResolver, ActorResolver, AccountActorsResolver, RoleResolver, AccountRolesResolver],
  nodeTypes: [
    {
      id: ACCOUNT_ID,
      needs: READ_PERMISSIONS,
      subject: 'Reading an account',
      load: ({ accountId }, { loaders }) => loaders.accounts.get(accountId),
    },
    {
      id: ACTOR_ID,
      needs: READ_PERMISSIONS,
      subject: 'Reading an actor',
      async load(id, { loaders, boundActors }) {
        const key = actorKeyOf(id);
        const isHidden = (await boundActors())?.every((actor) => actorIdOf(actor) !== actorIdOf(key));
        return isHidden ? null : loaders.actors.get(key);
      },
    },
    {
      id: ROLE_ID,
      needs: READ_PERMISSIONS,
      subject: 'Reading a role',
      isVisible: ({ accountId }, scope) => accountId === SYSTEM || inScope(scope, accountId),
      load: ({ accountId, key }, { sql }) => findRole(sql, accountId, Number(key)),
    },
  ],
  caches: ({ accounts }) => [accounts],
};
