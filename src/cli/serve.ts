import { type Command, InvalidArgumentError } from 'commander';
import { ADMIN_KEY_FILE, writePrivateFile } from '../config/data-directory.js';
import { readSettings, type Settings } from '../config/settings.js';
import type { Storage } from '../execution/services.js';
import type { StorageOptions } from '../server/storage.js';
import { banner, keyLine } from './banner.js';
import type { MigrateFlags } from './migrate.js';
import { operatorName } from './operator.js';
import type { RollupOptions } from './rollups.js';

// The server's modules are loaded only by the commands that need them, so that the client commands start quickly.

/** On a terminal one line is rewritten. Anywhere else there is a line for every fifth day. */
function showDemoProgress(done: number, days: number): void {
  const line = `Filling the demo account: day ${done} of ${days}`;
  if (process.stderr.isTTY) process.stderr.write(`\r${line}${done === days ? '\n' : ''}`);
  else if (done % 5 === 0 || done === days) console.error(line);
}

function port(value: string): string {
  if (/^\d+$/.test(value) && Number(value) <= 65_535) return value;
  throw new InvalidArgumentError('It must be a whole number from 0 to 65,535.');
}

async function serve(options: { demo?: boolean; port?: string }): Promise<void> {
  const settings = readSettings({ ...process.env, PORT: options.port ?? process.env.PORT });
  // Caught from the start, so that a signal during set-up also stops PostgreSQL. npm passes on a second copy of each.
  const signalled = new Promise((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, resolve);
  });
  const server = await (await import('../server/server.js')).startServer(settings);
  // When one item of a list fails at once, graphql-js drops the promises of the items before it, rejected or not.
  process.on('unhandledRejection', (err) => {
    if ((err as Error | undefined)?.name !== 'GraphQLError')
      server.services.logger.error({ err }, 'An error was not handled');
  });
  try {
    const stopDemo = options.demo
      ? await (await import('../demo/run.js')).startDemo(server.services, { onProgress: showDemoProgress })
      : undefined;
    console.log(banner(server.url, settings, server.services.newAdminKey));
    await signalled;
    await stopDemo?.();
  } finally {
    await server.stop().catch((error: unknown) => {
      for (const err of error instanceof AggregateError ? error.errors : [error]) {
        server.services.logger.error({ err }, 'A step of the shutdown failed. The other steps were carried out');
      }
      process.exitCode = 1;
    });
  }
}

/** Runs a command that works on the database itself, beside a running server or without one. */
export async function withStorage(
  work: (storage: Storage, settings: Settings) => Promise<void> | void,
  options: StorageOptions = {},
): Promise<void> {
  const settings = readSettings(process.env);
  const storage = await (
    await import('../server/storage.js')
  ).openStorage(settings, { ...options, shareEmbedded: true });
  try {
    if (storage.newAdminKey) console.error(`Admin key: ${keyLine(settings, storage.newAdminKey)}`);
    await work(storage, settings);
  } finally {
    await storage.close();
  }
}

function adminKey(options: { keepOthers?: boolean }): Promise<void> {
  return withStorage(async ({ writes, recorder }, settings) => {
    const { replaceAdminKey } = await import('../admin/first-key.js');
    const by = operatorName();
    const secret = await replaceAdminKey(writes, recorder, { keepOthers: options.keepOthers === true, by });
    console.log(secret);
    writePrivateFile(settings.dataDirectory, ADMIN_KEY_FILE, secret);
  });
}

export function addServerCommands(program: Command): void {
  program
    .command('serve')
    .description('start the server, and its embedded PostgreSQL unless DATABASE_URL is set')
    .option('-p, --port <port>', 'the port to listen on, or 0 for any free one (default: PORT, else 4000)', port)
    .option('--demo', 'fill a separate account with made-up data')
    .action(serve);
  program
    .command('migrate')
    .description('bring the database up to date, as every start does, and finish the background steps')
    .option('--no-wait', 'only list the unfinished background steps, and leave them to the server')
    .option('--backfill-again', 'compute the columns that upgrades have added again, for every log')
    .option('--citus', 'also distribute the per-account tables over the Citus workers')
    .action((options: MigrateFlags) =>
      withStorage(async (storage) => (await import('./migrate.js')).finishMigrations(storage, options), options),
    );
  program
    .command('admin-key')
    .description("replace the platform's admin keys with a new one; needs the database, and is logged")
    .option('--keep-others', 'do not revoke the other admin keys')
    .action(adminKey);
  program
    .command('rollups')
    .description('bring the rollups behind statistics up to date; needs the database')
    .option('--rebuild', 'discard them and build them again from the logs; is logged')
    .option('--account <account>', 'only this account, by its name, external ID or ID')
    .action((options: RollupOptions) =>
      withStorage(async (storage) => (await import('./rollups.js')).rollUp(storage, options)),
    );
  program
    .command('log-clock')
    .description('check the clock that dates each log; needs the database')
    .option('--repair', "set it back to the database's time; is logged")
    .action((options: { repair?: boolean }) =>
      withStorage(async (storage) => (await import('./log-clock.js')).logClock(storage, options)),
    );
}
