import {
  type DocumentNode,
  type FieldNode,
  type FragmentDefinitionNode,
  Kind,
  type OperationDefinitionNode,
  type SelectionSetNode,
  valueFromASTUntyped,
} from 'graphql';
import { formatCount, LIMITS } from '../config/limits.js';
import { limitExceeded, responseTooLarge } from '../graphql/errors.js';
import { checkPageSize } from '../graphql/paging.js';
import { countContainers, isObject } from '../values/json.js';

/** A field and its subfields, with fragments expanded. */
export interface FieldTree {
  node: FieldNode;
  children: FieldTree[];
}

// Introspection nests `ofType` deeper than any query of data needs to go.
const INTROSPECTION_DEPTH = 110;
const ITEM_LISTS = new Set(['nodes', 'edges']);

/**
 * Expands the fragments in each operation of a document, and rejects an operation that is too deep or too wide. This
 * runs before validation, whose time grows with the square of the number of fields.
 */
export function expandOperations(document: DocumentNode): Map<OperationDefinitionNode, FieldTree[]> {
  const fragments = new Map<string, FragmentDefinitionNode>();
  for (const it of document.definitions) if (it.kind === Kind.FRAGMENT_DEFINITION) fragments.set(it.name.value, it);
  const reached = new Set<object>();
  let budget = 0;

  function expand(set: SelectionSetNode | undefined, depthLeft: number, within: readonly object[]): FieldTree[] {
    return (set?.selections ?? []).flatMap((node): FieldTree[] => {
      if (--budget < 0) {
        throw limitExceeded(
          `The query has more than ${formatCount(LIMITS.queryFields)} fields, aliases and fragments.`,
        );
      }
      if (node.kind === Kind.FIELD) {
        if (depthLeft === 0) throw limitExceeded(`The query is nested deeper than the limit of ${LIMITS.queryDepth}.`);
        const introspects = node.name.value === '__schema' || node.name.value === '__type';
        return [
          { node, children: expand(node.selectionSet, introspects ? INTROSPECTION_DEPTH : depthLeft - 1, within) },
        ];
      }
      const fragment = node.kind === Kind.INLINE_FRAGMENT ? node : fragments.get(node.name.value);
      // Validation reports unknown fragments and cycles.
      if (!fragment || within.includes(fragment)) return [];
      reached.add(fragment);
      return expand(fragment.selectionSet, depthLeft, [...within, fragment]);
    });
  }

  const operations = new Map<OperationDefinitionNode, FieldTree[]>();
  for (const definition of document.definitions) {
    if (definition.kind !== Kind.OPERATION_DEFINITION) continue;
    if (operations.size === LIMITS.operationsPerDocument) {
      throw limitExceeded(`The document has more than the limit of ${LIMITS.operationsPerDocument} operations.`);
    }
    budget = LIMITS.queryFields;
    operations.set(definition, expand(definition.selectionSet, LIMITS.queryDepth, []));
  }
  // Validation looks at unused fragments too.
  for (const it of document.definitions) {
    if (it.kind === Kind.FRAGMENT_DEFINITION && !reached.has(it)) expand(it.selectionSet, LIMITS.queryDepth, [it]);
  }
  return operations;
}

function pageSize(connection: FieldNode, variables: Record<string, unknown>): number {
  for (const { name, value } of connection.arguments ?? []) {
    if (name.value !== 'first' && name.value !== 'last') continue;
    const size = valueFromASTUntyped(value, variables);
    checkPageSize(name.value, size);
    if (typeof size === 'number') return size;
  }
  return LIMITS.defaultPageSize;
}

/**
 * Rejects an operation whose response could have too many nodes if every page were full. Returns the number of
 * connections and statistics that the operation selects.
 */
export function checkCost(fields: FieldTree[], variables: Record<string, unknown>): number {
  let nodes = 0;
  let values = 0;
  let lists = 0;

  function add({ node, children }: FieldTree, multiplier: number): void {
    values += multiplier;
    // This list has no pages, and its items lead back to it through their account.
    if (node.name.value === 'signInRules') {
      multiplier *= LIMITS.signInRules;
      nodes += multiplier;
    }
    const names = children.map((field) => field.node.name.value);
    const isConnection = names.some((name) => ITEM_LISTS.has(name) || name === 'pageInfo' || name === 'totalCount');
    if (isConnection || node.name.value === 'logStats') lists++;
    const size = isConnection ? pageSize(node, variables) : 1;
    // `nodes` and `edges` show the same nodes, so they count once.
    if (isConnection) nodes += multiplier * (names.every((name) => name === 'totalCount') ? 1 : size);
    for (const field of children) add(field, ITEM_LISTS.has(field.node.name.value) ? multiplier * size : multiplier);
  }

  for (const field of fields) add(field, 1);
  if (lists > LIMITS.connectionsPerQuery) {
    throw limitExceeded(
      `The query has ${lists} connections and statistics. The limit is ${LIMITS.connectionsPerQuery}.`,
    );
  }
  for (const [count, limit, unit] of [
    [nodes, LIMITS.responseNodes, 'nodes'],
    [values, LIMITS.responseValues, 'values'],
  ] as const) {
    if (count <= limit) continue;
    throw limitExceeded(
      `The query could return ${formatCount(count)} ${unit}. The limit is ${formatCount(limit)}: ask for smaller pages.`,
    );
  }
  return lists;
}

/** Rejects a request body that would use too much memory once parsed. */
export function checkRequestText(text: string): void {
  const limit = LIMITS.requestContainers;
  if (text.length > limit && countContainers(text) > limit) {
    throw limitExceeded(`The request has more than the limit of ${formatCount(limit)} JSON objects and arrays.`);
  }
}

/**
 * Limits the number of lines in a query. The token limit is not enough, because the parser keeps comments without
 * counting them as tokens, and each error scans the lines before it to find its location.
 */
export function checkQueryText(source: string): void {
  if (source.length < LIMITS.queryLines) return;
  const ending = /\r\n|[\r\n]/g;
  for (let lines = 1; ending.test(source); lines++) {
    if (lines < LIMITS.queryLines) continue;
    throw limitExceeded(`The query is over the limit of ${formatCount(LIMITS.queryLines)} lines. Use variables.`);
  }
}

/** Measures a response before it is serialised. Aliases share their values until then, so this is still cheap. */
export function checkResponseSize(data: unknown): number {
  let left = LIMITS.responseBytes;
  function measure(value: unknown): void {
    if (typeof value === 'string') left -= value.length > 256 ? Buffer.byteLength(value) : value.length;
    else if (Array.isArray(value)) value.forEach(measure);
    else if (isObject(value)) {
      for (const key in value) {
        left -= key.length + 3;
        measure(value[key]);
      }
    }
    left -= 3;
    if (left < 0) throw responseTooLarge();
  }
  measure(data);
  return LIMITS.responseBytes - left;
}
