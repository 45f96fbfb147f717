import { setTimeout as sleep } from 'node:timers/promises';
import { beforeAll, expect, test } from '@jest/globals';
import { getNamedType, isLeafType, isObjectType, isRequiredArgument } from 'graphql';
import * as operations from '../../src/cli/generated/operations.js';
import { schema } from '../../src/server/schema.js';
import { destination, receiver } from '../destinations/support.js';
import { eventually } from '../evidence/support.js';
import { Api } from '../support/api.js';
import { testServer } from '../support/server.js';

// Every private value carries a marker that says what it takes to see it. Each caller then asks for every field
// of the schema, from every entry point, and the markers in the responses are compared with what that caller may see.

let server;
let tenant;
let sibling;
const ids = {};

const ARGUMENTS = {
  first: '3',
  fromSize: '1',
  toSize: '2',
  externalId: '"zzcustomerzz"',
  groupBy: '[ACTION, ACTOR, MODEL, ROUTE]',
  rule: '{ name: "n", groupBy: [ACTOR], threshold: 0, windowSeconds: 60 }',
  from: '"2000-01-01"',
};

function call(field, extra = {}) {
  const given = { ...ARGUMENTS, ...extra };
  const missing = field.args.find((it) => isRequiredArgument(it) && !given[it.name]);
  if (missing) throw new Error(`The walk has no value for ${field.name}(${missing.name})`);
  const args = field.args.filter((it) => given[it.name]).map((it) => `${it.name}: ${given[it.name]}`);
  return args.length > 0 ? `${field.name}(${args.join(', ')})` : field.name;
}

const isEntity = (type) => type.getInterfaces().length > 0;

/** One selection for each path to a leaf, so that a refused field hides no other. Paths cross `hops` entities. */
function paths(type, hops, visited) {
  return Object.values(type.getFields()).flatMap((field) => {
    const target = getNamedType(field.type);
    visited.add(`${type.name}.${field.name}`);
    if (isLeafType(target)) return [call(field)];
    const left = hops - (isEntity(target) ? 1 : 0);
    // `edges` leads where `nodes` does, so it is followed only to its leaves and one ID.
    if (field.name === 'node' && type.name.endsWith('Edge')) return ['node { id }'];
    return left < 0 ? [] : paths(target, left, visited).map((inner) => `${call(field)} { ${inner} }`);
  });
}

function queries(visited) {
  const roots = Object.values(schema.getQueryType().getFields()).flatMap((field) => {
    const target = getNamedType(field.type);
    visited.add(`Query.${field.name}`);
    if (field.name === 'node') return [];
    const root = call(field, { first: '25' });
    return isLeafType(target) ? [root] : paths(target, 1, visited).map((inner) => `${root} { ${inner} }`);
  });
  const byId = Object.entries(ids).flatMap(([name, id]) => {
    const type = schema.getType(name.split(' ')[0]);
    // The log that both tenants see is the only link between them, so it is followed furthest.
    const hops = name === 'Log shared' ? 2 : 1;
    return paths(type, hops, visited).map((inner) => `node(id: "${id}") { ... on ${type.name} { ${inner} } }`);
  });
  return { roots, byId };
}

/**
 * Validating the walk's thousands of queries can use up a caller's share of the processor, depending on the machine. A
 * query that is refused for that reason has shown nothing, so it is sent again after the second that Retry-After names.
 */
async function answerTo(api, document) {
  for (;;) {
    const result = await api.send(document);
    if (result.errors?.[0].extensions.code !== 'RATE_LIMITED') return result;
    await sleep(1000);
  }
}

async function markersSeenBy(api, except?) {
  const { roots, byId } = queries(new Set());
  // `node` is nullable, so a refusal under one alias does not affect the others.
  const documents = roots.map((it) => `{ ${it} }`).filter((it) => it !== except);
  for (let at = 0; at < byId.length; at += 20) {
    documents.push(
      `{ ${byId
        .slice(at, at + 20)
        .map((it, index) => `a${index}: ${it}`)
        .join(' ')} }`,
    );
  }
  const markers = new Set();
  const work = async () => {
    for (let document; (document = documents.pop());) {
      const result = await answerTo(api, document);
      for (const { extensions, message } of result.errors ?? []) {
        if (!/^(FORBIDDEN|UNAUTHENTICATED)$/.test(extensions.code) && !/Size:/.test(message))
          throw new Error(`${document}: ${message}`);
      }
      for (const [, marker] of JSON.stringify(result).matchAll(/zz(\w+?)zz/g)) markers.add(marker);
    }
  };
  await Promise.all([work(), work(), work(), work()]);
  return [...markers].sort();
}

