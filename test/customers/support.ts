import { CreateRoleDocument, CreateSessionDocument } from '../../src/cli/generated/operations.js';
import { Api } from '../support/api.js';

export const CLOSE = 'mutation ($id: ID!) { closeAccount(id: $id) { account { closedAt } } }';

export const logFor = (externalId, more = {}) => ({ action: 'a', account: { externalId }, ...more });

export async function customer(api, externalId) {
  const query =
    'query ($externalId: String!) { account(externalId: $externalId) { id name kind externalId closedAt } }';
  return (await api.query(query, { externalId })).account;
}

export async function session(api, input) {
  return new Api(api.url, (await api.query(CreateSessionDocument, { input })).createSession.token);
}

export async function withPermissions(api, permissions) {
  const name = permissions.join(' ');
  await api.query(CreateRoleDocument, { input: { name, permissions } });
  return api.withRole(name);
}

/** The actions of the senders' logs, each after the external ID of the account that owns it. */
export async function owned(api) {
  const { logs } = await api.query(
    '{ logs(first: 1000, filter: { origins: [SENDER] }) { nodes { action account { externalId } } } }',
  );
  return logs.nodes.map(({ action, account }) => `${account.externalId} ${action}`).sort();
}
