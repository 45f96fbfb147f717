import { expect } from '@jest/globals';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { CreateRoleDocument } from '../../src/cli/generated/operations.js';
import { accountWith, checkpointOf, NO_JOBS, numberOf } from '../evidence/support.js';
import { atEnd, temporaryDirectory } from '../support/database.js';
import { command } from '../support/processes.js';
import { testServer } from '../support/server.js';

const SIGNING_KEY = Buffer.alloc(32, 'monitor').toString('base64');
const READING = ['logs:read', 'request_logs:read', 'usage:read', 'internal_audit:read', 'payloads:read', 'logs:export'];

/** A server with a tenant of 42 logs, and an auditor with a reading key whose monitor has passed its first round. */
export async function monitored() {
  const server = await testServer({ ...NO_JOBS, AUDITGRAPH_SIGNING_KEY: SIGNING_KEY, AUDITGRAPH_LOG_LEVEL: 'silent' });
  const tenant = await accountWith(server, 40);
  const input = { name: 'auditor', permissions: [...READING, 'subaccounts:access'] };
  await server.admin.query(CreateRoleDocument, { input });
  const { key } = await server.admin.withRole('auditor');
  const { verifierKey } = await checkpointOf(tenant);
  const state = path.join(temporaryDirectory(), 'state');
  const accountFile = path.join(state, 'accounts', `${numberOf(tenant)}.json`);

  const start = (url, ...args) =>
    command(['monitor', '--state', state, '--verifier-key', verifierKey, ...args], {
      AUDITGRAPH_URL: url,
      AUDITGRAPH_KEY: key,
    });
  const round = (url, ...args) => start(url, '--once', ...args).exited;
  const trusted = () => readFileSync(accountFile, 'utf8');
  const findings = () =>
    readdirSync(path.join(state, 'findings'))
      .sort()
      .map((name) => JSON.parse(readFileSync(path.join(state, 'findings', name), 'utf8')));

  async function passes(url, ...args) {
    const result = await round(url, ...args);
    expect(result).toMatchObject({ code: 0, stderr: '', stdout: expect.stringMatching(/^\S+ OK\./) });
    return result.stdout;
  }

  /** Expects a round to find this in the tenant and to leave its checkpoint alone. Returns the saved finding. */
  async function finds(kind, url, ...args) {
    const before = trusted();
    const { code, stdout } = await round(url, ...args);
    expect([code, stdout]).toEqual([1, expect.stringContaining(`FINDING ${kind} in account "Tenant"`)]);
    expect(trusted()).toBe(before);
    const finding = findings().findLast((it) => it.kind === kind && it.account.id === tenant.accountId);
    expect(finding.trusted.note).toBe(JSON.parse(before).note);
    return finding;
  }

  /** Starts an instance that has the signing key, and no memory of what was signed before. */
  const restart = (changes = {}) =>
    testServer({ ...server.environment, AUDITGRAPH_DATA_DIR: temporaryDirectory(), ...changes });

  await passes(server.url);
  return { server, tenant, state, accountFile, start, round, passes, finds, trusted, findings, restart };
}

/** An HTTP server on loopback. `answer(request, body)` returns `{status, body}`. */
export async function httpServer(answer) {
  const server = createServer(async (request, response) => {
    const { status = 200, body } = await answer(request, await text(request));
    response.writeHead(status).end(body);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  atEnd(() => (server.closeAllConnections(), server.close()));
  return `http://127.0.0.1:${server.address().port}`;
}

/** Passes requests on to a server, and lets `change(path, body)` see and replace each answer. */
export function relay(url, change) {
  return httpServer(async ({ method, url: target, headers: { authorization } }, body) => {
    const headers = { authorization, 'content-type': 'application/json' };
    const response = await fetch(url + target, { method, headers, body: body || undefined });
    return { status: response.status, body: change(target, await response.text()) };
  });
}
