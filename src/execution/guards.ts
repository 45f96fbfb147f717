import {
  getNamedType,
  type GraphQLField,
  type GraphQLFieldResolver,
  type GraphQLObjectType,
  isObjectType,
} from 'graphql';
import type { Account } from '../directory/account.js';
import { canAccess, demand, forbidden } from '../directory/caller.js';
import type { DirectoryContext } from '../directory/context.js';
import { accessRuleOf } from '../directory/permissions.js';

export type Field = GraphQLField<unknown, DirectoryContext>;
type Resolve = GraphQLFieldResolver<unknown, DirectoryContext>;

const ROOT_TYPES = ['Query', 'Mutation', 'Subscription'];
/** A caller can reach an account outside its scope as the other party of a log. It can then read only these fields. */
const OPEN_ACCOUNT_FIELDS = ['id', 'kind', 'name', 'parent'];

function isConnection(field: Field): boolean {
  const type = getNamedType(field.type);
  return isObjectType(type) && 'pageInfo' in type.getFields();
}

/**
 * Puts a field's access checks in front of a function that resolves or subscribes to it. Throws if the field is a root
 * field or a connection and declares no permission.
 */
export function guarded(type: GraphQLObjectType, field: Field, resolve: Resolve): Resolve {
  const path = `${type.name}.${field.name}`;
  const rule = accessRuleOf(field);
  if (!rule && (ROOT_TYPES.includes(type.name) || isConnection(field))) {
    throw new Error(`${path} declares no permission. Add @Needs or @AnyCaller to its resolver.`);
  }
  const anyOf = rule?.anyOf ?? [];
  const subject = rule?.subject ?? (type.name === 'Mutation' ? field.name : path);
  const needsScope = type.name === 'Account' && !OPEN_ACCOUNT_FIELDS.includes(field.name);
  if (anyOf.length === 0 && !needsScope) return resolve;

  const isRoot = ROOT_TYPES.includes(type.name);

  return (source, args, context, info) => {
    const { caller } = context;
    try {
      if (needsScope && !canAccess(caller, source as Account))
        throw forbidden(`${path} is not shown outside the caller's scope.`);
      if (anyOf.length > 0) demand(caller, subject, ...anyOf);
    } catch (refusal) {
      // If one item of a list throws at once, graphql-js leaves the rejections of the items before it unhandled.
      if (isRoot) throw refusal;
      return Promise.reject(refusal as Error);
    }
    return resolve(source, args, context, info);
  };
}
