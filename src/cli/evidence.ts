import { type Command, Option } from 'commander';
import type { ExportOptions } from './export.js';
import { another } from './options.js';
import type { PurgeOptions } from './purge.js';
import type { VerifyOptions } from './verify.js';

// Each command's module is loaded when it runs, so that the other commands start quickly.

const EXPORT_FORMATS = ['csv', 'json', 'ndjson', 'ocsf'];

export function addEvidenceCommands(program: Command): void {
  program
    .command('export')
    .description('write logs to a file, with a signed manifest beside it')
    .addOption(new Option('--format <format>', "default: the file's extension, else ndjson").choices(EXPORT_FORMATS))
    .requiredOption('-o, --output <file>', 'the file to write, or - for standard output')
    .option('--filter <json>', 'a LogFilter, such as {"from": "2026-04-01", "outcomes": ["DENIED"]}')
    .option('--payloads', 'include the payloads; needs payloads:read')
    .option('--reference <text>', 'the ticket or case, for the manifest and the log')
    .option('--manifest <file>', 'where the manifest goes (default: FILE.manifest.json)')
    .action(async (options: ExportOptions) => (await import('./export.js')).exportLogs(options));

  program
    .command('verify')
    .description(
      "check the server's logs against their hashes and signatures, an exported file against its manifest, or a receipt",
    )
    .argument('[file]', 'an export, an archive or a receipt, checked without a server; needs --verifier-key')
    .option(
      '--verifier-key <key>',
      "the key to believe; can be repeated (default without a file: the server's)",
      another,
    )
    .option('--manifest <file>', "the file's manifest (default: FILE.manifest.json)")
    .option(
      '--account <account>',
      "only this account, by its name, external ID or ID; can be repeated (default: all in the key's scope)",
      another,
    )
    .option('--checkpoint <file>', 'also prove that the log extends these saved checkpoints; can be repeated', another)
    .option('--save-checkpoint <file>', 'if all is well, save the checkpoints that were verified')
    .option('--no-payloads', 'do not read payloads, only check that none is missing')
    .action(async (file: string | undefined, options: VerifyOptions) =>
      (await import('./verify.js')).verify(file, options),
    );

  program
    .command('purge')
    .description('run retention now, as the server does on its schedule; needs the database')
    .option('--dry-run', 'show what would be removed, and remove nothing')
    .option('--at <time>', 'with --dry-run: as of this date or time')
    .option('--account <account>', 'only this account, by its name, external ID or ID')
    .option('--confirm-pause', 'first confirm that the long time since the last purge has really passed; is logged')
    .action(async (options: PurgeOptions) => (await import('./purge.js')).purge(options));

  program
    .command('signing-key')
    .description("print the verifier key, which checks the log's signatures; needs the database")
    .option('--replace', "sign with this machine's key from now on, after a lost key or a restored backup; is logged")
    .action(async (options: { replace?: boolean }) => (await import('./signing-key.js')).signingKey(options));
}
