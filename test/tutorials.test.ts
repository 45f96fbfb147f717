// Runs the README's commands and two tutorials as they are written, but on a free port. test/viewer/ has the third.
import { spawnSync } from 'node:child_process';
import { appendFileSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from '@jest/globals';
import { eventually } from './evidence/support.js';
import { temporaryDirectory } from './support/database.js';
import { command, freePort, launch, MAIN } from './support/processes.js';

const hasCurl = spawnSync('curl', ['--version']).status === 0;
if (!hasCurl && process.env.CI) throw new Error('CI may not skip the monitoring tutorial, which needs curl.');
if (!hasCurl) process.stderr.write('Skipping the monitoring tutorial, which needs curl.\n');

const blocksOf = (text, language) =>
  Array.from(text.matchAll(new RegExp(`\`\`\`${language}\n([^]*?)\`\`\``, 'g')), ([, code]) => code);

/** Starts a server in a folder that stands for the checkout, and reads the page with that server's port in it. */
async function follow(page) {
  const folder = path.join(temporaryDirectory(), 'auditgraph');
  mkdirSync(path.join(folder, 'node_modules/.bin'), { recursive: true });
  symlinkSync(MAIN, path.join(folder, 'node_modules/.bin/auditgraph'));
  symlinkSync(path.resolve('examples'), path.join(folder, 'examples'));
  const PORT = await freePort();
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(npm_(?!config_(registry|cache))|DATABASE_|AUDITGRAPH_)/.test(name),
  );
  const env = { ...Object.fromEntries(inherited), PORT, npm_config_prefer_offline: 'true', npm_config_audit: 'false' };

  async function serve() {
    const server = command(['serve'], { PORT }, { cwd: folder });
    await server.printed(/Ctrl-C/);
    return server;
  }
  async function shell(script) {
    const { code, stdout, stderr } = await launch('bash', ['-ec', script], { cwd: folder, env }).exited;
    if (code !== 0) throw new Error(stdout + stderr);
    return stdout;
  }
  const text = readFileSync(page, 'utf8').replace(/\b4000\b/g, PORT);
  const section = (title) => text.split('\n## ').find((it) => it.startsWith(title));
  return { folder, text, section, shell, serve, server: await serve() };
}

test("the README's commands for an analyst", async () => {
  const { section, shell } = await follow('README.md');
  const printed = await shell(blocksOf(section('For an analyst'), 'sh')[0]);
  expect(printed).toMatch(/15 stored[^]*u_17 +203\.0\.113\.7 +3[^]*: OK/);
});

test('the tutorial for an analyst', async () => {
  const { folder, text, shell } = await follow('docs/tutorial-analyst.md');
  const commands = blocksOf(text, 'sh');
  let printed = '';
  for (const script of commands) printed += await shell(script);

  expect(blocksOf(text, 'text')).toHaveLength(3);
  for (const output of blocksOf(text, 'text')) expect(printed).toContain(output);
  expect(printed).toMatch(/15 stored[^]*extends the saved checkpoint[^]*OK\. It is the export of 6 logs/);
  appendFileSync(path.join(folder, '../audit-case/logs.csv'), 'x');
  await expect(shell(commands.at(-1).split('\n')[1])).rejects.toThrow('FAILED');
}, 180_000);

(hasCurl ? test : test.skip)(
  'the tutorial for a monitoring tool',
  async () => {
    const { folder, section, shell, serve, server } = await follow('docs/tutorial-monitoring.md');
    const project = path.join(folder, '../audit-watch');
    const lineOf = (step) => /The program prints `([^`]+)`/.exec(section(step))[1];
    const commandsOf = (step) => blocksOf(section(step), 'sh');
    const cursor = () => readFileSync(path.join(project, 'cursor'), 'utf8');
    const watch = () => launch(process.execPath, ['watch.mjs'], { cwd: project });

    const [setUp] = commandsOf('2.');
    await shell(setUp);
    await shell(commandsOf('3.')[0]);
    writeFileSync(path.join(project, 'watch.mjs'), blocksOf(section('3.'), 'js')[0]);
    const first = watch();
    await first.printed(/Connected/);
    const start = cursor();
    await shell(commandsOf('3.')[1]);
    await first.printed(new RegExp(lineOf('3.')));
    await eventually(() => ![start, ''].includes(cursor()));
    first.child.kill('SIGINT');
    await first.exited;

    await shell(commandsOf('4.')[0]);
    const second = watch();
    await second.printed(new RegExp(lineOf('4.')));
    server.child.kill();
    await server.exited;
    await serve();

    const [defineAdmin] = setUp.split('\n');
    await shell(`${defineAdmin}\n${commandsOf('5.')[0]}`);
    await second.printed(new RegExp(`${lineOf('5.')}\n`));
    expect(second.output.stdout.match(/^(user|report)\..*|^ALERT.*/gm)).toEqual([
      lineOf('4.'),
      ...Array(4).fill('user.login FAILURE 198.51.100.9'),
      lineOf('5.'),
    ]);
  },
  300_000,
);
