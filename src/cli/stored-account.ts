import { Account, ACCOUNT_ID, accountIdOf } from '../directory/account.js';
import type { Storage } from '../execution/services.js';
import { onlyMatch } from './account-option.js';

/** The number of the account that --account names, for the commands that work on the database itself. */
export async function existingAccount(
  { accounts, reads }: Storage,
  text: string | undefined,
): Promise<number | undefined> {
  if (text === undefined) return undefined;
  const numberOf = (id: string): number => ACCOUNT_ID.decode('--account', id).accountId;
  if (ACCOUNT_ID.matches(text) && (await accounts.get(numberOf(text)))) return numberOf(text);
  const query = reads.statements
    .select(Account, 'account')
    .where('account.externalId = :text OR lower( account.name ) = lower(:text)', { text });
  const candidates = (await reads.rows(query)).map((it) => ({ ...it, id: accountIdOf(it.id) }));
  return numberOf(onlyMatch('--account', text, candidates));
}