beforeAll(async () => {
  server = await testServer({
    AUDITGRAPH_ANONYMOUS_REQUESTS_PER_SECOND: '20000',
    AUDITGRAPH_OUTBOUND_ALLOW: '127.0.0.1/32',
    AUDITGRAPH_ERASURE_DELAY_HOURS: '24',
  });
  const { admin } = server;
  await admin.update({ maskedKeys: ['zzplatformzz'], name: 'Platform' });
  [tenant, sibling] = [await admin.account('Tenant'), await admin.account('Sibling')];
  await admin.query(operations.UpdateAccountDocument, { input: { id: tenant.accountId, externalId: 'zzcustomerzz' } });
  const { createRole } = await tenant.query(operations.CreateRoleDocument, {
    input: { name: 'own', permissions: ['app:zzrolezz'] },
  });
  const { createApiKey } = await tenant.query(operations.CreateApiKeyDocument, {
    input: { name: 'zzkeyzz', role: 'own' },
  });
  await tenant.update({ maskedKeys: ['zzsettingszz'], auditReads: false });
  await sibling.update({ auditReads: false });
  await tenant.query(operations.SetModelRateDocument, {
    input: { model: 'zzratezz', inputPerMillion: 1, outputPerMillion: 1 },
  });
  const hold = await tenant.query('mutation { placeLegalHold(input: {reference: "zzholdzz"}) { legalHold { id } } }');

  const payloads = (marker) => ({
    ...{
      inputPayload: marker,
      payload: marker,
      data: marker,
      changes: [{ field: 'zzchangezz', oldValue: 'zzchangezz', newValue: 'zzchangezz' }],
    },
    http: { queryParams: marker, requestBody: marker, responseBody: marker },
    ai: { requestParameters: marker, requestMessages: marker, response: marker },
  });
  // Dated ahead, so that the refusals which the walk itself causes do not push them off the first page.
  const common = {
    requestId: 'r',
    occurredAt: '2999-01-01T00:00:00Z',
    actor: { externalId: 'u', name: 'Shared actor', role: 'own' },
  };
  const own = await tenant.record([
    { ...common, action: 'zzauditzz', ...payloads('zzpayloadzz') },
    { ...common, kind: 'INTERNAL_AUDIT', action: 'zzinternalzz' },
    { ...common, kind: 'REQUEST', action: 'zzrequestzz' },
    { ...common, kind: 'AI', action: 'zzaizz', actor: { externalId: 'zzactorzz' } },
  ]);
  const shared = await admin.record(
    [{ ...common, action: 'zzsharedzz', actorAccountId: tenant.accountId }],
    sibling.accountId,
  );
  await sibling.record([{ ...common, action: 'zzsiblingzz', actor: { externalId: 'zzsiblingzz' } }]);
  const hook = await destination(tenant, {
    name: 'zzdestinationzz',
    url: `${(await receiver()).url}/zzsecretzz`,
    filter: { actions: ['none'] },
  });
  const { createAlertRule } = await tenant.query(`mutation { createAlertRule(input: {
    name: "zzrulezz", filter: { kinds: [AUDIT] }, groupBy: [ACTION], threshold: 0, windowSeconds: 3600, destinationIds: ["${hook.id}"]
  }) { rule { id } } }`);
  const alert = await eventually(async () => (await tenant.query('{ alerts { nodes { id } } }')).alerts.nodes[0]);
  const { createSignInRule } = await tenant.query(
    'mutation { createSignInRule(input: { claim: "groups", value: "zzsigninzz", role: "viewer" }) { rule { id } } }',
  );
  const actors = await tenant.query('{ actors(search: "zz") { nodes { id } } }');
  ARGUMENTS.actorId = `"${actors.actors.nodes[0].id}"`;
  const { requestErasure } = await tenant.query(
    `mutation { requestErasure(input: {actorId: ${ARGUMENTS.actorId}, reference: "zzerasurezz"}) { erasure { id } } }`,
  );
  Object.assign(ids, {
    Erasure: requestErasure.erasure.id,
    'Log own': own.results[0].id,
    'Log internal': own.results[1].id,
    'Log shared': shared.results[0].id,
    Account: tenant.accountId,
    Actor: actors.actors.nodes[0].id,
    Role: createRole.role.id,
    ApiKey: createApiKey.apiKey.id,
    LegalHold: hold.placeLegalHold.legalHold.id,
    Destination: hook.id,
    AlertRule: createAlertRule.rule.id,
    Alert: alert.id,
    SignInRule: createSignInRule.rule.id,
  });
});

