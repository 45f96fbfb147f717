import { createContext, use } from 'react';
import type { AccountNameFragment, LogKind, ViewerQuery } from '../generated/operations.js';
import type { Api } from './client.js';

/** The permissions that auditgraph itself checks, with their labels. */
export const PERMISSIONS = {
  'logs:write': 'Record logs',
  'logs:read': 'Read audit logs',
  'request_logs:read': 'Read request logs',
  'usage:read': 'Read AI logs',
  'payloads:read': 'Read payloads',
  'log_changes:read': 'Read the changes in logs, without other payloads',
  'tenants:provision': 'Create a tenant by naming it in a log or a session',
  'logs:export': 'Export logs',
  'sessions:create': 'Create sessions',
  'internal_audit:read': 'Read the internal audit',
  'settings:manage': 'Manage settings, rates and holds',
  'log_streams:manage': 'Manage destinations',
  'log_alerts:manage': 'Manage alert rules, and see their alerts',
  'actors:erase': 'Request and cancel the erasure of a person',
  'access:manage': 'Manage accounts, roles and keys',
  'subaccounts:access': 'Use these permissions in sub-accounts',
};
export type Permission = keyof typeof PERMISSIONS;

const READ_PERMISSIONS: Record<LogKind, Permission> = {
  AUDIT: 'logs:read',
  REQUEST: 'request_logs:read',
  AI: 'usage:read',
  INTERNAL_AUDIT: 'internal_audit:read',
  LOG_ACCESS: 'internal_audit:read',
};

/**
 * The signed-in key and its permissions. Pages check these before sending a request, because a denied request is
 * recorded in the internal audit.
 */
export class Session {
  constructor(
    readonly api: Api,
    readonly viewer: ViewerQuery['viewer'],
  ) {}

  hasPermission(permission: Permission): boolean {
    return this.viewer.permissions.includes(permission);
  }

  readableKinds(...kinds: LogKind[]): LogKind[] {
    return kinds.filter((kind) => this.hasPermission(READ_PERMISSIONS[kind]));
  }

  /**
   * The readable kinds among those that applications send. Reading any of them also allows listing accounts and actors.
   */
  get applicationKinds(): LogKind[] {
    return this.readableKinds('AUDIT', 'REQUEST', 'AI');
  }
}

export const SessionContext = createContext<Session | undefined>(undefined);
export const useSession = (): Session => use(SessionContext) as Session;

/** The first 1,000 accounts in the viewer's scope, always including the viewer's own. */
export const AccountsContext = createContext<{ accounts: AccountNameFragment[]; reload: () => void }>({
  accounts: [],
  reload: () => {},
});
