import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { toOcsf } from '../../../src/formats/ocsf/index.js';
import { FULL_LOG } from '../../evidence/support.js';
import { lostFields } from './support.js';
import { problemsOf, testWithSchema } from './validate.js';

const [occurredAt, recordedAt] = ['2026-04-30T12:00:00.123456Z', '2026-04-30T12:00:01.000000Z'];
const TIME = Date.UTC(2026, 3, 30, 12, 0, 0, 123);
const BASE = { id: 'log1', accountId: 'acc1', outcome: 'SUCCESS', occurredAt, recordedAt };
const SENT = { ...BASE, kind: 'AUDIT', recordedByKeyId: 'key1' };
const OWN = { ...BASE, kind: 'INTERNAL_AUDIT', systemEvent: true };
const ADA = { type: 'USER', externalId: 'u1', name: 'Ada', handle: 'ada@example.com', role: 'owner' };
const ADA_USER = { uid: 'u1', name: ADA.handle, email_addr: ADA.handle, display_name: 'Ada', type_id: 1, type: 'User' };

const FIRE = {
  ...OWN,
  event: 'alert',
  action: 'alert.fire',
  resourceType: 'alert',
  resourceId: 'alert1',
  metadata: { ruleId: 'rule1', ruleName: 'Failed sign-ins', threshold: '10', value: '12', firedAt: occurredAt },
  payload: { keys: ['192.0.2.1'], labels: ['192.0.2.1'] },
};
const RESOLVE = { ...FIRE, id: 'log2', action: 'alert.resolve', occurredAt: recordedAt };
const CHECKPOINT = { ...OWN, action: 'checkpoint.sign', metadata: { note: 'log/1\n7\nAAA=\n\n— log/1 c2ln\n' } };
const TEST = { ...OWN, event: 'destination', action: 'destination.test', metadata: {} };

test('an audit log is API Activity, with all that has no attribute under unmapped', () => {
  const stays = { sequence: 7, event: 'billing', durationMs: 1.6, leafHash: 'ab', payload: { cents: 5 } };
  const moves = { action: 'invoice.delete', resourceType: 'invoice', resourceId: 'inv1', ipAddress: '192.0.2.1' };
  const ids = { eventId: 'e1', requestId: 'r1', traceId: 't1', tokenId: 'tok1', projectId: undefined };
  expect(toOcsf({ ...SENT, ...stays, ...moves, ...ids, recordedActor: ADA })).toStrictEqual({
    class_uid: 6003,
    class_name: 'API Activity',
    category_uid: 6,
    category_name: 'Application Activity',
    activity_id: 4,
    activity_name: 'Delete',
    type_uid: 600304,
    type_name: 'API Activity: Delete',
    time: TIME,
    duration: 2,
    message: 'invoice.delete',
    severity_id: 1,
    severity: 'Informational',
    status_id: 1,
    status: 'Success',
    metadata: {
      version: '1.8.0',
      product: { name: 'auditgraph', vendor_name: 'auditgraph' },
      profiles: ['trace'],
      uid: 'log1',
      original_event_uid: 'e1',
      correlation_uid: 'r1',
      tenant_uid: 'acc1',
      log_name: 'AUDIT',
      event_code: 'invoice.delete',
      logged_time: Date.UTC(2026, 3, 30, 12, 0, 1),
      sequence: 7,
    },
    actor: { user: ADA_USER },
    api: { operation: 'invoice.delete', service: { name: 'billing' }, token: { uid: 'tok1' } },
    resources: [{ uid: 'inv1', type: 'invoice' }],
    src_endpoint: { ip: '192.0.2.1' },
    trace: { uid: 't1' },
    unmapped: {
      ...stays,
      outcome: 'SUCCESS',
      occurredAt,
      recordedAt,
      recordedByKeyId: 'key1',
      recordedActor: { type: 'USER', role: 'owner' },
    },
  });
});

