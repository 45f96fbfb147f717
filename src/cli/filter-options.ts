// The options with which `logs` and `stats` choose their logs.
import { type Command, InvalidArgumentError } from 'commander';
import { messageOf } from '../values/invalid.js';
import { isObject } from '../values/json.js';
import { parseTimeBound } from '../values/time.js';
import { accountIdFor } from './account-option.js';
import { CommandFailure, jsonOption } from './failure.js';
import type { LogFilter } from './generated/operations.js';
import { another, severalOf } from './options.js';
import type { Remote } from './remote.js';

export interface FilterOptions {
  filter?: string;
  since?: string;
  until?: string;
  search?: string;
  account?: string[];
  actor?: string[];
  status?: string[];
  metadata?: Record<string, unknown>;
  /** The options of LISTS. */
  [option: string]: unknown;
}

const KINDS = ['AUDIT', 'REQUEST', 'AI', 'INTERNAL_AUDIT', 'LOG_ACCESS'];
const OUTCOMES = ['SUCCESS', 'FAILURE', 'DENIED'];
const UNIT_SECONDS: Record<string, number> = { s: 1, m: 60, h: 3600, d: 86_400, w: 604_800 };

/** The options that fill one list of the filter with their values. */
const LISTS = {
  kind: 'kinds',
  outcome: 'outcomes',
  action: 'actions',
  actor: 'actorExternalIds',
  handle: 'actorHandles',
  resource: 'resourceIds',
  resourceType: 'resourceTypes',
  ip: 'ipAddresses',
  route: 'routes',
  model: 'models',
} as const satisfies Record<string, keyof LogFilter>;

function time(value: string): string {
  const [, amount, unit = ''] = /^(\d{1,5}(?:\.\d+)?)([smhdw])$/.exec(value) ?? [];
  if (amount) return new Date(Date.now() - Number(amount) * (UNIT_SECONDS[unit] ?? 0) * 1000).toISOString();
  try {
    if (/^\d{4}-/.test(value)) return parseTimeBound(value);
  } catch (error) {
    throw new InvalidArgumentError(`${messageOf(error)}.`);
  }
  throw new InvalidArgumentError(
    'It must be an age such as 90s, 15m, 2h, 7d or 4w, or a date or time such as 2026-01-31.',
  );
}

function statuses(value: string, earlier: string[] = []): string[] {
  const given = value.toLowerCase().split(',');
  if (given.every((it) => /^[1-5](\d\d|xx)$/.test(it))) return [...earlier, ...given];
  throw new InvalidArgumentError('It must be an HTTP status such as 404, or a class such as 5xx.');
}

function metadataEntry(value: string, earlier: Record<string, unknown> = {}): Record<string, unknown> {
  const [, key, operator, text = ''] = /^(.+?)(:?=)(.*)$/s.exec(value) ?? [];
  if (key === undefined) throw new InvalidArgumentError('It must be key=text, or key:=JSON for a number or a boolean.');
  return { ...earlier, [key]: operator === '=' ? text : jsonOption('--metadata', text) };
}

export function addFilterOptions(command: Command): Command {
  return command
    .optionsGroup('Which logs (repeat an option to match any of its values):')
    .option('--since <time>', 'an age such as 2h or 7d, or a date or time', time)
    .option('--until <time>', 'the same for the end, which is included', time)
    .option('-s, --search <words>', 'words that the log has')
    .option('-k, --kind <kind>', KINDS.join(', ').toLowerCase(), severalOf(KINDS))
    .option('-o, --outcome <outcome>', OUTCOMES.join(', ').toLowerCase(), severalOf(OUTCOMES))
    .option('-a, --action <action>', "an action, or a prefix such as 'user.*'", another)
    .option('-u, --actor <id>', "the actor's external ID", another)
    .option('--handle <handle>', "the actor's e-mail address or other handle", another)
    .option('-r, --resource <id>', "the resource's ID", another)
    .option('--resource-type <type>', "the resource's type", another)
    .option('--ip <address>', 'an IP address or a CIDR range', another)
    .option('--route <route>', 'a route template', another)
    .option('--status <status>', 'an HTTP status, or a class such as 5xx', statuses)
    .option('--model <model>', 'an AI model', another)
    .option(
      '-m, --metadata <key=value>',
      'text in the metadata, or key:=JSON; a log must have all of them',
      metadataEntry,
    )
    .option('--account <account>', "an account's name, external ID or ID", another)
    .option('--filter <json>', 'a LogFilter, for any other field; the options above replace its fields')
    .optionsGroup('Options:');
}

/** The server checks the filter, and names the field that is wrong. */
export async function filterOf(options: FilterOptions, remote: Remote): Promise<LogFilter> {
  const { since, until, search, metadata, status, account } = options;
  const filter = jsonOption('--filter', options.filter) ?? {};
  if (!isObject(filter)) throw new CommandFailure('--filter must be a JSON object.', 2);
  const fields = {
    ...Object.fromEntries(Object.entries(LISTS).map(([option, field]) => [field, options[option]])),
    ...{ from: since, to: until, search, metadata },
    statusCodes: status?.filter((it) => !it.endsWith('xx')).map(Number),
    statusCodeClasses: status?.filter((it) => it.endsWith('xx')).map((it) => parseInt(it)),
    accountIds: account && (await Promise.all(account.map((it) => accountIdFor(remote, it)))),
  };
  return { ...filter, ...Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined)) };
}
