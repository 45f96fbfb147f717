import { type Command, Option } from 'commander';
import { FORMAT_NAMES } from '../formats/names.js';
import { DATE_ORDERS, DECIMAL_MARKS } from '../formats/options.js';
import type { ImportOptions } from './import-run.js';
import { another, positiveInteger } from './options.js';

export function addImportCommand(program: Command): void {
  program
    .command('import')
    .description('Record the logs in files, plain or gzipped. Importing a file again stores only what is new.')
    .argument('[files...]', 'the files; - or none for standard input')
    .addOption(new Option('--format <format>', 'default: detected').choices(FORMAT_NAMES))
    .option('--account <account>', "the name, external ID or ID of the account to record into; default: the key's own")
    .option(
      '--map <field=column>',
      'take a field from a column, as in ai.inputTokens=ContextTokens or, with a unit, durationMs=took:s; repeatable',
      another,
    )
    .option('--map-value <field:from=to>', 'say what a value means, as in outcome:Passed=SUCCESS; repeatable', another)
    .option('--mapping <file>', 'a JSON file that declares how to read a source of your own')
    .option('--no-known-sources', 'match keys by their names, even in records that look like those of a known source')
    .option('--force', 'store the records although their time, outcome or unit is in doubt')
    .option('--set <field=value>', 'give all records a value, as in kind=AI; repeatable', another)
    .option('--time-zone <zone>', 'the IANA zone of times that have none; default: UTC, with a warning')
    .addOption(new Option('--date-order <order>', 'how to read 03/04/2026').choices(DATE_ORDERS))
    .addOption(new Option('--decimal <mark>', 'the decimal mark').choices(DECIMAL_MARKS))
    .option('--delimiter <character>', 'what separates CSV cells; default: detected')
    .option('--encoding <name>', 'such as windows-1251; default: UTF-8, UTF-16 or Windows-1252, as detected')
    .option('--strict', 'read JSON records only as LogInput, and reject other field names and formats')
    .option('--source <name>', 'a name that identifies this file when it is imported again; default: its first record')
    .option('--no-deduplicate', 'store records without an eventId even if they were imported before')
    .option('--dry-run', 'show how the first records would be read; needs no server')
    .addOption(
      new Option('--limit <count>', 'how many records --dry-run shows; default: 10').argParser(positiveInteger),
    )
    .action(async (files: string[], options: ImportOptions) => {
      const { runImport } = await import('./import-run.js');
      await runImport(files.length > 0 ? files : ['-'], options);
    });
}