test('an AI log has the profile ai_operation', () => {
  const ai = { provider: 'local', model: 'small', inputTokens: 100, outputTokens: 0, cost: '0.5' };
  expect(toOcsf({ ...SENT, kind: 'AI', action: 'assistant.chat', ai })).toMatchObject({
    type_uid: 600399,
    activity_name: 'assistant.chat',
    metadata: { profiles: ['ai_operation'] },
    ai_model: { name: 'small', ai_provider: 'local' },
    message_context: { prompt_tokens: 100, completion_tokens: 0, total_tokens: 100 },
    unmapped: { ai: { cost: '0.5' } },
  });
});

test('a refused sign-in is Authentication', () => {
  const refusal = { outcome: 'DENIED', outcomeCode: 'bad_password', errorMessage: 'Wrong password' };
  expect(
    toOcsf({ ...SENT, ...refusal, event: 'okta', action: 'user.session.start', recordedActor: ADA }),
  ).toMatchObject({
    type_uid: 300201,
    user: ADA_USER,
    service: { name: 'okta' },
    status: 'Failure',
    status_code: 'bad_password',
    status_detail: 'Wrong password',
    action: 'Denied',
    severity: 'Low',
  });
});

test('a request is HTTP Activity, even if it is a sign-in', () => {
  const http = { method: 'POST', host: 'shop.example:8443', path: '/login', statusCode: 500, responseBytes: 12 };
  const request = { kind: 'REQUEST', action: 'login', outcome: 'FAILURE', userAgent: 'curl', ipAddress: '2001:db8::1' };
  expect(toOcsf({ ...SENT, ...request, http, recordedActor: ADA })).toMatchObject({
    type_uid: 400206,
    status: 'Failure',
    actor: { user: ADA_USER },
    src_endpoint: { ip: '2001:db8::1' },
    dst_endpoint: { hostname: 'shop.example', port: 8443 },
    http_request: { http_method: 'POST', url: { path: '/login' }, user_agent: 'curl' },
    http_response: { code: 500, body_length: 12 },
  });
});

test('an alert creates a Detection Finding, and closes the same one', () => {
  const analytic = { uid: 'rule1', name: 'Failed sign-ins', type_id: 1 };
  const same = {
    finding_info: { uid: 'alert1', title: 'Failed sign-ins', created_time: TIME, analytic },
    unmapped: { metadata: FIRE.metadata, payload: FIRE.payload },
  };
  expect(toOcsf(FIRE)).toMatchObject({ ...same, type_uid: 200401, status: 'New', is_alert: true });
  expect(toOcsf(RESOLVE)).toMatchObject({ ...same, type_uid: 200403, status: 'Resolved', is_alert: false });
  expect(toOcsf({ ...FIRE, recordedByKeyId: 'key1' }).class_uid).toBe(6003);
});

test("a checkpoint's note stays one string", () => {
  expect(JSON.parse(JSON.stringify(toOcsf(CHECKPOINT))).unmapped.metadata).toEqual(CHECKPOINT.metadata);
});

test.each([
  ['Authentication: Logon', ['user.login', 'user.signed_in', 'ConsoleLogin', 'Sign-in activity', 'UserLoggedIn']],
  ['Authentication: Logon', ['UserLoginFailed', 'PasswordLogonInitialAuthUsingPassword', 'LOGIN_ERROR', 'logged-in']],
  ['Authentication: Logon', ['user.authentication.sso', 'user.failed_login', 'google.login.LoginService.loginFailure']],
  ['Authentication: Logoff', ['logout', 'user.sign_out', 'user.session.end', 'LOGOUT_ERROR', 'logged-out']],
  ['API Activity: Create', ['CreateLoginProfile', 'Add user', 'session.create', 'USER.CREATE']],
  ['API Activity: Read', ['pods.list', 'DescribeInstances', 'FileAccessed', 'logs.export']],
  ['API Activity: Update', ['login_page.update', 'member.role_update', 'v1.instances.setIamPolicy']],
  ['API Activity: Delete', ['DeleteAccessList', 'ListItemDeleted']],
  ['API Activity: Other', ['AttachAccessList', 'ALTER LOGIN', 'catalog.in', 'google.login.LoginService.2sv_disable']],
])('%s is the type of %j', (type, actions) => {
  expect(actions.map((action) => toOcsf({ ...SENT, action }).type_name)).toEqual(actions.map(() => type));
});

