import { getNamedType, getVariableValues, GraphQLError, type GraphQLSchema, Kind, typeFromAST } from 'graphql';
import { formatCount, LIMITS } from '../config/limits.js';
import { limitExceeded } from '../graphql/errors.js';
import { RequestErrors, withCode } from './documents.js';
import type { Operation, Variables } from './operation.js';

/** For a variable whose type holds secrets, returns an error that names the place and the cause, but not the value. */
function withoutSecrets(schema: GraphQLSchema, error: GraphQLError): GraphQLError {
  const { nodes, originalError, message } = error;
  const [node] = nodes ?? [];
  if (node?.kind !== Kind.VARIABLE_DEFINITION || !originalError) return error;
  if (!getNamedType(typeFromAST(schema, node.type))?.extensions.holdsSecrets) return error;
  const place = / at "[\w.[\]]+"$/.exec(message.slice(0, -`; ${originalError.message}`.length))?.[0] ?? '';
  const cause = originalError.message.replace(/(cannot represent [^:]*): .*/s, '$1.');
  return new GraphQLError(`Variable "$${node.variable.name.value}" got an invalid value${place}; ${cause}`, { nodes });
}

/**
 * Variables are always coerced by graphql-js first. A compiled query coerces them again, but it accepts some invalid
 * nulls and does not limit the number of errors.
 */
export function coerceVariables({ schema, definition }: Operation, given: Variables): Variables {
  const definitions = definition.variableDefinitions ?? [];
  // Check list lengths first, because coercing a million items would take seconds.
  for (const { variable, type } of definitions) {
    const value = given[variable.name.value];
    const isList = (type.kind === Kind.NON_NULL_TYPE ? type.type : type).kind === Kind.LIST_TYPE;
    if (isList && Array.isArray(value) && value.length > LIMITS.listItems) {
      throw limitExceeded(`$${variable.name.value}: has more than the limit of ${formatCount(LIMITS.listItems)} items`);
    }
  }
  const { coerced, errors } = getVariableValues(schema, definitions, given, { maxErrors: 10 });
  if (errors) throw new RequestErrors(errors.map((error) => withCode(withoutSecrets(schema, error), 'BAD_USER_INPUT')));
  return coerced;
}
