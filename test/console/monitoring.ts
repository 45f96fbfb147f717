// What the tests of the pages for destinations and alerts share.
import { text } from 'node:stream/consumers';
import { listen } from '../client/support.js';
import { testServer } from '../support/server.js';

export const monitoredServer = () =>
  testServer({
    AUDITGRAPH_OUTBOUND_ALLOW: '127.0.0.1/32',
    AUDITGRAPH_POLL_INTERVAL_MS: '50',
    AUDITGRAPH_FOLLOWER_LEASE_MS: '1000',
  });

/** A loopback receiver that answers with its `status`, and keeps the calls that it has accepted. */
export async function startReceiver() {
  const receiver = { url: '', status: 200, calls: [] };
  receiver.url = await listen(async (request, response) => {
    const body = await text(request);
    if (receiver.status === 200) receiver.calls.push({ path: request.url, headers: request.headers, body });
    response.writeHead(receiver.status).end('{}');
  });
  return receiver;
}

export const callsWith = (receiver, part) => receiver.calls.filter(({ body }) => body.includes(part));

export async function addDestination(api, input) {
  const document =
    'mutation ($input: CreateDestinationInput!) { createDestination(input: $input) { destination { id } } }';
  return (await api.query(document, { input: { name: 'Hook', type: 'WEBHOOK', ...input } })).createDestination
    .destination.id;
}

export async function addRule(api, input) {
  const document = 'mutation ($input: AlertRuleInput!) { createAlertRule(input: $input) { rule { id } } }';
  return (await api.query(document, { input })).createAlertRule.rule.id;
}

/** A key of the same account that has exactly these permissions. */
export async function keyWith(api, permissions) {
  await api.query('mutation ($input: CreateRoleInput!) { createRole(input: $input) { role { id } } }', {
    input: { name: 'limited', permissions },
  });
  return api.withRole('limited');
}

export const field = (page, name) => page.getByRole('dialog').getByLabel(name).first();
export const card = (page, name) => page.getByRole('article', { name, exact: true });
