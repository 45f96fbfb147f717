import { readFileSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, describe, expect, test } from '@jest/globals';
import { parse } from 'csv-parse/sync';
import { Api } from '../support/api.js';
import { createDatabase, temporaryDirectory } from '../support/database.js';
import { cli, command, freePort, launch, serverProcess } from '../support/processes.js';
import { testServer } from '../support/server.js';
import { spending } from '../support/spending.js';

let server;
let world;
beforeAll(async () => (world = await spending((server = await testServer()))));

async function output(api, args) {
  const { code, stdout, stderr } = await cli(api, Array.isArray(args) ? args : args.split(' '));
  if (code !== 0) throw new Error(`${code}: ${stderr}`);
  return stdout;
}
const rows = async (api, args) =>
  (await output(api, `${args} --format ndjson`)).split('\n').flatMap((line) => (line ? JSON.parse(line) : []));

describe('logs', () => {
  test('each short flag selects its logs', async () => {
    const api = await server.admin.account();
    const hoursAgo = (hours) => new Date(Date.now() - hours * 3_600_000).toISOString();
    const wanted = {
      ...{ kind: 'REQUEST', action: 'doc.edit', outcome: 'FAILURE', occurredAt: hoursAgo(1), ipAddress: '192.0.2.7' },
      ...{ actor: { externalId: 'u1', handle: 'a@example.com' }, resourceType: 'doc', resourceId: 'd1' },
      ...{ http: { route: '/docs/:id', statusCode: 503 }, ai: { model: 'm' }, metadata: { plan: 'pro', seats: 5 } },
    };
    await api.record([wanted, { action: 'other', occurredAt: hoursAgo(3), metadata: { seats: '5' } }]);
    const flags = [
      ...[
        '--since 2h',
        '-k request',
        '-o failure,denied',
        '-a doc.* -a none',
        '-u u1',
        '--handle A@example.com',
        '-r d1',
      ],
      ...[
        '--resource-type doc',
        '--ip 192.0.2.0/24',
        '--route /docs/{id}',
        '--status 5xx',
        '--status 503',
        '--model m',
      ],
      ...['-m plan=pro', '-m seats:=5', '-s edit'],
    ];
    const actions = async (flag) =>
      (await rows(api, `logs --filter {"origins":["SENDER"]} ${flag}`)).map((it) => it.action);
    for (const flag of flags) expect([flag, await actions(flag)]).toEqual([flag, ['doc.edit']]);
    expect(await actions('--until 2h')).toEqual(['other']);
    expect(await actions('--oldest-first')).toEqual(['other', 'doc.edit']);
  });

  test('it pages through all of them, and says when it has left some out', async () => {
    const api = await server.admin.account();
    await api.record(Array.from({ length: 700 }, (_, index) => ({ action: 'a', resourceId: `${index}` })));
    expect(new Set((await rows(api, 'logs -a a --all')).map((it) => it.resourceId)).size).toBe(700);
    const { stdout, stderr } = await cli(api, ['logs', '-a', 'a', '-n', '501', '--format', 'csv']);
    expect(parse(stdout, { columns: true })).toHaveLength(501);
    expect(stderr).toBe('Printed 501 logs, and more match. Use --limit or --all to get them.\n');
    expect((await rows(world.globex, 'logs -k ai --payloads'))[0].ai.requestMessages[0].content).toBe(
      'a private prompt',
    );
  });

  test('text from a log stays text in a table and in CSV', async () => {
    const api = await server.admin.account();
    await api.record([{ action: '=1+1', resourceId: 'a\n\x1b[2J"b', actor: { externalId: '山田' }, requestId: 'q' }]);
    const args = ['logs', '--filter', '{"requestIds":["q"]}'];
    const [header, line, ...rest] = (await output(api, args)).split('\n');
    expect([line.split(/ +/).slice(4, 7), rest]).toEqual([['山田', '=1+1', 'a\\u000a\\u001b[2J"b'], ['']]);
    // Each of the name's two characters takes two columns.
    expect(line.indexOf('=1+1') + 2).toBe(header.indexOf('action'));
    expect(parse(await output(api, [...args, '--format', 'csv']), { columns: true })).toMatchObject([
      { action: "'=1+1", resourceId: 'a\n\x1b[2J"b' },
    ]);
  });
});

