import { type Command, InvalidArgumentError, Option } from 'commander';
import type { MonitorOptions } from './monitor/run.js';
import { another } from './options.js';

const UNIT_MS: Record<string, number> = { s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 };
// Node's timers fire at once when they are set to much more than this.
const MAX_MS = 24 * 86_400_000;

function duration(value: string): number {
  const [, amount, unit = ''] = /^(\d+(?:\.\d+)?)([smhd])$/.exec(value) ?? [];
  const milliseconds = Math.ceil(Number(amount) * (UNIT_MS[unit] ?? NaN));
  if (milliseconds > 0 && milliseconds <= MAX_MS) return milliseconds;
  throw new InvalidArgumentError('It must be a duration such as 30s, 5m, 2h or 1d, above 0 and at most 24d.');
}

const durationOption = (name: string, description: string, standard: string): Option =>
  new Option(`${name} <duration>`, description).argParser(duration).default(duration(standard), standard);

export function addMonitorCommand(program: Command): void {
  program
    .command('monitor')
    .description("keep each account's checkpoint, and check again and again that its log only grows")
    .requiredOption('--verifier-key <key>', 'the key to believe; can be repeated', another)
    .requiredOption('--state <directory>', 'where the checkpoints and findings are kept')
    .option('--once', 'do one round and exit, with 1 for a finding and 3 if the server could not be read')
    .addOption(durationOption('--interval', 'the pause between rounds', '5m').conflicts('once'))
    .addOption(durationOption('--grace', 'how long rounds may stay incomplete before that is a finding', '1h'))
    .addOption(durationOption('--timeout', 'how long one round may take', '1h'))
    .addOption(new Option('--webhook <url>', 'post findings here, and keep running').env('AUDITGRAPH_MONITOR_WEBHOOK'))
    .option('--no-payloads', 'do not read payloads, only check that none is missing')
    .action(async (options: MonitorOptions) => (await import('./monitor/run.js')).monitor(options));
}
