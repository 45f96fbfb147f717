// What the server prints once it has started.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { ADMIN_KEY_FILE } from '../config/data-directory.js';
import { httpUrl, readSettings, type Settings } from '../config/settings.js';

const hasKeyFile = ({ dataDirectory }: Settings): boolean => existsSync(path.join(dataDirectory, ADMIN_KEY_FILE));

export function keyLine(settings: Settings, newKey: string | undefined): string {
  const file = path.join(settings.dataDirectory, ADMIN_KEY_FILE);
  if (newKey) return `${newKey}\n              Shown this once, and kept in ${file}`;
  if (hasKeyFile(settings)) return `in ${file}`;
  return settings.adminKey ? 'AUDITGRAPH_ADMIN_KEY, as it was at the first start' : 'lost? Run: auditgraph admin-key';
}

const shellWord = (text: string): string => (/^[\w./:@-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`);

/** Commands for a new terminal, which has neither this process's folder nor its variables. */
function suggestions(url: string, settings: Settings): string[] {
  const defaults = readSettings({});
  const variables = [
    url !== httpUrl(defaults.host, defaults.port) && `AUDITGRAPH_URL=${shellWord(url)}`,
    settings.dataDirectory !== defaults.dataDirectory && `AUDITGRAPH_DATA_DIR=${shellWord(settings.dataDirectory)}`,
  ].filter(Boolean);
  // Only if npm has started this process is npx sure to find the same program.
  const command = process.env.npm_command ? 'npx auditgraph' : `node ${shellWord(process.argv[1] ?? '')}`;
  return [
    `cd ${shellWord(process.cwd())}`,
    ...(variables.length > 0 ? [`export ${variables.join(' ')}`] : []),
    `echo '{"action": "user.login", "actor": {"externalId": "u1"}}' | ${command} import -`,
    `${command} logs --since 1h`,
  ];
}

export function banner(url: string, settings: Settings, newKey: string | undefined): string {
  return `
auditgraph is running at ${url}

  Console     ${url}/
  GraphiQL    ${url}/graphiql
  GraphQL     ${url}/graphql (HTTP and WebSocket)
  MCP         ${url}/mcp
  Admin key   ${keyLine(settings, newKey)}

Next, sign in to the console or GraphiQL with the key. Or, in another terminal${hasKeyFile(settings) ? '' : ' that has the key in AUDITGRAPH_KEY'}:

  ${suggestions(url, settings).join('\n  ')}

Ctrl-C stops it.
`;
}
