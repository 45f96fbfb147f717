import { type ReactNode, use } from 'react';
import { AccountsContext, useSession } from '../api/session.js';
import { escapeInvisible } from '../display/format.js';
import type { AccountNameFragment } from '../generated/operations.js';
import { navigate, urlWith, useUrl } from '../ui/location.js';
import { accountIn } from './parts.js';

/** The account that the URL names, or else the viewer's own. */
export function useChosenAccountId(): string {
  const { viewer } = useSession();
  return useUrl().searchParams.get('account') ?? viewer.account.id;
}

/**
 * The variables of a query that reads the viewer's own account through `viewer`, and another through `node`. Only a role
 * that reads an application's logs may use `node` for an account.
 */
export function useAccountVariables(id: string): { id: string; isOwn: boolean } {
  return { id, isOwn: id === useSession().viewer.account.id };
}

export function ownOrOtherAccount<Own, Node extends { __typename: string }>(data: {
  viewer?: { account: Own };
  node?: Node | null;
}): Own | Extract<Node, { __typename: 'Account' }> {
  return data.viewer?.account ?? accountIn({ node: data.node ?? null });
}

/** Chooses an account in the viewer's scope. `known` is offered too, since it may not be among the first 1,000. */
export function AccountSelect({ known }: { known: AccountNameFragment | undefined }): ReactNode {
  const url = useUrl();
  const id = useChosenAccountId();
  const { accounts } = use(AccountsContext);
  const choices = known && !accounts.some((it) => it.id === known.id) ? [...accounts, known] : accounts;
  if (choices.length < 2) return null;
  return (
    <select
      aria-label="Account"
      value={id}
      onChange={({ target }) => navigate(urlWith(url, { account: target.value }))}
    >
      {choices.map((account) => (
        <option key={account.id} value={account.id}>
          {escapeInvisible(account.name)}
        </option>
      ))}
    </select>
  );
}
