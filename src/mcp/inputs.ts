import { type GraphQLInputType, isEnumType, isInputObjectType, isListType, isNonNullType } from 'graphql';
import { z } from 'zod';

const SCALARS: Record<string, z.ZodType> = {
  Boolean: z.boolean(),
  Int: z.int(),
  Float: z.number(),
  JSON: z.record(z.string(), z.unknown()),
  TimeBound: z.string().meta({ examples: ['2026-01-31', '2026-01-31T09:00:00-05:00'] }),
};

/** A tool's input for a GraphQL type, so that a tool has every filter that the API has, with the same descriptions. */
export function inputOf(type: GraphQLInputType): z.ZodType {
  if (isNonNullType(type)) return inputOf(type.ofType);
  if (isListType(type)) return z.array(inputOf(type.ofType));
  if (isEnumType(type)) return z.enum(type.getValues().map(({ name }) => name));
  if (!isInputObjectType(type)) return SCALARS[type.name] ?? z.string();
  const fields = Object.values(type.getFields()).map(({ name, type, description }): [string, z.ZodType] => [
    name,
    inputOf(type)
      .optional()
      .describe(description ?? ''),
  ]);
  // A misspelled field must be an error, or it would match every log.
  return z.strictObject(Object.fromEntries(fields)).describe(type.description ?? '');
}
