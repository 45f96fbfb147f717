import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import pg from 'pg';

/** Starts one embedded PostgreSQL for the whole run, unless TEST_DATABASE_URL names another server. */
export default async function startPostgres() {
  if (process.env.TEST_DATABASE_URL) return;
  const { EmbeddedPostgres } = await import('../../dist/src/database/embedded/embedded.js');
  const directory = mkdtempSync(path.join(tmpdir(), 'auditgraph-tests-'));
  const postgres = new EmbeddedPostgres(directory);
  globalThis.testPostgres = { postgres, directory };
  process.env.TEST_DATABASE_URL = await postgres.start();
  // Tests that stop PostgreSQL have one of their own, with durable commits.
  const client = new pg.Client(process.env.TEST_DATABASE_URL);
  await client.connect();
  await client.query('ALTER SYSTEM SET fsync = off');
  await client.query('SELECT pg_reload_conf()');
  await client.end();
}
