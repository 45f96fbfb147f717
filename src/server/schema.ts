import 'reflect-metadata';
import { assertObjectType, type GraphQLSchema } from 'graphql';
import { buildSchemaSync, type PubSub } from 'type-graphql';
import { AccountKeysResolver, ApiKeyResolver } from '../access/resolver.js';
import { AccountMutations } from '../admin/accounts.js';
import { KeyMutations } from '../admin/keys.js';
import { RateMutations } from '../admin/rates.js';
import { RoleMutations } from '../admin/roles.js';
import { SessionMutations } from '../admin/sessions.js';
import { AccountResolver } from '../directory/account-resolver.js';
import { AccountActorsResolver, ActorResolver } from '../directory/actor-resolver.js';
import type { Actor } from '../directory/actor.js';
import type { DirectoryContext } from '../directory/context.js';
import { AccountRolesResolver, RoleResolver } from '../directory/role-resolver.js';
import { LiveResolver } from '../live/resolver.js';
import { AccountLogsResolver, ActorLogsResolver, LogResolver } from '../logs/resolver.js';
import { RecordingResolver } from '../recording/resolver.js';
import { StatsResolver } from '../stats/resolver.js';
import { EVIDENCE_RESOLVERS } from './evidence.js';
import { NodeResolver } from './node-resolver.js';

const ROOT_DESCRIPTIONS = {
  Query: 'Reads. Each operation that reads logs or statistics leaves a LOG_ACCESS log.',
  Mutation: 'Writes. None changes or deletes a log, and each but recordLogs leaves an INTERNAL_AUDIT log.',
  Subscription: 'New logs as they are recorded, over WebSocket with the graphql-transport-ws protocol.',
};

function build(): GraphQLSchema {
  const built = buildSchemaSync({
    resolvers: [
      NodeResolver,
      ...[AccountResolver, ActorResolver, AccountActorsResolver, RoleResolver, AccountRolesResolver],
      ...[ApiKeyResolver, AccountKeysResolver],
      ...[LogResolver, AccountLogsResolver, ActorLogsResolver, RecordingResolver, StatsResolver, LiveResolver],
      ...[AccountMutations, RoleMutations, KeyMutations, SessionMutations, RateMutations],
      ...EVIDENCE_RESOLVERS,
    ],
    validate: false,
    // type-graphql insists on one. Subscriptions here are fed from the table and have no topics.
    pubSub: {} as PubSub,
  });
  for (const [name, description] of Object.entries(ROOT_DESCRIPTIONS))
    Object.assign(built.getType(name) ?? {}, { description });
  // type-graphql makes its own asynchronous, which compiled queries do not wait for.
  Object.assign(built.getType('Node') ?? {}, { resolveType: (node: { __typename: string }) => node.__typename });
  // type-graphql would copy every record into class instances, which takes longer than checking and hashing it.
  const recording = new RecordingResolver();
  Object.assign(built.getMutationType()?.getFields().recordLogs ?? {}, {
    resolve: (_: unknown, ...given: Parameters<RecordingResolver['recordLogs']>) =>
      recording.recordLogs(given[0], given[1]),
  });
  // This runs for each log of a page, where type-graphql's wrapping costs more than the work.
  const actors = new ActorResolver();
  Object.assign(assertObjectType(built.getType('Actor')).getFields().role ?? {}, {
    resolve: (actor: Actor, _: unknown, context: DirectoryContext) => actors.role(actor, context),
  });
  return built;
}

export const schema = build();
