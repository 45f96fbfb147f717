import { expect } from '@jest/globals';
import { problemsOf, testWithSchema } from './validate.js';

const metadata = { version: '1.8.0', product: { name: 'test' } };
const VALID = {
  class_uid: 6003,
  category_uid: 6,
  activity_id: 1,
  type_uid: 600301,
  severity_id: 1,
  time: 0,
  metadata,
  actor: { user: { uid: 'u1' } },
  api: { operation: 'create' },
  src_endpoint: { ip: '192.0.2.1' },
};
const problemsWith = (change) => problemsOf(JSON.parse(JSON.stringify({ ...VALID, ...change })));
const withProfile = (name) => ({ metadata: { ...metadata, profiles: [name] } });
const ai_model = { name: 'small', ai_provider: 'local' };

testWithSchema.each([{}, { unmapped: { any: [null] } }, { ai_model, ...withProfile('ai_operation') }])(
  'the validator accepts %j',
  (change) => expect(problemsWith(change)).toEqual([]),
);

testWithSchema.each([
  ['class_uid: 6999 is not a class', { class_uid: 6999 }],
  ['time: is required', { time: undefined }],
  ['actor: is required', { actor: undefined }],
  ['api.operation: is required', { api: {} }],
  ['cloud: is required', withProfile('cloud')],
  ['actor.user: needs at_least_one of account, name, uid', { actor: { user: { type_id: 1 } } }],
  ['resources.0: needs at_least_one of name, uid', { resources: [{ type: 'file' }] }],
  ['user: is not an attribute', { user: { uid: 'u1' } }],
  ['api.verb: is not an attribute', { api: { operation: 'x', verb: 'x' } }],
  ['actor.invoked_by: is deprecated', { actor: { invoked_by: 'x' } }],
  ['time: 1.5 is not of type timestamp_t', { time: 1.5 }],
  ['count: 2147483648 is not of type integer_t', { count: 2 ** 31 }],
  ['message: null is not of type string_t', { message: null }],
  ['unmapped: [] is not an object', { unmapped: [] }],
  ['resources: is not an array', { resources: { uid: 'r' } }],
  ['src_endpoint.ip: "example.com" does not match ip_t', { src_endpoint: { ip: 'example.com' } }],
  ['src_endpoint.ip: is longer than 40', { src_endpoint: { ip: `::1%${'a'.repeat(40)}` } }],
  ['actor.user.email_addr: "ada" does not match email_t', { actor: { user: { uid: 'u1', email_addr: 'ada' } } }],
  ['src_endpoint.port: 65536 is out of range', { src_endpoint: { name: 'x', port: 65_536 } }],
  ['severity_id: 7 is not in the enum', { severity_id: 7 }],
  ['category_uid: 3 is not in the enum', { category_uid: 3 }],
  ['http_request.http_method: "PURGE" is not in the enum', { http_request: { http_method: 'PURGE' } }],
  ['activity_name: must be "Create", not "Read"', { activity_name: 'Read' }],
  ['class_name: must be "API Activity", not "API"', { class_name: 'API' }],
  ['status: is required when status_id is Other', { status_id: 99 }],
  ['type_uid: must be 600301', { type_uid: 600302 }],
  ['type_name: must be "API Activity: Create"', { type_name: 'Create' }],
  ['ai_model: needs the profile ai_operation', { ai_model }],
  ['metadata.profiles: the class has no "incident"', withProfile('incident')],
  ['metadata.version: must be 1.8.0', { metadata: { ...metadata, version: '1.7.0' } }],
])('the validator reports %s', (problem, change) => expect(problemsWith(change)).toEqual([problem]));

testWithSchema('the validator applies the constraints of a class', () => {
  expect(
    problemsWith({ class_uid: 3002, category_uid: 3, type_uid: 300201, api: undefined, user: { uid: 'u' } }),
  ).toEqual(['event: needs at_least_one of service, dst_endpoint']);
});
