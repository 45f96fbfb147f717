// The client has its own versions of these, because it must work without Node's modules.
import { createHash } from 'node:crypto';
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { sha256 } from '../../src/client/sha256.js';
import { byteLength, percentDecode } from '../../src/client/text.js';

const check = (arbitrary, predicate) => fc.assert(fc.property(arbitrary, predicate), { seed: 16, numRuns: 500 });

test("the hash is Node's, at every length of padding", () => {
  check(fc.uint8Array({ maxLength: 300, size: 'max' }), (bytes) => {
    expect(sha256(bytes)).toBe(createHash('sha256').update(bytes).digest('base64url'));
  });
});

test('text is measured in UTF-8, and survives encoding and decoding', () => {
  check(fc.string({ unit: 'binary' }), (text) => {
    expect([byteLength(text), percentDecode(encodeURIComponent(text))]).toEqual([Buffer.byteLength(text), text]);
  });
  expect(percentDecode('100%-%zz-%ff-%41')).toBe('100%-%zz-\ufffd-A');
});
