import DataLoader from 'dataloader';
import type { Sql } from '../database/database.js';
import type { Account } from './account.js';
import { findAccounts } from './accounts.js';
import { Actor, type ActorKey } from './actor.js';
import { Role, SYSTEM } from './role.js';
import { findRolesByName } from './roles.js';

type JoinedRole = Pick<Role, 'permissions' | 'createdAt' | 'updatedAt'> & { id: number | null; roleType: string };

const distinct = <Value>(values: Value[]): Value[] => [...new Set(values)];
const actorKey = (actor: ActorKey): string => `${actor.accountId}:${actor.type}:${actor.externalId}`;

/**
 * Loads each key once, with one statement for a batch. What has arrived is also at hand without a promise: a page
 * loads its relations first, and then its fields resolve synchronously, which is several times faster.
 */
export class Relation<Key, Value> {
  private readonly arrived = new Map<string | number, Value | null>();
  private readonly loader: DataLoader<Key[], void>;

  constructor(
    private readonly identify: (key: Key) => string | number,
    find: (keys: Key[]) => Promise<(key: Key) => Value | undefined>,
  ) {
    const loadAll = async (groups: readonly Key[][]): Promise<undefined[]> => {
      const keys = new Map(groups.flat().map((key) => [identify(key), key]));
      const valueOf = await find([...keys.values()]);
      for (const [id, key] of keys) this.arrived.set(id, valueOf(key) ?? null);
      return groups.map(() => undefined);
    };
    this.loader = new DataLoader(loadAll, { cache: false });
  }

  prime(key: Key, value: Value): void {
    this.arrived.set(this.identify(key), value);
  }

  forget(): void {
    this.arrived.clear();
  }

  async loadAll(keys: Key[]): Promise<void> {
    const missing = keys.filter((key) => !this.arrived.has(this.identify(key)));
    if (missing.length > 0) await this.loader.load(missing);
  }

  /** The value, where it has arrived. */
  peek(key: Key): Value | null {
    return this.arrived.get(this.identify(key)) ?? null;
  }

  get(key: Key): Value | null | Promise<Value | null> {
    const value = this.arrived.get(this.identify(key));
    return value === undefined ? this.loader.load([key]).then(() => this.peek(key)) : value;
  }
}

/** The relations of one operation. They check nothing: resolvers decide what the caller sees. */
export class Loaders {
  readonly accounts = new Relation<number, Account>(
    (id) => id,
    async (ids) => {
      const found = new Map((await findAccounts(this.sql, ids)).map((account) => [account.id, account]));
      return (id) => found.get(id);
    },
  );

  readonly actors = new Relation<ActorKey, Actor>(actorKey, async (keys) => {
    const found = new Map((await this.findActors(keys)).map((actor) => [actorKey(actor), actor]));
    return (key) => found.get(actorKey(key));
  });

  /** An actor's role. */
  readonly roles = new Relation<{ accountId: number; roleName: string }, Role>(
    (key) => `${key.accountId}:${key.roleName}`,
    async (keys) => {
      const accountIds = distinct(keys.map((key) => key.accountId));
      const roles = await findRolesByName(this.sql, accountIds, distinct(keys.map((key) => key.roleName)));
      const found = new Map(roles.map((role) => [`${role.accountId}:${role.name}`, role]));
      return (key) => found.get(`${key.accountId}:${key.roleName}`) ?? found.get(`${SYSTEM}:${key.roleName}`);
    },
  );

  constructor(private readonly sql: Sql) {}

  /** After a mutation, so that the fields that follow it see what it did. */
  forget(): void {
    for (const relation of [this.accounts, this.actors, this.roles]) relation.forget();
  }

  /** Their accounts' own roles come in the same statement, since a round trip costs more than the join. */
  private async findActors(keys: ActorKey[]): Promise<Actor[]> {
    const { statements } = this.sql;
    const parameters = {
      accountIds: distinct(keys.map((key) => key.accountId)),
      externalIds: distinct(keys.map((key) => key.externalId)),
    };
    const query = statements.cached('actors', parameters, () => {
      const select = statements
        .select(Actor, 'actor', ['accountId', 'externalId', 'type', 'name', 'handle', 'avatarUrl', 'roleName'])
        .leftJoin(
          Role,
          'role',
          'role.accountId = actor.accountId AND role.name = actor.roleName AND role.deletedAt IS NULL',
        )
        .where('actor.accountId = ANY(:accountIds) AND actor.externalId = ANY(:externalIds)');
      for (const part of ['id', 'type', 'permissions', 'createdAt', 'updatedAt'])
        select.addSelect(`role.${part}`, part === 'type' ? 'roleType' : part);
      return select.getQuery();
    });
    const actors = await this.sql.rows<Actor & JoinedRole>({ ...query, prepare: true });
    for (const { accountId, roleName, id, roleType: type, permissions, createdAt, updatedAt } of actors) {
      if (id === null || roleName === null) continue;
      this.roles.prime(
        { accountId, roleName },
        { accountId, id, name: roleName, type, permissions, createdAt, updatedAt, deletedAt: null },
      );
    }
    return actors;
  }
}
