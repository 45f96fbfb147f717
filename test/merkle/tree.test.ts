import { expect, test } from '@jest/globals';
import { createPublicKey, verify } from 'node:crypto';
import { sha256 } from '../../src/merkle/hash.js';
import { Signer, Verifier } from '../../src/merkle/keys.js';
import { isCheckpointOf, parseCheckpoints, signCheckpoint } from '../../src/merkle/note.js';
import { consistencySpans, inclusionSpans, provesConsistency, provesInclusion } from '../../src/merkle/proof.js';
import { subtreesOf, TreeFrontier } from '../../src/merkle/tree.js';
import { rootOf } from '../evidence/support.js';

const leaves = Array.from({ length: 40 }, (_, index) => sha256(String(index)));
const hashOf = ({ start, end }) => rootOf(leaves.slice(start, end));
const head = (size) => ({ size, root: hashOf({ start: 0, end: size }) });

test('every proof in trees of up to 40 leaves verifies, and none does for another leaf or root', () => {
  const frontier = new TreeFrontier();
  for (const [last, leaf] of leaves.entries()) {
    frontier.add(leaf);
    const tree = head(last + 1);
    expect(frontier.root).toEqual(tree.root);
    for (let index = 0; index <= last; index++) {
      const path = inclusionSpans(index, tree.size).map(hashOf);
      const proof = consistencySpans(index + 1, tree.size).map(hashOf);
      expect([
        provesInclusion(path, index, leaves[index], tree),
        provesInclusion(path, index, sha256('other'), tree),
        provesConsistency(proof, head(index + 1), tree),
        provesConsistency(proof, { size: index + 1, root: sha256('other') }, tree),
      ]).toEqual([true, false, true, false]);
    }
  }
});

test('a proof in a tree beyond 2^32 leaves needs few subtrees', () => {
  const size = 2 ** 45 - 1;
  const subtrees = inclusionSpans(2 ** 33 + 5, size).flatMap(subtreesOf);
  expect(subtrees.length).toBeLessThanOrEqual(2 * 45);
  expect(subtrees.reduce((sum, { start, end }) => sum + end - start, 0)).toBe(size - 1);
});

const signer = new Signer('example.org/log', Buffer.alloc(32, 251));

test('a checkpoint is a signed note that its verifier key alone can check', () => {
  const { note } = signCheckpoint(signer, 'a', head(3));
  const [, name, id, encoded] = /^([^+]+)\+(\w{8})\+(.+)$/.exec(signer.verifier.text);
  const key = Buffer.from(encoded, 'base64');
  expect(key[0]).toBe(1);
  expect(sha256(Buffer.concat([Buffer.from(`${name}\n`), key])).toString('hex', 0, 4)).toBe(id);

  const text = `example.org/log/a\n3\n${head(3).root.toString('base64')}\n`;
  const signature = Buffer.from(note.split(' ').at(-1), 'base64');
  expect(note).toBe(`${text}\n— example.org/log ${signature.toString('base64')}\n`);
  expect(signature.toString('hex', 0, 4)).toBe(id);
  const publicKey = createPublicKey({
    format: 'jwk',
    key: { kty: 'OKP', crv: 'Ed25519', x: key.toString('base64url', 1) },
  });
  expect(verify(null, Buffer.from(text), publicKey, signature.subarray(4))).toBe(true);
});

test('a note verifies only for its own text, account and key, whoever else has signed it', () => {
  const { note } = signCheckpoint(signer, 'a', head(3));
  const holds = (text, account = 'a', key = Verifier.parse(signer.verifier.text)) =>
    isCheckpointOf(parseCheckpoints(text)[0], account, key);
  expect(holds(`${note}— witness AAAAAAAA\n`)).toBe(true);
  expect(holds(note.replace('\n3\n', '\n4\n'))).toBe(false);
  expect(holds(note, 'b')).toBe(false);
  expect(holds(note, 'a', new Signer('example.org/log', Buffer.alloc(32)).verifier)).toBe(false);
  expect(parseCheckpoints(`${note}\n${note}`).map((it) => it.note)).toEqual([note, note]);
  expect(() => Verifier.parse(signer.verifier.text.replace('org', 'com'))).toThrow('is not an Ed25519 verifier key');
});

test('a note is refused if any signature by a known key is bad, even beside a good one', () => {
  const former = new Signer('example.org/former', Buffer.alloc(32));
  const lineOf = (by, size) => `${signCheckpoint(by, 'a', head(size)).note.split('\n').at(-2)}\n`;
  const { note } = signCheckpoint(signer, 'a', head(3));
  const holds = (text, ...keys) => isCheckpointOf(parseCheckpoints(text)[0], 'a', signer.verifier, ...keys);
  expect(holds(note + lineOf(signer, 3))).toBe(true);
  expect(holds(note + lineOf(signer, 4))).toBe(false);
  expect(holds(note.replace('\n\n', `\n\n${lineOf(signer, 4)}`))).toBe(false);
  expect(holds(note + lineOf(former, 4))).toBe(true);
  expect(holds(note + lineOf(former, 4), former.verifier)).toBe(false);
});

test('a statement signed for one purpose does not verify for another', () => {
  const signature = signer.signStatement('manifest', { b: 1, a: 2 });
  expect(signer.verifier.verifyStatement('manifest', { a: 2, b: 1 }, signature)).toBe(true);
  expect(signer.verifier.verifyStatement('removal', { a: 2, b: 1 }, signature)).toBe(false);
});
