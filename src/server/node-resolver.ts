import type { GraphQLResolveInfo } from 'graphql';
import { Arg, Ctx, ID, Info, Query, Resolver } from 'type-graphql';
import { findKey } from '../access/api-key.js';
import { actorKeyOf } from '../directory/actor.js';
import { demand, inScope } from '../directory/caller.js';
import { demandDirectory } from '../directory/context.js';
import { SYSTEM } from '../directory/role.js';
import { findRole } from '../directory/roles.js';
import { decodeId, Node, type NodeId } from '../graphql/node.js';
import type { LogsContext } from '../logs/context.js';
import { oneLog } from '../logs/pages.js';
import { kindsFor } from '../logs/view.js';
import { findHold } from '../retention/legal-hold.js';

/** The permission is checked before the scope, so that the answer never depends on what exists outside it. */
async function find(id: NodeId, context: LogsContext, info: GraphQLResolveInfo): Promise<object | null | undefined> {
  const { caller, scope, sql, loaders } = context;
  const { accountId } = id;
  const visible = inScope(scope, accountId);
  switch (id.type) {
    case 'Log':
      kindsFor(caller, null);
      return oneLog(context, { accountId, sequence: Number(id.key) }, info);
    case 'Account':
      demandDirectory(caller, 'Reading an account');
      return visible ? loaders.accounts.get(accountId) : null;
    case 'Actor':
      demandDirectory(caller, 'Reading an actor');
      return visible ? loaders.actors.get(actorKeyOf(id)) : null;
    case 'Role':
      demandDirectory(caller, 'Reading a role');
      return visible || accountId === SYSTEM ? findRole(sql, accountId, Number(id.key)) : null;
    case 'ApiKey':
      demand(caller, 'Reading an API key', 'access:manage');
      return visible ? findKey(sql, accountId, Number(id.key)) : null;
    case 'LegalHold':
      demand(caller, 'Reading a legal hold', 'settings:manage');
      return visible ? findHold(sql, accountId, Number(id.key)) : null;
  }
}

@Resolver()
export class NodeResolver {
  @Query(() => Node, {
    nullable: true,
    description: "Any object by its ID. Null if there is none in the caller's scope.",
  })
  async node(
    @Arg('id', () => ID, { description: 'An ID that this service gave out.' }) text: string,
    @Ctx() context: LogsContext,
    @Info() info: GraphQLResolveInfo,
  ): Promise<object | null> {
    const id = decodeId('id', text);
    const found = await find(id, context, info);
    return found ? { ...found, __typename: id.type } : null;
  }
}
