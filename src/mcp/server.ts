import { createMcpHandler, type McpHttpHandler, McpServer } from '@modelcontextprotocol/server';
import { VERSION } from '../config/version.js';
import type { Services } from '../execution/services.js';
import { UNTRUSTED } from './answers.js';
import { type Run, toolsFor } from './tools.js';

const INSTRUCTIONS =
  'auditgraph is an audit log of application events (AUDIT), HTTP requests (REQUEST) and AI calls (AI). ' +
  'Use log_statistics for totals, costs and rankings, search_logs for single logs, and get_log for what happened around one. ' +
  `Reads are recorded in the log. ${UNTRUSTED}`;

const READ_ONLY = { readOnlyHint: true, destructiveHint: false, idempotentHint: true, openWorldHint: false };

/** The handler builds a server for each request, whose tools run their queries with that request's credential. */
export function createHandler({ schema, logger }: Services): McpHttpHandler {
  const tools = toolsFor(schema);
  return createMcpHandler(
    ({ authInfo }) => {
      const options = { instructions: INSTRUCTIONS, capabilities: { tools: { listChanged: false } } };
      const server = new McpServer({ name: 'auditgraph', version: VERSION }, options);
      for (const { name, call, ...described } of tools) {
        server.registerTool(name, { ...described, annotations: READ_ONLY }, (input) =>
          call(input, authInfo?.extra?.run as Run),
        );
      }
      return server;
    },
    // The tools never change, so there is nothing to subscribe to.
    { maxSubscriptions: 0, onerror: ({ name }) => logger.debug({ name }, 'An MCP request was refused') },
  );
}
