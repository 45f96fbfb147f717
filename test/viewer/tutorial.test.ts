// Runs the code of docs/tutorial.md as it is written, but on free ports.
import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, describe, expect, test } from '@jest/globals';
import { describeInBrowser, visit } from '../console/visit.js';
import { temporaryDirectory } from '../support/database.js';
import { freePort, launch } from '../support/processes.js';
import { isLive, lists } from './support.js';

const missing = ['curl', 'python3'].filter((program) => spawnSync(program, ['--version']).status !== 0);
if (missing.length > 0 && process.env.CI) throw new Error(`CI may not skip the tutorial, which needs ${missing}.`);
if (missing.length > 0) process.stderr.write(`Skipping the tutorial, which needs ${missing}.\n`);

(missing.length > 0 ? describe.skip : describeInBrowser)('the tutorial', () => {
  let tutorial;
  let folder;
  let env;
  let serverUrl;
  let appUrl;

  function step(title) {
    const text = tutorial.split('\n## ').find((section) => section.startsWith(title));
    const blocks = Array.from(text.matchAll(/```\w+\n([^]*?)```/g), ([, code]) => code);
    return { blocks, command: /Run `([^`]+)`/.exec(text)?.[1], line: /The page shows "([^"]+)"/.exec(text)?.[1] };
  }

  async function shell(script) {
    const { code, stdout, stderr } = await launch('bash', ['-ec', script], { cwd: folder, env }).exited;
    if (code !== 0) throw new Error(stdout + stderr);
    return stdout;
  }

  async function runApplication(cwd, { command, blocks, line }) {
    const app = launch('bash', ['-c', `exec ${command}`], { cwd, env });
    await app.printed(/Open http/);
    const page = await visit(appUrl, { alsoAllowed: [serverUrl] });
    await isLive(page);
    await lists(page, []);
    await shell(blocks.at(-1));
    await lists(page, [line]);
    await page.locator('.summary').click();
    await page.getByText('Verified in your browser').waitFor();
    app.child.kill();
    await app.exited;
  }

  beforeAll(async () => {
    const [serverPort, appPort] = [await freePort(), await freePort()];
    [serverUrl, appUrl] = [serverPort, appPort].map((port) => `http://127.0.0.1:${port}`);
    tutorial = readFileSync('docs/tutorial.md', 'utf8').replace(/\b[34]000\b/g, (port) =>
      port === '4000' ? serverPort : appPort,
    );
    folder = path.join(temporaryDirectory(), 'auditgraph');
    mkdirSync(folder);
    const inherited = Object.entries(process.env).filter(
      ([name]) => !/^(npm_(?!config_(registry|cache))|DATABASE_|AUDITGRAPH_)/.test(name),
    );
    env = { ...Object.fromEntries(inherited), npm_config_prefer_offline: 'true', npm_config_audit: 'false' };

    const variables = { ...env, PORT: serverPort, AUDITGRAPH_DATA_DIR: path.join(folder, '.auditgraph') };
    await launch('bash', ['-c', `exec env ${step('1.').blocks[0]}`], { env: variables }).printed(/Ctrl-C/);
    const printed = await shell(`${step('2.').blocks[0]}\nenv`);
    for (const [, name, value] of printed.matchAll(/^(AUDITGRAPH_\w+)=(.*)$/gm)) env[name] = value;
  });

  test('with Node', async () => {
    const node = step('3. With Node');
    const project = (await shell(`${node.blocks[0]}\npwd`)).trim().split('\n').at(-1);
    writeFileSync(path.join(project, 'app.mjs'), node.blocks[1]);
    await runApplication(project, node);
  }, 300_000);

  test('with Python', async () => {
    const python = step('3. With Python');
    writeFileSync(path.join(folder, 'app.py'), python.blocks[0]);
    await runApplication(folder, python);
  });

  test('with curl', async () => {
    const printed = await shell(step('3. With curl').blocks[0]);
    expect(printed).toContain('"STORED"');
    const page = await visit(/"url":"([^"]+)"/.exec(printed)[1]);
    await lists(page, ['Initech Owner · Member update']);
    await page.locator('.summary').click();
    await page.getByRole('row', { name: 'role member admin' }).waitFor();
  });
});
