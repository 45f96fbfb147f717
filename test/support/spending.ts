import { customer } from '../customers/support.js';

/**
 * AI calls whose totals are known. Two customers each have a user u1, and the user with the fewest calls costs the most.
 * January 2026: Acme's u1 $10. February: Acme's u1 $0.15, Acme's u2 $500, Globex's u1 $7.
 */
export async function spending(server) {
  const api = await server.admin.account('Application', 'PARTNER');
  const call = (externalId, [id, name], day, cost, feature) => ({
    ...{ kind: 'AI', action: 'chat', occurredAt: `2026-${day}T12:00:00Z`, metadata: { feature } },
    ...{ account: { externalId, name: externalId.toUpperCase() }, actor: { externalId: id, name } },
    ai: { model: 'm', cost, requestMessages: [{ role: 'user', content: 'a private prompt' }] },
  });
  await api.record([
    call('acme', ['u1', 'Acme one'], '01-10', '10', 'search'),
    ...['02-01', '02-02', '02-03'].map((day) => call('acme', ['u1', 'Acme one'], day, '0.05', 'search')),
    call('acme', ['u2', 'Acme two'], '02-04', '500', 'agent'),
    call('globex', ['u1', 'Globex one'], '02-05', '7', 'search'),
  ]);
  const keyOf = async (externalId) => api.withRole('admin', (await customer(api, externalId)).id);
  return { api, acme: await keyOf('acme'), globex: await keyOf('globex') };
}
