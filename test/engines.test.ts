import { readFileSync } from 'node:fs';
import { expect, test } from '@jest/globals';
import semver from 'semver';

const json = (file) => JSON.parse(readFileSync(file, 'utf8'));

test('every locked package supports the oldest Node that package.json allows', () => {
  const oldest = semver.minVersion(json('package.json').engines.node);
  const ranges = Object.entries(json('package-lock.json').packages).flatMap(([name, { engines }]) =>
    engines?.node ? [[name, engines.node]] : [],
  );
  expect(ranges.length).toBeGreaterThan(100);
  expect(ranges.filter(([, range]) => !semver.satisfies(oldest, range))).toEqual([]);
});
