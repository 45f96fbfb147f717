import type { TypedDocumentNode } from '@graphql-typed-document-node/core';
import type { ReactNode } from 'react';
import { useSession } from '../api/session.js';
import { type LoadState, useLoad } from '../api/use-load.js';
import type { AccountKeysQueryVariables, AccountSettingsQuery } from '../generated/operations.js';
import { Await } from '../ui/states.js';
import { formatTime, useZone } from '../display/time.js';

type AsAccount<Node> = Extract<Node, { __typename: 'Account' }>;
export type Account = AsAccount<AccountSettingsQuery['node']>;

export interface SectionProps {
  account: Account;
  /** Reloads the account. */
  onChanged: () => void;
}

export function accountIn<Node extends { __typename: string }>({ node }: { node: Node | null }): AsAccount<Node> {
  if (node?.__typename !== 'Account')
    throw new Error('The account does not exist, or this key lacks permission to see it.');
  return node as AsAccount<Node>;
}

interface AccountListQuery<Row> {
  node:
    | { __typename: 'Account'; list: { nodes: Row[]; pageInfo: { hasNextPage: boolean; endCursor: string | null } } }
    | { __typename: Exclude<NonNullable<AccountSettingsQuery['node']>['__typename'], 'Account'> }
    | null;
}
type RowOf<Data> = Data extends AccountListQuery<infer Row> ? Row : never;

/** Loads all pages of one of an account's lists. */
export function useList<Data extends AccountListQuery<unknown>>(
  document: TypedDocumentNode<Data, AccountKeysQueryVariables>,
  id: string,
): LoadState<RowOf<Data>[]> {
  const { api } = useSession();
  return useLoad(id, async (signal) => {
    const rows: RowOf<Data>[] = [];
    for (let after: string | null = null; ;) {
      const page: AccountListQuery<unknown> = await api.request(document, { id, after }, signal);
      const { nodes, pageInfo } = accountIn(page).list;
      rows.push(...(nodes as RowOf<Data>[]));
      if (!pageInfo.hasNextPage) return rows;
      after = pageInfo.endCursor;
    }
  });
}

export function Section(props: {
  title: string;
  description: string;
  action?: ReactNode;
  children: ReactNode;
}): ReactNode {
  return (
    <section className="stack">
      <header className="heading">
        <div>
          <h2>{props.title}</h2>
          <p className="hint">{props.description}</p>
        </div>
        <div className="actions">{props.action}</div>
      </header>
      {props.children}
    </section>
  );
}

interface ListProps<Row> {
  load: LoadState<Row[]>;
  emptyText: string;
  columns: Record<string, (row: Row) => ReactNode>;
  actions: (row: Row) => ReactNode;
}

export function List<Row extends { id: string }>({ load, emptyText, columns, actions }: ListProps<Row>): ReactNode {
  const table = (rows: Row[]): ReactNode => (
    <table>
      <thead>
        <tr>
          {Object.keys(columns).map((label) => (
            <th key={label}>{label}</th>
          ))}
          <th aria-label="Actions" />
        </tr>
      </thead>
      <tbody>
        {rows.map((row) => (
          <tr key={row.id}>
            {Object.entries(columns).map(([label, cell]) => (
              <td key={label} data-label={label}>
                {cell(row)}
              </td>
            ))}
            <td>
              <div className="actions">{actions(row)}</div>
            </td>
          </tr>
        ))}
      </tbody>
    </table>
  );
  return (
    <div className="card list records">
      <Await load={load}>
        {(rows) => (rows.length > 0 ? table(rows) : <p className="hint padded">{emptyText}</p>)}
      </Await>
    </div>
  );
}

export function Timestamp({ time, fallback }: { time: string | null; fallback?: string }): ReactNode {
  const zone = useZone();
  return time ? (
    <time title={time}>{formatTime(time, zone, 'minute')}</time>
  ) : (
    <span className="muted">{fallback}</span>
  );
}
