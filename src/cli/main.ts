#!/usr/bin/env node
import { setFlagsFromString } from 'node:v8';
import { Command, CommanderError } from 'commander';
import { SetupError } from '../config/environment.js';
import { printable } from '../values/terminal.js';
import { VERSION } from '../config/version.js';
import { addDirectoryCommands } from './directory.js';
import { addEvidenceCommands } from './evidence.js';
import { CommandFailure } from './failure.js';
import { addImportCommand } from './import.js';
import { addLogsCommand } from './logs.js';
import { addMonitorCommand } from './monitor.js';
import { addServerCommands } from './serve.js';
import { addStatsCommand } from './stats.js';
import { addTailCommand } from './tail.js';

// Batches of logs outlive the young generation. Left alone, V8 lets several times the live heap pile up before it
// collects them, and a long import or export would take far more memory than a short one.
setFlagsFromString('--heap-growing-percent=50');

const program = new Command('auditgraph')
  .description('An audit and observability log on PostgreSQL, served over GraphQL.')
  .version(VERSION)
  .showHelpAfterError('Add --help to see the options.')
  .exitOverride();
const COMMANDS = [
  addServerCommands,
  addImportCommand,
  addLogsCommand,
  addStatsCommand,
  addTailCommand,
  addDirectoryCommands,
  addEvidenceCommands,
  addMonitorCommand,
];
for (const add of COMMANDS) add(program);

// A reader such as `head` may leave early. That is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
  process.exit();
});

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
  else if (error instanceof CommandFailure || error instanceof SetupError) {
    console.error(`auditgraph: ${error instanceof SetupError ? error.message : printable(error.message)}`);
    process.exitCode = error instanceof CommandFailure ? error.exitCode : 2;
  } else throw error;
}