const VIEWER = ['actor', 'ai', 'audit', 'customer', 'rate', 'request', 'role', 'settings', 'shared'];

test.each([
  ['admin', [...VIEWER, 'payload', 'change', 'internal', 'key', 'hold', 'erasure', 'destination', 'rule', 'signin']],
  ['operator', [...VIEWER, 'payload', 'change']],
  ['viewer', VIEWER],
  // Every caller can read the name and the external ID of its own account.
  ['writer', ['customer']],
])("a tenant's %s sees what the role allows, and nothing else", async (role, markers) => {
  expect(await markersSeenBy(await tenant.withRole(role))).toEqual(markers.toSorted());
});

test("a sibling's admin sees its own logs and the one that both share, and nothing else", async () => {
  expect(await markersSeenBy(sibling)).toEqual(['shared', 'sibling']);
});

test('a role with one permission sees one kind', async () => {
  await tenant.query(operations.CreateRoleDocument, {
    input: { name: 'requests', permissions: ['request_logs:read'] },
  });
  expect(await markersSeenBy(await tenant.withRole('requests'))).toEqual([
    'actor',
    'customer',
    'request',
    'role',
    'settings',
  ]);
});

test('log_changes:read shows the changes, and no other payload', async () => {
  await tenant.query(operations.CreateRoleDocument, {
    input: { name: 'changes', permissions: ['logs:read', 'log_changes:read'] },
  });
  expect(await markersSeenBy(await tenant.withRole('changes'))).toEqual([
    'actor',
    'audit',
    'change',
    'customer',
    'role',
    'settings',
    'shared',
  ]);
});

// These belong to the account and not to its logs, so a filter does not hide them.
const OF_ACCOUNT = ['customer', 'rate', 'role', 'settings'];

test.each([
  [{ actorExternalIds: ['zzactorzz'] }, ['actor', 'ai']],
  [{ actions: ['zzaudit*'] }, ['audit', 'change', 'payload']],
  [{ kinds: ['REQUEST'] }, ['request']],
  [{ search: 'zzsharedzz', from: '2998-01-01' }, ['shared']],
  [{ actions: ['none'] }, []],
])('an admin session with the filter %j sees only the logs that match, and their actors', async (filter, markers) => {
  const { createSession } = await tenant.query(operations.CreateSessionDocument, { input: { role: 'admin', filter } });
  // A session can read its own filter, which is no leak.
  const api = new Api(server.url, createSession.token);
  expect(await api.query('{ viewer { filter } }')).toEqual({ viewer: { filter } });
  expect(await markersSeenBy(api, '{ viewer { filter } }')).toEqual([...OF_ACCOUNT, ...markers].sort());
});

test('nobody sees anything without a credential', async () => {
  expect(await markersSeenBy(new Api(server.url, undefined))).toEqual([]);
});

test('the walk reaches every field that a query can', () => {
  const visited = new Set();
  queries(visited);
  const mutationResults = /^(__|Mutation|Subscription|LogEvent|RecordResult|DeliveryTest)|Payload$/;
  const all = Object.values(schema.getTypeMap())
    .filter((type) => isObjectType(type) && !mutationResults.test(type.name))
    .flatMap((type) => Object.keys(type.getFields()).map((name) => `${type.name}.${name}`));
  expect(all.filter((field) => !visited.has(field))).toEqual([]);
});

