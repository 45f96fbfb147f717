import { randomBytes } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { afterAll } from '@jest/globals';
import pg from 'pg';

const cleanUps = [];

/** Runs when the test file is done, the latest first. */
export function atEnd(cleanUp) {
  cleanUps.push(cleanUp);
}

afterAll(async () => {
  for (const cleanUp of cleanUps.reverse()) await cleanUp();
});

export function temporaryDirectory() {
  const directory = mkdtempSync(path.join(tmpdir(), 'auditgraph-test-'));
  atEnd(() => rmSync(directory, { recursive: true, force: true }));
  return directory;
}

/** Runs SQL as the superuser, on a connection of its own, and returns the last statement's rows. */
export async function runSql(url, text, values?) {
  const client = new pg.Client(url);
  await client.connect();
  try {
    return [await client.query(text, values)].flat().at(-1).rows;
  } finally {
    await client.end();
  }
}

/** An empty database on the tests' PostgreSQL. Returns its URL. */
export async function createDatabase() {
  const server = process.env.TEST_DATABASE_URL;
  const name = `test_${randomBytes(8).toString('hex')}`;
  await runSql(server, `CREATE DATABASE ${name}`);
  atEnd(() => runSql(server, `DROP DATABASE ${name} WITH (FORCE)`));
  const url = new URL(server);
  url.pathname = name;
  return url.href;
}
