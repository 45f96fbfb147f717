import { createContext, use } from 'react';
import type { AccountNameFragment, LogKind, ViewerQuery } from '../generated/operations.js';
import type { Api } from './client.js';

/** The permissions that mean something to this service. */
export const PERMISSIONS = {
  'logs:write': 'Record logs',
  'logs:read': 'Read audit logs',
  'request_logs:read': 'Read request logs',
  'usage:read': 'Read AI logs',
  'payloads:read': 'Read payloads',
  'logs:export': 'Export logs',
  'sessions:create': 'Create sessions',
  'internal_audit:read': 'Read the internal audit',
  'settings:manage': 'Manage settings, rates and holds',
  'access:manage': 'Manage accounts, roles and keys',
  'subaccounts:access': 'Do the same in the accounts below',
};
export type Permission = keyof typeof PERMISSIONS;

const NEEDS: Record<LogKind, Permission> = {
  AUDIT: 'logs:read',
  REQUEST: 'request_logs:read',
  AI: 'usage:read',
  INTERNAL_AUDIT: 'internal_audit:read',
  LOG_ACCESS: 'internal_audit:read',
};

/** Asking for what the role lacks would leave a refusal in the internal audit, so every page asks this first. */
export class Session {
  constructor(
    readonly api: Api,
    readonly viewer: ViewerQuery['viewer'],
  ) {}

  may(permission: Permission): boolean {
    return this.viewer.permissions.includes(permission);
  }

  readable(...kinds: LogKind[]): LogKind[] {
    return kinds.filter((kind) => this.may(NEEDS[kind]));
  }

  /** The kinds that applications send. Reading any of them also shows accounts and actors. */
  get everydayKinds(): LogKind[] {
    return this.readable('AUDIT', 'REQUEST', 'AI');
  }
}

export const SessionContext = createContext<Session | undefined>(undefined);
export const useSession = (): Session => use(SessionContext) as Session;

/** The accounts in the viewer's scope: the first thousand, and always its own. */
export const AccountsContext = createContext<{ accounts: AccountNameFragment[]; reload: () => void }>({
  accounts: [],
  reload: () => {},
});
