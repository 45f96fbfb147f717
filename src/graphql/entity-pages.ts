import type { GraphQLResolveInfo } from 'graphql';
import type { ObjectLiteral, SelectQueryBuilder } from 'typeorm';
import { onlyRow, type Sql } from '../database/database.js';
import { totalOf } from '../database/statements.js';
import { parseInstant } from '../values/time.js';
import type { Connection, PageArgs } from './connection.js';
import { type Bound, decodeCursor, encodeCursor, paginate } from './paging.js';
import { selectionOf } from './selection.js';

function isInstant(part: unknown): boolean {
  try {
    return parseInstant(part) === part;
  } catch {
    return false;
  }
}

/** For each type of key, its type in SQL, and a test of a cursor's value. */
const KEY_TYPES = {
  number: { sql: 'bigint', fits: Number.isSafeInteger },
  string: { sql: 'text', fits: (part: unknown) => typeof part === 'string' && !part.includes('\0') },
  time: { sql: 'timestamptz', fits: isInstant },
};

export interface EntityList<Row extends ObjectLiteral> {
  /** Identifies the list in its cursors. */
  name: string;
  /** The rows, filtered and not yet ordered. */
  query: SelectQueryBuilder<Row>;
  /** Properties that order the rows and together are unique. */
  key: Partial<Record<keyof Row & string, keyof typeof KEY_TYPES>>;
  /** Whether the highest key comes first. Default: false. */
  isDescending?: boolean;
}

/** A connection over a table, in the order of its key. */
export function pageOfEntities<Row extends ObjectLiteral>(
  sql: Sql,
  { name, query, key, isDescending = false }: EntityList<Row>,
  args: PageArgs,
  info: GraphQLResolveInfo,
): Promise<Connection<Row>> {
  const properties = Object.keys(key);
  const columns = properties.map((property) => `${query.alias}.${property}`);
  const types = Object.values(key).map((type) => KEY_TYPES[type as keyof typeof KEY_TYPES]);
  const fits = (part: unknown, index: number): boolean => types[index]?.fits(part) ?? false;

  function limitBy(builder: SelectQueryBuilder<Row>, side: 'after' | 'before', bound?: Bound<unknown[]>): void {
    if (!bound) return;
    const values = bound.position.map((part, index) => {
      builder.setParameter(`${side}${index}`, part);
      return `CAST(:${side}${index} AS ${types[index]?.sql})`;
    });
    const operator = `${(side === 'after') === isDescending ? '<' : '>'}${bound.inclusive ? '=' : ''}`;
    builder.andWhere(`(${columns.join(', ')}) ${operator} (${values.join(', ')})`);
  }

  return paginate<Row, unknown[], Row>(
    {
      fetch: ({ after, before, backward, limit }) => {
        const builder = query.clone().limit(limit);
        limitBy(builder, 'after', after);
        limitBy(builder, 'before', before);
        for (const column of columns) builder.addOrderBy(column, Boolean(backward) === isDescending ? 'ASC' : 'DESC');
        return sql.rows(builder);
      },
      count: async () => (await onlyRow(sql, totalOf(query, 'count(*)'))).total,
      toNodes: (rows) => rows,
      cursorOf: (row) => encodeCursor([name, ...properties.map((property): unknown => row[property])]),
      parseCursor: (field, cursor) =>
        decodeCursor(field, cursor, name, (parts) => parts.length === properties.length && parts.every(fits)),
    },
    args,
    selectionOf(info),
  );
}