test('stats gives the cost of each month by user, by customer and by tag', async () => {
  const monthly = 'stats -k ai --since 2026-01-01 --interval month --sort cost';
  expect(await output(world.api, `${monthly} --by actor,account --measures count`)).toBe(
    [
      'bucket            actor       account  count     cost  unpricedCount',
      '2026-01-01 00:00  Acme one    ACME         1   $10.00              0',
      '2026-02-01 00:00  Acme two    ACME         1  $500.00              0',
      '2026-02-01 00:00  Globex one  GLOBEX       1    $7.00              0',
      '2026-02-01 00:00  Acme one    ACME         3    $0.15              0\n',
    ].join('\n'),
  );
  const csv = await output(world.api, `${monthly} --by metadata.feature,account --account globex --format csv`);
  expect(parse(csv, { columns: true })).toMatchObject([
    { 'metadata.feature': 'search', account: 'GLOBEX', accountId: world.globex.accountId, cost: '7' },
  ]);
  const day = 'stats -k ai --sort cost --since 2026-02-05 --until 2026-02-05';
  expect(await rows(world.api, day)).toMatchObject([{ cost: '7' }]);
  expect(await rows(world.api, `${day} --time-zone Pacific/Auckland`)).toMatchObject([{ cost: '500' }]);
  expect(await rows(world.api, 'stats -k ai --measures actor-count')).toEqual([{ actorCount: 3, count: 6 }]);
});

test.each([
  ['logs --since soon', 'an age such as'],
  ['logs --since 2026-12-22T08:00', "option '--since <time>'"],
  ['logs -k nope', 'one of AUDIT'],
  ['logs --filter []', '--filter must be a JSON object'],
  ['logs --filter {"actor":1}', 'actor'],
  ['logs --payloads', '--format ndjson'],
  ['stats --by colour', 'metadata.KEY'],
  ['stats --time-zone Mars', 'timeZone'],
  ['logs --account nobody', 'no account has the name, external ID or ID "nobody"'],
  ['serve --port 70000', '65,535'],
])('%s is refused with its cause', async (args, cause) => {
  expect(await cli(world.api, args.split(' '))).toMatchObject({ code: 2, stderr: expect.stringContaining(cause) });
});

test('accounts and keys are created and listed, and an account is found by its name or external ID', async () => {
  const api = await server.admin.account('Own', 'PARTNER');
  const [first] = await rows(api, 'accounts create Initech --external-id c1');
  expect(first).toMatchObject({ name: 'Initech', kind: 'TENANT', externalId: 'c1' });
  const writer = new Api(api.url, (await output(api, 'keys create app --role writer --account initech')).trim());
  await writer.record([{ action: 'a' }]);
  expect((await cli(api, ['import', '--account', 'c1'], '{"action": "b"}')).code).toBe(0);
  expect((await rows(api, 'logs -k audit --account c1')).map((it) => it.action)).toEqual(['b', 'a']);
  expect((await cli(writer, ['import', '--account', 'c1'], '{}')).stderr).toContain('needs an ID');
  expect(await output(api, 'verify --account c1')).toMatch(new RegExp(`^Account "Initech"\\n${first.id}: OK`));
  const exported = path.join(temporaryDirectory(), 'one.ndjson');
  expect(await output(api, `export -o ${exported} --filter {"actions":["a"]}`)).toContain('Exported 1 log to');

  const [key] = await rows(api, 'keys --account c1');
  expect(key).toMatchObject({ name: 'app', role: { name: 'writer' }, revokedAt: null });
  await output(api, `keys revoke ${key.id}`);
  expect((await writer.error('{ viewer { permissions } }')).code).toBe('UNAUTHENTICATED');

  const [second] = await rows(api, 'accounts create INITECH');
  expect((await rows(api, 'accounts list')).map((it) => it.name)).toEqual(['Own', 'Initech', 'INITECH']);
  const ambiguous = `--account: "initech" is ambiguous, because 2 accounts match. Use an ID: ${first.id} ("Initech", external ID "c1"), ${second.id} ("INITECH")`;
  const rollups = (account) => command(['rollups', '--account', account], server.environment).exited;
  for (const run of [cli(api, ['keys', '--account', 'initech']), rollups('initech')]) {
    expect(await run).toMatchObject({ code: 2, stderr: `auditgraph: ${ambiguous}\n` });
  }
  expect((await rollups('c1')).code).toBe(0);
  // Another partner's tenant is not found, although the name exists.
  expect((await cli(world.api, ['keys', '--account', 'c1'])).stderr).toContain('no account has');
});

test("--version is the package's", async () => {
  expect((await command(['--version']).exited).stdout).toBe(
    `${JSON.parse(readFileSync('package.json', 'utf8')).version}\n`,
  );
});

test("the banner's commands work in a new terminal, with another port and data directory", async () => {
  const [port, AUDITGRAPH_DATA_DIR] = [await freePort(), path.join(temporaryDirectory(), "it's here")];
  const environment = { AUDITGRAPH_DATA_DIR, AUDITGRAPH_ADMIN_KEY: undefined, DATABASE_URL: await createDatabase() };
  const { url, output: printed } = await serverProcess(environment, ['--port', port]);
  expect(url).toBe(`http://127.0.0.1:${port}`);
  const [, script] = /another terminal:([^]*)Ctrl-C/.exec(printed.stdout);
  const ran = await launch('sh', ['-ec', script], { cwd: '/', env: { PATH: process.env.PATH } }).exited;
  expect(ran).toMatchObject({ code: 0, stdout: expect.stringMatching(/1 stored[^]*u1 +user\.login/) });
});
