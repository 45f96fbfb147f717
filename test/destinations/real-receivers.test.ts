import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { gunzipSync } from 'node:zlib';
import { beforeAll, describe, expect, test } from '@jest/globals';
import { AwsClient } from 'aws4fetch';
import S3rver from 's3rver';
import { eventually } from '../evidence/support.js';
import { atEnd, createDatabase, temporaryDirectory } from '../support/database.js';
import { cli, freePort, launch, serverProcess } from '../support/processes.js';
import { testServer } from '../support/server.js';
import { CREATE, destination, named, QUICK } from './support.js';

let server;
beforeAll(async () => (server = await testServer({ ...QUICK, AUDITGRAPH_CHECKPOINT_INTERVAL_MS: '200' })));

const exportOf = async (api) => (await api.fetch('/export?format=json&filter={"origins":["SENDER"]}')).json();

const RSYSLOG = '/usr/sbin/rsyslogd';
if (!existsSync(RSYSLOG) && process.env.CI) throw new Error('There is no rsyslog, and CI may not skip its tests.');
if (!existsSync(RSYSLOG)) process.stderr.write('Skipping the tests with rsyslog: install rsyslog-gnutls.\n');

(existsSync(RSYSLOG) ? describe : describe.skip)('rsyslog', () => {
  async function startRsyslog(overTls) {
    const [folder, port] = [temporaryDirectory(), await freePort()];
    const file = (name) => path.join(folder, name);
    const subject = ['-subj', '/CN=receiver', '-addext', 'subjectAltName=IP:127.0.0.1'];
    const key = ['-newkey', 'ec', '-pkeyopt', 'ec_paramgen_curve:P-256', '-nodes', '-keyout', file('key.pem')];
    execFileSync('openssl', ['req', '-x509', ...key, ...subject, '-out', file('cert.pem')], { stdio: 'ignore' });
    const tls = `global(defaultNetstreamDriverCAFile="${file('cert.pem')}" defaultNetstreamDriverCertFile="${file('cert.pem')}"
      defaultNetstreamDriverKeyFile="${file('key.pem')}")
      module(load="imtcp" streamDriver.name="gtls" streamDriver.mode="1" streamDriver.authMode="x509/certvalid")`;
    writeFileSync(
      file('rsyslog.conf'),
      `global(workDirectory="${folder}" net.enableDNS="off")
      ${overTls ? tls : 'module(load="imtcp")'}
      template(name="parsed" type="string" string="%pri-text% %app-name% %msgid% %msg%\\n")
      ruleset(name="received") { action(type="omfile" file="${file('received')}" template="parsed") }
      input(type="imtcp" address="127.0.0.1" port="${port}" ruleset="received")`,
    );
    launch(RSYSLOG, ['-n', '-iNONE', '-f', file('rsyslog.conf')]);
    const [certificate, clientKey] = ['cert.pem', 'key.pem'].map((name) => readFileSync(file(name), 'utf8'));
    const lines = () =>
      existsSync(file('received')) ? readFileSync(file('received'), 'utf8').split('\n').slice(0, -1) : [];
    return { url: `${overTls ? 'tls' : 'tcp'}://127.0.0.1:${port}`, certificate, clientKey, lines };
  }

  test.each([
    ['TCP', false],
    ['TLS', true],
  ])('over %s it gets one line for each log, whatever the log says', async (_, overTls) => {
    const [api, { url, certificate, clientKey, lines }] = [await server.admin.account(), await startRsyslog(overTls)];
    const credentials = overTls ? { caCertificate: certificate, clientCertificate: certificate, clientKey } : undefined;
    await destination(api, { type: 'SYSLOG', url, credentials });
    const forged = 'é😀\r\n30 <13>1 - - forged - - - forged\u0085\u2028';
    await api.record([
      { action: forged, outcome: 'DENIED' },
      { kind: 'AI', action: 'long', errorMessage: 'é'.repeat(20_000) },
      ...named('last'),
    ]);
    await eventually(() => lines().some((line) => line.includes('"last"')));

    const parsed = lines().map((line) => /^(\S+ \S+ \S+) (.*)$/.exec(line));
    expect(parsed.map(([, header]) => header)).toEqual([
      'audit.warning auditgraph AUDIT',
      'audit.err auditgraph AI',
      'audit.info auditgraph AUDIT',
    ]);
    const [received, exported] = [parsed.map(([, , json]) => JSON.parse(json)), await exportOf(api)];
    expect([received[0], received[2]]).toEqual([exported[0], exported[2]]);
    expect(received[1]).toMatchObject({ id: exported[1].id, action: 'long', shortened: true });
  });

  test('a certificate that is not trusted, or a client that is not, is a failure', async () => {
    const [api, { url, certificate, clientKey, lines }] = [await server.admin.account(), await startRsyslog(true)];
    const hook = await destination(api, { type: 'SYSLOG', url });
    await eventually(async () => (await hook.test()).error.includes('SELF_SIGNED_CERT'));
    await hook.update({ credentials: { caCertificate: certificate } });
    expect((await hook.test()).ok).toBe(false);
    await hook.update({ credentials: { caCertificate: certificate, clientCertificate: certificate, clientKey } });
    expect((await hook.test()).ok).toBe(true);
    expect(await eventually(() => lines().length)).toBe(1);
  });
});