const WRITES = () => {
  const accountId = `accountId: "${tenant.accountId}"`;
  return {
    recordLogs: `(logs: [{action: "a"}], ${accountId})`,
    createAccount: `(input: {name: "a", parentId: "${tenant.accountId}"})`,
    updateAccount: `(input: {id: "${tenant.accountId}", auditReads: true})`,
    closeAccount: `(id: "${tenant.accountId}")`,
    createRole: `(input: {${accountId}, name: "a", permissions: []})`,
    updateRole: `(input: {id: "${ids.Role}", name: "b"})`,
    deleteRole: `(id: "${ids.Role}")`,
    createApiKey: `(input: {${accountId}, name: "a", role: "viewer"})`,
    revokeApiKey: `(id: "${ids.ApiKey}")`,
    createSession: `(input: {${accountId}})`,
    setModelRate: `(input: {${accountId}, model: "a", inputPerMillion: 1, outputPerMillion: 1})`,
    placeLegalHold: `(input: {${accountId}, reference: "a"})`,
    releaseLegalHold: `(id: "${ids.LegalHold}")`,
    requestErasure: `(input: {actorId: "${ids.Actor}", reference: "a"})`,
    cancelErasure: `(id: "${ids.Erasure}")`,
    createDestination: `(input: {${accountId}, name: "a", type: WEBHOOK, url: "${server.url}"})`,
    updateDestination: `(input: {id: "${ids.Destination}", paused: true})`,
    deleteDestination: `(id: "${ids.Destination}")`,
    testDestination: `(id: "${ids.Destination}")`,
    createAlertRule: `(${accountId}, input: ${ARGUMENTS.rule})`,
    updateAlertRule: `(id: "${ids.AlertRule}", input: ${ARGUMENTS.rule})`,
    deleteAlertRule: `(id: "${ids.AlertRule}")`,
    createSignInRule: `(input: {${accountId}, claim: "a", value: "a", role: "viewer"})`,
    deleteSignInRule: `(id: "${ids.SignInRule}")`,
    signOut: '',
  };
};

test.each([
  ['operator', ['createSession', 'signOut']],
  ['viewer', ['signOut']],
  ['writer', ['recordLogs', 'signOut']],
  ['sibling', ['signOut']],
])('every mutation is refused to the %s, except %j', async (role, allowed) => {
  const api = role === 'sibling' ? sibling : await tenant.withRole(role);
  const outcomes = {};
  for (const { name, type } of Object.values(schema.getMutationType().getFields())) {
    const selection = isLeafType(getNamedType(type)) ? '' : '{ __typename }';
    outcomes[name] = (await api.send(`mutation { ${name}${WRITES()[name]} ${selection} }`)).errors?.[0].extensions.code;
  }
  expect(outcomes).toEqual(
    Object.fromEntries(Object.keys(WRITES()).map((it) => [it, allowed.includes(it) ? undefined : 'FORBIDDEN'])),
  );
});

test('every subscription respects the role and the scope', async () => {
  const [viewer, writer] = [await tenant.withRole('viewer'), await tenant.withRole('writer')];
  const refused = [{ extensions: { code: 'FORBIDDEN' } }];
  await expect(
    viewer.subscribe('subscription { internal_audit_log_created { cursor } }').take(1),
  ).rejects.toMatchObject(refused);
  await expect(viewer.subscribe('subscription { logCreated { node { payload } } }').take(1)).rejects.toMatchObject(
    refused,
  );
  await expect(writer.subscribe('subscription { logCreated { cursor } }').take(1)).rejects.toMatchObject(refused);

  const after = await viewer.cursor();
  await tenant.record([{ kind: 'INTERNAL_AUDIT', action: 'internal' }, { action: 'own' }]);
  await sibling.record([{ action: 'sibling' }]);
  const first = async (api) => (await api.subscribe(operations.TailDocument, { after }).take(1))[0].node.action;
  expect([await first(tenant), await first(viewer), await first(sibling)]).toEqual(['internal', 'own', 'sibling']);
});