test.each([
  [{}, { actor: { app_name: 'unknown' }, src_endpoint: { name: 'unknown' } }],
  [{ systemEvent: true }, { actor: { app_name: 'unknown' } }],
  [{ systemEvent: true, recordedByKeyId: undefined }, { actor: { app_name: 'auditgraph' } }],
  [{ action: 'login' }, { user: { name: 'unknown' }, service: { name: 'unknown' } }],
  [{ action: 'login', resourceType: 'user', resourceId: 'ada' }, { user: { name: 'ada' } }],
  [{ ipAddress: 'ec2.amazonaws.com' }, { src_endpoint: { hostname: 'ec2.amazonaws.com' } }],
  [{ ipAddress: 'AWS Internal' }, { src_endpoint: { name: 'AWS Internal' } }],
  [{ http: { host: '[::1]:80' } }, { dst_endpoint: { ip: '::1', port: 80 } }],
  [{ recordedActor: { externalId: 'k', type: 'API_KEY' } }, { actor: { user: { type_id: 99, type: 'API_KEY' } } }],
  [
    { kind: 'REQUEST', http: { method: 'PURGE' } },
    { type_uid: 400299, activity_name: 'PURGE' },
  ],
  [{ outcomeCode: 'UNKNOWN' }, { status: 'Unknown' }],
  [{ occurredAt: 'soon' }, { time: Date.parse(recordedAt) }],
  [{ shortened: true }, { metadata: { is_truncated: true } }],
])('a log with %j has %j', (fields, attributes) => {
  expect(toOcsf({ ...SENT, action: 'step', ...fields })).toMatchObject(attributes);
});

/** Records of each class that lack any of their fields, or have "…" in place of their metadata and payloads. */
function shortenedRecords() {
  const { actor, ...full } = FULL_LOG;
  const sent = { ...SENT, ...full, recordedActor: actor };
  const whole = [FIRE, RESOLVE, CHECKPOINT, TEST, sent, { ...sent, kind: 'REQUEST' }];
  const someOf = (object, name = '') => {
    if (['metadata', 'payload', 'requestBody'].includes(name)) return fc.constantFrom(object, '…');
    if (!['', 'recordedActor', 'http', 'ai'].includes(name)) return fc.constant(object);
    const fields = Object.entries(object).map(([key, value]) => [key, someOf(value, key)]);
    return fc.record(Object.fromEntries(fields), { requiredKeys: [], noNullPrototype: true });
  };
  const arbitraries = [...whole, { ...sent, kind: 'AUDIT', action: 'login' }].map((it) =>
    someOf({ ...it, shortened: true }),
  );
  return [...whole, ...fc.sample(fc.oneof(...arbitraries), { seed: 1, numRuns: 2000 })];
}

test('a shortened record loses nothing more, and is not changed', () => {
  for (const record of shortenedRecords()) {
    const before = JSON.stringify(record);
    expect(lostFields(record, toOcsf(record))).toEqual([]);
    expect(JSON.stringify(record)).toBe(before);
  }
});

testWithSchema('alerts, checkpoints, tests and shortened records are valid', () => {
  const events = shortenedRecords().map(toOcsf);
  expect(events.flatMap(problemsOf)).toEqual([]);
  expect(new Set(events.map((it) => it.class_uid))).toEqual(new Set([2004, 3002, 4002, 6003]));
});
