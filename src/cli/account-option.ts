// An option that names an account takes its ID, its external ID or its name.
import { quote } from '../values/invalid.js';
import { CommandFailure } from './failure.js';
import { type AccountFieldsFragment, ListAccountsDocument } from './generated/operations.js';
import { everyNode, type Remote, RemoteFailure } from './remote.js';

export interface NamedAccount {
  id: string;
  name: string;
  externalId?: string | null;
  closedAt?: string | null;
}

const MAX_LISTED = 10;

/** The server's own check of IDs is not used here, because loading it would slow the start of every command. */
export const isAccountId = (text: string): boolean => /^Account:\d+:$/.test(Buffer.from(text, 'base64url').toString());

function describe({ id, name, externalId, closedAt }: NamedAccount): string {
  const details = [quote(name), externalId != null && `external ID ${quote(externalId)}`, closedAt && 'closed'];
  return `${id} (${details.filter(Boolean).join(', ')})`;
}

/** Picks the one account that has this text as its external ID or, ignoring case, as its name. */
export function onlyMatch(option: string, text: string, candidates: readonly NamedAccount[]): string {
  const isMatch = ({ name, externalId }: NamedAccount): boolean =>
    externalId === text || name.toLowerCase() === text.toLowerCase();
  const [first, ...others] = new Map(candidates.filter(isMatch).map((it) => [it.id, it])).values();
  if (!first) throw new CommandFailure(`${option}: no account has the name, external ID or ID ${quote(text)}.`, 2);
  if (others.length === 0) return first.id;
  const listed = [first, ...others].slice(0, MAX_LISTED).map(describe).join(', ');
  throw new CommandFailure(
    `${option}: ${quote(text)} is ambiguous, because ${others.length + 1} accounts match. Use an ID: ${listed}`,
    2,
  );
}

export function listAccounts(
  remote: Remote,
  by: { search?: string; externalId?: string } = {},
): Promise<AccountFieldsFragment[]> {
  return everyNode(async (after) => (await remote.graphql(ListAccountsDocument, { ...by, after })).accounts);
}

/** The ID of the account in the key's scope that an option names. */
export async function accountIdFor<Given extends string | undefined>(
  remote: Remote,
  text: Given,
  option = '--account',
): Promise<string | Given> {
  if (text === undefined || isAccountId(text)) return text;
  try {
    const candidates = [await listAccounts(remote, { search: text }), await listAccounts(remote, { externalId: text })];
    return onlyMatch(option, text, candidates.flat());
  } catch (error) {
    if (!(error instanceof RemoteFailure && error.code === 'FORBIDDEN')) throw error;
    throw new CommandFailure(
      `${option}: this key may not look accounts up, so it needs an ID in place of ${quote(text)}.`,
      2,
    );
  }
}
