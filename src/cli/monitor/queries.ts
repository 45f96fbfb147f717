// What the monitor asks through GraphQL. None of these queries reads logs, so none of them leaves a log.
import type { FormattedExecutionResult } from 'graphql';
import { provesConsistency, type TreeHead } from '../../merkle/proof.js';
import { AccountConsistencyDocument, MonitoredAccountsDocument } from '../generated/operations.js';
import { everyNode, type Remote, RemoteFailure } from '../remote.js';
import type { MonitoredAccount } from './finding.js';

/** This many aliases stay well within the server's limit on the fields of a query. */
export const ACCOUNTS_PER_QUERY = 100;

type Notes = Record<string, { checkpoint?: { note: string } } | null>;

/** The accounts in the key's scope, and the ID of the one that the key belongs to. */
export async function findAccounts(
  remote: Remote,
  signal: AbortSignal,
): Promise<{ accounts: MonitoredAccount[]; ownId: string }> {
  let ownId = '';
  const accounts = await everyNode(async (after) => {
    const answer = await remote.graphql(MonitoredAccountsDocument, { after }, signal);
    ownId = answer.viewer.account.id;
    return answer.accounts;
  });
  if (!accounts.some(({ id }) => id === ownId)) throw new Error("The server does not list the key's own account.");
  return { accounts, ownId };
}

/**
 * Returns the current note of each account, or undefined where the server gives none. Each account is a `node` field of
 * its own, because in a connection one refusal to sign would make the whole page null.
 */
export async function findNotes(
  remote: Remote,
  accounts: readonly MonitoredAccount[],
  signal: AbortSignal,
): Promise<(string | undefined)[]> {
  const names = accounts.map((_, index) => `a${index}`);
  const fields = names.map((name) => `${name}: node(id: $${name}) { ... on Account { checkpoint { note } } }`);
  const query = `query MonitoredNotes(${names.map((name) => `$${name}: ID!`).join(', ')}) { ${fields.join(' ')} }`;
  const variables = Object.fromEntries(accounts.map(({ id }, index) => [`a${index}`, id]));
  const response = await remote.fetch('/graphql', {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ query, variables }),
    signal,
  });
  const { data, errors } = (await response.json()) as FormattedExecutionResult<Notes>;
  if (!data && errors?.[0]) throw RemoteFailure.from(errors[0]);
  return names.map((name) => data?.[name]?.checkpoint?.note);
}

/** Whether the server's own consistency proof fails. It is false if the server gives no proof. */
export async function failsConsistency(
  remote: Remote,
  id: string,
  [from, to]: [TreeHead, TreeHead],
  signal: AbortSignal,
): Promise<boolean> {
  if (from.size === 0) return false;
  if (from.size === to.size) return !from.root.equals(to.root);
  const variables = { id, fromSize: from.size, toSize: to.size };
  const answer = await remote.graphql(AccountConsistencyDocument, variables, signal).catch(() => undefined);
  if (answer?.node?.__typename !== 'Account') return false;
  const proof = answer.node.consistencyProof.map((hash) => Buffer.from(hash, 'base64'));
  return !provesConsistency(proof, from, to);
}
