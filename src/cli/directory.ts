// The commands for accounts and their keys.
import type { Command } from 'commander';
import { printable } from '../values/terminal.js';
import { accountIdFor, listAccounts } from './account-option.js';
import { CommandFailure } from './failure.js';
import {
  AddAccountDocument,
  CreateApiKeyDocument,
  ListKeysDocument,
  RevokeApiKeyDocument,
  ViewerDocument,
} from './generated/operations.js';
import { formatOption, oneOf } from './options.js';
import { everyNode, Remote } from './remote.js';
import { columnsAt, type RowFormat, RowPrinter } from './rows.js';

const ACCOUNT_COLUMNS = columnsAt(['id', 'name', 'kind', 'externalId', 'parent.name', 'createdAt', 'closedAt']);
const KEY_COLUMNS = columnsAt(['id', 'name', 'role.name', 'redactedKey', 'createdAt', 'expiresAt', 'revokedAt']);
const OWN_ACCOUNT = "by its name, external ID or ID (default: the key's own)";

async function printAccounts({ search, format }: { search?: string; format: RowFormat }): Promise<void> {
  await new RowPrinter(format, ACCOUNT_COLUMNS).print(await listAccounts(new Remote(), { search }));
}

interface NewAccount {
  kind: 'TENANT' | 'PARTNER';
  externalId?: string;
  parent?: string;
  format: RowFormat;
}

async function createAccount(name: string, { kind, externalId, parent, format }: NewAccount): Promise<void> {
  const remote = new Remote();
  const input = { name, kind, externalId, parentId: await accountIdFor(remote, parent, '--parent') };
  const { account } = (await remote.graphql(AddAccountDocument, { input })).createAccount;
  await new RowPrinter(format, ACCOUNT_COLUMNS).print([account]);
}

async function printKeys({ account, format }: { account?: string; format: RowFormat }): Promise<void> {
  const remote = new Remote();
  const accountId =
    (await accountIdFor(remote, account)) ?? (await remote.graphql(ViewerDocument, {})).viewer.account.id;
  const keys = await everyNode(async (after) => {
    const { node } = await remote.graphql(ListKeysDocument, { accountId, after });
    if (node?.__typename !== 'Account')
      throw new CommandFailure(`--account: ${accountId} is not in the key's scope.`, 2);
    return node.apiKeys;
  });
  await new RowPrinter(format, KEY_COLUMNS).print(keys);
}

async function createKey(name: string, options: { role: string; account?: string; expires?: string }): Promise<void> {
  const remote = new Remote();
  const { role, account, expires: expiresAt } = options;
  const input = { name, role, expiresAt, accountId: await accountIdFor(remote, account) };
  const { secret, apiKey } = (await remote.graphql(CreateApiKeyDocument, { input })).createApiKey;
  // Standard output has nothing else, so that a script can capture it.
  console.log(secret);
  console.error(`Created the key ${apiKey.id}. Its secret is shown only this once.`);
}

async function revokeKey(id: string): Promise<void> {
  await new Remote().graphql(RevokeApiKeyDocument, { id });
  console.log(printable(`Revoked the key ${id}.`));
}

export function addDirectoryCommands(program: Command): void {
  const accounts = program.command('accounts').description('list and create accounts');
  accounts
    .command('list', { isDefault: true })
    .description("list the accounts in the key's scope")
    .option('-s, --search <text>', 'only those whose name has this text')
    .addOption(formatOption())
    .action(printAccounts);
  accounts
    .command('create')
    .description('create an account; needs access:manage')
    .argument('<name>', 'its name')
    .option(
      '--kind <kind>',
      'tenant, or partner for one with tenants of its own',
      (it) => oneOf(['TENANT', 'PARTNER'], it),
      'TENANT',
    )
    .option('--external-id <id>', "your application's ID for it")
    .option('--parent <account>', `its parent, ${OWN_ACCOUNT}`)
    .addOption(formatOption())
    .action(createAccount);

  const keys = program.command('keys').description('list, create and revoke API keys; needs access:manage');
  keys
    .command('list', { isDefault: true })
    .description("list an account's keys")
    .option('--account <account>', `the account, ${OWN_ACCOUNT}`)
    .addOption(formatOption())
    .action(printKeys);
  keys
    .command('create')
    .description('create a key, and print its secret')
    .argument('<name>', 'what it is for')
    .requiredOption('--role <role>', 'admin, operator, viewer, writer, or a role of your own')
    .option('--account <account>', `its account, ${OWN_ACCOUNT}`)
    .option('--expires <time>', 'when it expires, such as 2030-01-31T00:00:00Z (default: never)')
    .action(createKey);
  keys.command('revoke').description('revoke a key').argument('<id>', "the key's ID").action(revokeKey);
}