describe('an S3 server', () => {
  const keys = { accessKeyId: 'S3RVER', secretAccessKey: 'S3RVER' };
  let bucket;
  beforeAll(async () => {
    const s3 = new S3rver({
      address: '127.0.0.1',
      port: 0,
      silent: true,
      directory: temporaryDirectory(),
      configureBuckets: [{ name: 'audit' }],
    });
    bucket = `http://127.0.0.1:${(await s3.run()).port}/audit`;
    atEnd(() => Promise.all([s3.close(), s3.httpServer?.closeAllConnections()]));
  });

  async function objectsIn(prefix) {
    const client = new AwsClient({ ...keys, service: 's3' });
    const listing = await (await client.fetch(`${bucket}?prefix=${prefix}`)).text();
    const names = Array.from(listing.matchAll(/<Key>(.*?)<\/Key>/g), ([, name]) => name);
    return Promise.all(
      names.map(async (name) => ({
        name,
        bytes: Buffer.from(await (await client.fetch(`${bucket}/${name}`)).arrayBuffer()),
      })),
    );
  }
  const recordsOf = (objects) =>
    objects.flatMap(({ bytes }) => gunzipSync(bytes).toString().trim().split('\n')).map((line) => JSON.parse(line));

  test('gets what was recorded, in objects that sort by time, and checkpoints that verify reads', async () => {
    const api = await server.admin.account();
    const hook = await destination(api, {
      type: 'S3',
      url: `${bucket}/logs`,
      credentials: keys,
      includeCheckpoints: true,
    });
    for (const count of [1000, 500])
      await api.record(named(...Array.from({ length: count }, (_, index) => `a${index}`)));
    await hook.until((it) => it.deliveredCount === 1500);
    const objects = await objectsIn('logs/');
    expect(objects[0].name).toMatch(
      /^logs\/\d{4}\/\d\d\/\d\d\/\d{8}T\d{6}\.\d{6}Z-\d{12}-\d{12}-msg_\w{32}\.ndjson\.gz$/,
    );
    expect(recordsOf(objects).filter((it) => it.leafHash)).toEqual(
      (await exportOf(api)).sort((a, b) => a.sequence - b.sequence),
    );

    const signed = await eventually(async () => (await objectsIn('logs/')).find((it) => !recordsOf([it])[0].leafHash));
    const file = path.join(temporaryDirectory(), 'object.ndjson.gz');
    writeFileSync(file, signed.bytes);
    expect(await cli(api, ['verify', '--checkpoint', file])).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('It extends'),
    });
    await hook.update({ credentials: { ...keys, accessKeyId: 'WRONG' } });
    expect((await hook.test()).error).toBe('The receiver answered 403: InvalidAccessKeyId.');
  });

  test("the server's role serves the archive and the operator's destinations, and never a tenant's choice", async () => {
    // AWS's library takes the credentials from this file, and is told to ask no metadata address.
    const file = path.join(temporaryDirectory(), 'credentials');
    writeFileSync(file, '[default]\naws_access_key_id = S3RVER\naws_secret_access_key = S3RVER\n');
    const role = {
      AUDITGRAPH_S3_USE_IAM_ROLE: 'true',
      AWS_SHARED_CREDENTIALS_FILE: file,
      AWS_CONFIG_FILE: file,
      AWS_EC2_METADATA_DISABLED: 'true',
    };
    const { admin } = await serverProcess({ ...QUICK, ...role, DATABASE_URL: await createDatabase() });
    const tenant = await admin.account();
    const input = {
      name: 'n',
      type: 'S3',
      url: `${bucket}/role`,
      credentials: { useServerRole: true },
      accountId: tenant.accountId,
    };
    expect(await tenant.error(CREATE, { input })).toMatchObject({ code: 'FORBIDDEN' });
    const hook = await destination(admin, input);
    await expect(hook.update({ url: `${bucket}/elsewhere` }, tenant)).rejects.toThrow('Only an admin of the platform');
    await hook.update({ paused: false }, tenant);
    await tenant.record(named('by role'));
    await hook.until((it) => it.deliveredCount === 1);
    expect(recordsOf(await objectsIn('role/'))).toMatchObject([{ action: 'by role' }]);

    const program = `import { RETENTION_SETTINGS } from './dist/src/retention/settings.js';
      import { storeOf } from './dist/src/retention/stores.js';
      await storeOf(RETENTION_SETTINGS.read(process.env).archive)('file', Buffer.from('bytes'));`;
    const env = { ...role, AUDITGRAPH_ARCHIVE: 's3://audit/archive', AUDITGRAPH_S3_ENDPOINT: new URL(bucket).origin };
    expect(await launch(process.execPath, ['--input-type=module', '-e', program], { env }).exited).toMatchObject({
      code: 0,
    });
    expect(await objectsIn('archive/')).toEqual([{ name: 'archive/file', bytes: Buffer.from('bytes') }]);
  });
});

