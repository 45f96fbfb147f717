import {
  type DocumentNode,
  execute,
  type ExecutionResult,
  Kind,
  type OperationDefinitionNode,
  OperationTypeNode,
  visit,
} from 'graphql';
import { type CompiledQuery, compileQuery, isCompiledQuery } from 'graphql-jit';
import type { FieldTree } from '../graphql/query-limits.js';
import { schema } from './schema.js';

export type Variables = Record<string, unknown>;

// Compiling takes as long as dozens of runs, so it waits until a query has shown that it repeats.
const RUNS_BEFORE_COMPILING = 2;
const MAX_COMPILED_FORMS = 4;

/** Visits the variables of @skip and @include, and puts what `value` gives in their place. */
function withSwitches(document: DocumentNode, value: (name: string) => boolean): DocumentNode {
  return visit(document, {
    Directive: (directive) => ({
      ...directive,
      arguments: directive.arguments?.map((it) =>
        it.value.kind === Kind.VARIABLE
          ? { ...it, value: { kind: Kind.BOOLEAN, value: value(it.value.name.value) } }
          : it,
      ),
    }),
  });
}

/** One valid operation of a document. */
export class Operation {
  readonly rootFields: string[];
  private readonly switches: string[] = [];
  private readonly compiled = new Map<string, CompiledQuery | undefined>();
  private runs = 0;

  constructor(
    readonly document: DocumentNode,
    readonly definition: OperationDefinitionNode,
    readonly fields: FieldTree[],
  ) {
    this.rootFields = [...new Set(fields.map((field) => field.node.name.value))];
    withSwitches(document, (name) => this.switches.push(name) > 0);
  }

  get name(): string | undefined {
    return this.definition.name?.value;
  }

  /** Introspection and __typename need no credential. */
  get isPublic(): boolean {
    return this.rootFields.every((name) => name.startsWith('__'));
  }

  /** Executes it, compiled where that pays. test/server/compiled.test.ts holds the two ways to the same answers. */
  async run(variables: Variables, context: unknown, root?: unknown): Promise<ExecutionResult> {
    const compiled = this.compiledFor(variables);
    if (compiled) return compiled.query(root, context, variables);
    const { document, name: operationName } = this;
    return execute({
      schema,
      document,
      operationName,
      variableValues: variables,
      contextValue: context,
      rootValue: root,
    });
  }

  /**
   * Each setting of the switches is compiled by itself. graphql-jit would else show resolvers the fields that are
   * switched off, and those decide what is fetched and which permission is needed.
   */
  private compiledFor(variables: Variables): CompiledQuery | undefined {
    if (this.definition.operation !== OperationTypeNode.QUERY || this.isPublic || this.runs++ < RUNS_BEFORE_COMPILING)
      return undefined;
    if (this.switches.some((name) => variables[name] === null)) return undefined;
    const form = this.switches.map((name) => variables[name] === true).join();
    if (!this.compiled.has(form) && this.compiled.size < MAX_COMPILED_FORMS) {
      const compiled = compileQuery(
        schema,
        withSwitches(this.document, (name) => variables[name] === true),
        this.name,
      );
      this.compiled.set(form, isCompiledQuery(compiled) ? compiled : undefined);
    }
    return this.compiled.get(form);
  }
}
