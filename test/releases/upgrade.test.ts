import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { buildSchema, findBreakingChanges, printSchema } from 'graphql';
import { TailDocument } from '../../src/cli/generated/operations.js';
import { schema } from '../../src/server/schema.js';
import { Api } from '../support/api.js';
import { createDatabase, runSql, temporaryDirectory } from '../support/database.js';
import { cli } from '../support/processes.js';
import { testServer } from '../support/server.js';

// scripts/freeze-release.js makes these folders. They are never edited.
const RELEASES = readdirSync('test/releases').filter((name) => /^\d/.test(name));

describe.each(RELEASES)('release %s', (release) => {
  const read = (name) => readFileSync(path.join('test/releases', release, name), 'utf8');

  test('has no query that this schema breaks', () => {
    const [released, present] = [read('schema.graphql'), printSchema(schema)];
    expect(findBreakingChanges(buildSchema(released), buildSchema(present))).toEqual([]);
    expect(
      findBreakingChanges(
        buildSchema(released),
        buildSchema(present.replace('  action: String!', '  renamed: String!')),
      ),
    ).not.toEqual([]);
  });

  test('left a database that opens whole, verifies, and goes on', async () => {
    const facts = JSON.parse(read('facts.json'));
    const DATABASE_URL = await createDatabase();
    await runSql(DATABASE_URL, read('database.sql'));
    const server = await testServer({ DATABASE_URL, ...facts.settings });
    const admin = new Api(server.url, facts.settings.AUDITGRAPH_ADMIN_KEY);

    const { logs } = await admin.query(facts.query, facts.variables);
    expect(logs).toEqual(facts.logs);
    expect(new Set(logs.nodes.map((log) => log.kind)).size).toBe(5);
    expect(await admin.count({ search: 'ångs', routes: [] })).toBe(1);
    expect(await admin.count({ routes: ['/users/:user'] })).toBe(1);
    expect(await new Api(server.url, facts.financeKey).count()).toBe(1);
    expect(await admin.subscribe(TailDocument, { after: facts.eventCursor }).take(1)).toMatchObject([
      { node: { eventId: 'e0' } },
    ]);

    const again = await admin.record([...facts.records, { action: 'new' }], facts.tenant);
    expect(again).toMatchObject({ duplicateCount: facts.records.length, storedCount: 1 });
    const saved = path.join(temporaryDirectory(), 'checkpoints');
    writeFileSync(saved, JSON.stringify(facts.checkpoints));
    const verified = await cli(admin, [
      'verify',
      '--verifier-key',
      facts.checkpoints[0].verifierKey,
      '--checkpoint',
      saved,
    ]);
    expect(verified).toMatchObject({ code: 0 });
    await expect(server.sql('DELETE FROM logs')).rejects.toThrow('immutable');
  });
});