describe('auditgraph over OTLP', () => {
  const sendingTo = ({ url, key }) => ({
    type: 'OTLP',
    url,
    credentials: { headers: { authorization: `Bearer ${key}` } },
  });

  test('a second one stores what was recorded, once, even after a replay', async () => {
    const [api, { admin: second }] = [await server.admin.account(), await testServer(QUICK)];
    const hook = await destination(api, sendingTo(second));
    const fields = {
      action: 'user.delete',
      outcome: 'DENIED',
      resourceType: 'user',
      resourceId: 'u2',
      ipAddress: '192.0.2.1',
    };
    const actor = { externalId: 'u1', type: 'AGENT', name: 'An agent', handle: 'agent@example.com' };
    await api.record([
      { ...fields, actor, occurredAt: '2026-01-01T00:00:00.123456Z' },
      { action: 'ancient', occurredAt: '1900-01-01T00:00:00Z' },
    ]);
    await hook.until((it) => it.deliveredCount === 2);
    await hook.update({ replayFrom: '2000-01-01' });
    expect(await hook.until((it) => it.deliveredCount + it.setAsideCount === 4)).toMatchObject({ setAsideCount: 0 });

    const stored = await second.logs({ origins: ['SENDER'] }, { payloads: true });
    expect(stored).toMatchObject([
      { ...fields, recordedActor: actor, occurredAt: '2026-01-01T00:00:00.123456Z' },
      { action: 'ancient' },
    ]);
    expect(stored.map(({ payload }) => JSON.parse(payload))).toEqual((await exportOf(api)).reverse());
  });

  test('a log that is sent in a circle comes to rest', async () => {
    const [first, second] = [await server.admin.account(), await server.admin.account()];
    const hooks = [await destination(first, sendingTo(second)), await destination(second, sendingTo(first))];
    await first.record(named('round'));
    await eventually(async () => (await first.count({ actions: ['round'] })) === 2);
    await hooks[0].until((it) => it.lagSeconds === 0);
    await hooks[1].until((it) => it.lagSeconds === 0);
    expect(await Promise.all([first, second].map((api) => api.count({ actions: ['round'] })))).toEqual([2, 1]);
  });
});
