import { beforeAll, expect, test } from '@jest/globals';
import { BLANK_RULE } from '../../src/console/alerting/rule.js';
import { TEMPLATES } from '../../src/console/alerting/templates.js';
import { eventually } from '../evidence/support.js';
import { addRule, monitoredServer } from './monitoring.js';

const record = (count, log) => (api) => api.record(Array(count).fill(log));
const signIn = { action: 'user.login', outcome: 'FAILURE', ipAddress: '192.0.2.1' };
const request = (statusCode) => ({
  kind: 'REQUEST',
  action: 'http.request',
  http: { method: 'GET', path: '/', statusCode },
});
const chat = (ai) => ({ kind: 'AI', action: 'chat', actor: { externalId: 'ada' }, ai: { model: 'any', ...ai } });

async function exportAfter(api, counts) {
  for (const count of counts) await record(count, { action: 'filler' })(api);
  const filter = JSON.stringify({ actions: ['filler'] });
  await (await api.fetch(`/export?${new URLSearchParams({ format: 'csv', filter })}`)).text();
}

/** For each template, what comes close without firing it, and then what fires it. */
const CASES = {
  'Failed sign-ins': [
    (api) =>
      api.record([...Array(10).fill(signIn), { ...signIn, outcome: 'SUCCESS' }, { ...signIn, ipAddress: '192.0.2.2' }]),
    record(1, { ...signIn, outcome: 'DENIED' }),
  ],
  'Rejected credentials': [
    record(1, { kind: 'INTERNAL_AUDIT', action: 'security.auth.revoked' }),
    async (api) => {
      const key = await api.withRole('viewer');
      await api.query('mutation ($id: ID!) { revokeApiKey(id: $id) { apiKey { id } } }', { id: key.keyId });
      await key.error('{ viewer { permissions } }');
    },
  ],
  'A new admin key': [(api) => api.withRole('viewer'), (api) => api.withRole('admin')],
  'A large export': [(api) => exportAfter(api, [...Array(9).fill(1000), 999]), (api) => exportAfter(api, [1])],
  'DLP findings': [record(1, chat({ dlp: { action: 'CLEAN' } })), record(1, chat({ dlp: { action: 'REDACTED' } }))],
  'A burst of server errors': [
    (api) => api.record([...Array(20).fill(request(500)), request(404)]),
    record(1, request(503)),
  ],
  'AI budget': [record(2, chat({ cost: '250' })), record(1, chat({ cost: '0.01' }))],
};

let server;
beforeAll(async () => {
  server = await monitoredServer();
});

const ruleNamed = (name) => ({ ...BLANK_RULE, ...TEMPLATES.find(({ rule }) => rule.name === name).rule });
const firing = async (api) => (await api.query('{ alerts(firing: true) { totalCount } }')).alerts.totalCount;

async function previewed(api, rule) {
  const document = 'query ($rule: AlertRuleInput!) { previewAlertRule(rule: $rule, from: "2020-01-01") { value } }';
  return (await api.query(document, { rule })).previewAlertRule.length;
}

test('every template is tested', () => {
  expect(TEMPLATES.map(({ rule }) => rule.name)).toEqual([...Object.keys(CASES), 'Silence']);
});

test.each(Object.keys(CASES))('the template "%s" fires on what it is for, and not before', async (name) => {
  const [tenant, rule, [comeClose, fire]] = [await server.admin.account(), ruleNamed(name), CASES[name]];
  // The key that this test uses is itself a new admin key.
  const atStart = name === 'A new admin key' ? 1 : 0;
  await comeClose(tenant);
  expect(await previewed(tenant, rule)).toBe(atStart);
  await addRule(tenant, rule);
  await fire(tenant);
  await eventually(async () => (await firing(tenant)) === atStart + 1);
});

test('the template "Silence" fires although the service logs, and resolves when a sender does', async () => {
  const tenant = await server.admin.account();
  await addRule(tenant, ruleNamed('Silence'));
  await eventually(async () => (await firing(tenant)) === 1);
  await tenant.record([{ action: 'heartbeat' }]);
  await eventually(async () => (await firing(tenant)) === 0);
});
