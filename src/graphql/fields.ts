import 'reflect-metadata';
import { Extensions, Field, ObjectType, registerEnumType } from 'type-graphql';

type TypeOf = NonNullable<Parameters<typeof Field>[0]>;
type FieldDecorator = ReturnType<typeof Field>;

// Thin wrappers around type-graphql's decorators that make the description mandatory.

export function Required(type: TypeOf, description: string, defaultValue?: unknown): FieldDecorator {
  return Field(type, { description, defaultValue });
}

export function Optional(type: TypeOf, description: string, defaultValue?: unknown): FieldDecorator {
  return Field(type, { description, defaultValue, nullable: true });
}

/** An object type whose fields are read as plain properties, with no resolver function around each. */
export function PlainType(description: string, options: { name?: string; implements?: object } = {}): ClassDecorator {
  const settings = { description, simpleResolvers: true, implements: options.implements as (() => void) | undefined };
  return options.name ? ObjectType(options.name, settings) : ObjectType(settings);
}

/** Marks an input type whose values must not be quoted in an error, as GraphQL does with a variable that is invalid. */
export const HoldsSecrets = (): ClassDecorator => Extensions({ holdsSecrets: true });

/** Declares a GraphQL enum from its values' descriptions. Each value is its own name, in code and in the database. */
export function defineEnum<Value extends string>(
  name: string,
  description: string,
  values: Record<Value, string>,
): { readonly [Key in Value]: Key } {
  const entries = Object.entries<string>(values);
  const members = Object.fromEntries(entries.map(([value]) => [value, value]));
  const valuesConfig = Object.fromEntries(entries.map(([value, text]) => [value, { description: text }]));
  registerEnumType(members, { name, description, valuesConfig });
  return members as { [Key in Value]: Key };
}

/** GraphQL lets a caller leave an optional input out, or pass null. */
export type Maybe<Value> = Value | null | undefined;
