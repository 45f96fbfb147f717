import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { gunzipSync } from 'node:zlib';
import { beforeAll, describe, expect, test } from '@jest/globals';
import { AwsClient } from 'aws4fetch';
import S3rver from 's3rver';
import { readEvidenceSettings } from '../../src/config/evidence.js';
import { accountWith, checkpointOf, hash, NO_JOBS, purge } from '../evidence/support.js';
import { atEnd, temporaryDirectory } from '../support/database.js';
import { cli, command } from '../support/processes.js';
import { testServer } from '../support/server.js';

let server;
beforeAll(async () => {
  server = await testServer(NO_JOBS);
});

const SENT = { kinds: ['AUDIT'] };
const recordsIn = (bytes) =>
  gunzipSync(bytes)
    .toString()
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
const archiveOf = async (api, action = 'retention.purge') =>
  (await api.logs({ actions: [action] }))[0].metadata.archive;

async function expectNothingRemoved(environment, cause) {
  const api = await accountWith(server, 3);
  await api.update({ payloadRetentionDays: 2 });
  for (const days of [3, 366]) expect((await purge(server, api, days, { environment })).error.message).toMatch(cause);
  expect((await api.logs(SENT, { payloads: true })).map((log) => log.payload.index)).toEqual([0, 1, 2]);
  expect(await api.count({ events: ['retention'] })).toBe(0);
}

describe('in a directory', () => {
  test('it has what an export had, with a manifest that verifies', async () => {
    const api = await accountWith(server, 20);
    const exported = await (await api.fetch('/export?format=json&payloads=true')).json();
    const directory = path.join(temporaryDirectory(), 'not', 'there');
    await purge(server, api, 366, { environment: { AUDITGRAPH_ARCHIVE: directory } });
    expect(await api.count(SENT)).toBe(0);

    const file = path.join(directory, await archiveOf(api));
    expect(recordsIn(readFileSync(file)).slice(0, 22)).toEqual(exported);
    expect(statSync(file).mode & 0o777).toBe(0o600);
    expect(readdirSync(path.dirname(file))).toHaveLength(2);
    const { verifierKey } = await checkpointOf(api);
    const checked = await command(['verify', file, '--verifier-key', verifierKey]).exited;
    expect(checked).toMatchObject({ code: 0, stdout: expect.stringContaining('archive of 25 logs') });

    const other = await accountWith(server, 0);
    await cli(other, ['import', file]);
    expect(await other.count(SENT)).toBe(20);
  });

  test('payloads that expire first are archived then, unless that is switched off', async () => {
    const directory = temporaryDirectory();
    const [kept, dropped] = [await accountWith(server, 1), await accountWith(server, 1)];
    await kept.update({ payloadRetentionDays: 2 });
    await purge(server, kept, 3, { environment: { AUDITGRAPH_ARCHIVE: directory } });
    const early = readFileSync(path.join(directory, await archiveOf(kept, 'retention.purge_payloads')));
    expect(recordsIn(early)[2].payload).toEqual({ index: 0 });

    await purge(server, dropped, 366, {
      environment: { AUDITGRAPH_ARCHIVE: directory, AUDITGRAPH_ARCHIVE_PAYLOADS: 'false' },
    });
    const record = recordsIn(readFileSync(path.join(directory, await archiveOf(dropped))))[2];
    expect([record.action, record.payload]).toEqual(['step.0', undefined]);
  });

  test('if it cannot be written, nothing is deleted', async () => {
    const file = path.join(temporaryDirectory(), 'a-file');
    writeFileSync(file, '');
    await expectNothingRemoved({ AUDITGRAPH_ARCHIVE: file }, /The archive failed.*ENOTDIR/);
  });
});

describe('in a bucket', () => {
  let environment;
  beforeAll(async () => {
    const options = { address: '127.0.0.1', port: 0, silent: true, directory: temporaryDirectory() };
    const s3 = new S3rver({ ...options, configureBuckets: [{ name: 'audit' }] });
    const { port } = await s3.run();
    atEnd(() => Promise.all([s3.close(), s3.httpServer?.closeAllConnections()]));
    environment = {
      AUDITGRAPH_ARCHIVE: 's3://audit/cold logs/',
      AUDITGRAPH_S3_ENDPOINT: `http://127.0.0.1:${port}`,
      AUDITGRAPH_S3_ACCESS_KEY_ID: 'S3RVER',
      AUDITGRAPH_S3_SECRET_ACCESS_KEY: 'S3RVER',
    };
  });

  test('the file and its manifest arrive', async () => {
    const api = await accountWith(server, 20);
    expect((await purge(server, api, 366, { environment })).LOGS.count).toBe(22);
    const client = new AwsClient({ accessKeyId: 'S3RVER', secretAccessKey: 'S3RVER', service: 's3' });
    const url = `${environment.AUDITGRAPH_S3_ENDPOINT}/audit/cold%20logs/${await archiveOf(api)}`;
    const file = Buffer.from(await (await client.fetch(url)).arrayBuffer());
    expect(recordsIn(file).map((it) => it.sequence)).toEqual([...Array(22).keys()]);
    expect(await (await client.fetch(`${url}.manifest.json`)).json()).toMatchObject({
      type: 'archive',
      count: 22,
      sha256: hash(file).toString('hex'),
      retention: { part: 'LOGS', firstSequence: 0, lastSequence: 21, days: 365 },
    });
  });

  test.each([
    [{ AUDITGRAPH_ARCHIVE: 's3://missing' }, /answered 404 NoSuchBucket$/],
    [{ AUDITGRAPH_S3_ACCESS_KEY_ID: 'WRONG' }, /answered 403 InvalidAccessKeyId$/],
    [{ AUDITGRAPH_S3_SESSION_TOKEN: 'top\nsecret' }, /cannot be reached: TypeError$/],
  ])('with %j nothing is deleted, and no credential is told', (wrong, cause) =>
    expectNothingRemoved({ ...environment, ...wrong }, cause),
  );

  test('settings that cannot work are refused at start', () => {
    expect(() => readEvidenceSettings({ AUDITGRAPH_ARCHIVE: 's3://audit' })).toThrow(
      'needs AUDITGRAPH_S3_ACCESS_KEY_ID',
    );
    expect(() => readEvidenceSettings({ AUDITGRAPH_ARCHIVE: 'ftp://audit' })).toThrow('must be a directory, or s3://');
    expect(() => readEvidenceSettings({ ...environment, AUDITGRAPH_S3_ENDPOINT: 'audit' })).toThrow(
      'must be an http(s) URL',
    );
  });
});
