import { beforeAll, expect, test } from '@jest/globals';
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { Signer, Verifier } from '../../src/merkle/keys.js';
import { openReceipt } from '../../src/merkle/receipt.js';
import { temporaryDirectory } from '../support/database.js';
import { command } from '../support/processes.js';
import { testServer } from '../support/server.js';
import { accountWith, FULL_LOG, NO_JOBS } from './support.js';

const PROOFS = `{ logs(first: 100, filter: { origins: [SENDER] }) {
  nodes { sequence action proof { receipt entry hashes checkpoint { note verifierKey } } } } }`;

let api, logs, receipt, key;
beforeAll(async () => {
  const server = await testServer(NO_JOBS);
  api = await accountWith(server, 20);
  await api.record([{ ...FULL_LOG, resourceId: '\u001b[2J\u009b\u202e' }]);
  logs = (await api.query(PROOFS)).logs.nodes;
  const { proof } = logs.find((log) => log.action === FULL_LOG.action);
  [receipt, key] = [proof.receipt, proof.checkpoint.verifierKey];
  await server.stop();
});

function verifyText(name, text, ...args) {
  const file = path.join(temporaryDirectory(), name);
  writeFileSync(file, text);
  return command(['verify', file, ...args]).exited;
}

test('a receipt is a tlog-proof of the entry, the path and the checkpoint, and holds nothing else', () => {
  expect(logs).toHaveLength(21);
  for (const { sequence, proof } of logs) {
    const extra = Buffer.from(proof.entry).toString('base64');
    const hashes = proof.hashes.join('\n');
    expect(proof.receipt).toBe(
      `c2sp.org/tlog-proof@v1\nextra ${extra}\nindex ${sequence}\n${hashes}\n\n${proof.checkpoint.note}`,
    );
    const opened = openReceipt(proof.receipt, [Verifier.parse(key)]);
    expect(opened).toMatchObject({ accountId: api.accountId, sequence, entry: proof.entry });
  }
});

test('the command checks a receipt with no server, whatever its name and line ends, and prints it safely', async () => {
  const { code, stdout } = await verifyText('mail.txt', receipt.replaceAll('\n', '\r\n').trim(), '--verifier-key', key);
  expect([code, stdout]).toEqual([0, expect.stringContaining(`sequence 22 of account ${api.accountId}`)]);
  expect(stdout).toContain('"resourceId": "\\u001b[2J\\u009b\\u202e"');
});

test('the command needs the right key', async () => {
  const other = new Signer(key.split('+')[0], Buffer.alloc(32)).verifier.text;
  const wrong = await verifyText('a.tlog-proof', receipt, '--verifier-key', other);
  expect(wrong).toMatchObject({ code: 1, stdout: '', stderr: expect.stringContaining('FAILED: its checkpoint') });
  expect(await verifyText('a.tlog-proof', receipt)).toMatchObject({ code: 2, stdout: '' });
});

const badSignature = () =>
  `— ${key.split('+')[0]} ${Buffer.from(key.split('+')[1].padEnd(136, '1'), 'hex').toString('base64')}\n`;
const otherEntry = (_, extra) => `extra ${btoa(atob(extra).replace('FAILURE', 'SUCCESS'))}`;

test.each([
  ['another entry', (text) => text.replace(/extra (\S+)/, otherEntry), 'do not lead'],
  ['another index', (text) => text.replace('index 22', 'index 21'), 'do not lead'],
  ['a shorter path', (text) => text.replace(/(index 22\n).*\n/, '$1'), 'do not lead'],
  ['a leading zero', (text) => text.replace('index 22', 'index 022'), 'does not have an index'],
  ['stray characters in the entry', (text) => text.replace('extra ', 'extra !'), 'not in base64'],
  ['no entry', (text) => text.replace(/extra .*\n/, ''), 'no entry'],
  ['another version', (text) => text.replace('@v1', '@v2'), 'first line'],
  ['another size', (text) => text.replace('\n23\n', '\n24\n'), 'not signed'],
  ['a second, bad signature', (text) => text + badSignature(), 'bad signature'],
  ['text after the checkpoint', (text) => `${text}\nApproved.\n`, 'exactly one checkpoint'],
])('a receipt with %s is refused', (_, change, reason) => {
  expect(() => openReceipt(change(receipt), [Verifier.parse(key)])).toThrow(reason);
});

test("a witness's signature is ignored", () => {
  expect(openReceipt(`${receipt}— witness AAAAAAAA\n`, [Verifier.parse(key)]).sequence).toBe(22);
});
