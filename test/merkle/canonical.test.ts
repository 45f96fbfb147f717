import { expect, test } from '@jest/globals';
import canonicalize from 'canonicalize';
import fc from 'fast-check';
import { canonicalJson } from '../../src/merkle/canonical.js';

test('canonical JSON is the same as the reference package gives', () => {
  const property = fc.property(fc.jsonValue({ stringUnit: 'binary' }), (value) => {
    expect(canonicalJson({ value, missing: undefined })).toBe(canonicalize({ value }));
  });
  fc.assert(property, { seed: 8785, numRuns: 1000 });
});

test.each([NaN, Infinity, '\ud800', { '\udc00': 1 }, undefined])('%j has no canonical form', (value) => {
  expect(() => canonicalJson(value)).toThrow('canonical form');
});
