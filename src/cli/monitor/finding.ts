/** docs/monitor.md explains each kind. */
export type FindingKind = 'fork' | 'rollback' | 'vanished' | 'signature' | 'bad-log' | 'unsigned' | 'unreachable';

export interface MonitoredAccount {
  id: string;
  name: string;
}

export interface MonitorFinding {
  kind: FindingKind;
  /** It is absent if the finding is about the whole server. */
  account?: MonitoredAccount;
  message: string;
  /** What the check of the rows reported. */
  details?: string[];
  /** The checkpoint that the monitor keeps. `verify --checkpoint` finds notes in fields of this name. */
  trusted?: { note: string };
  /** The checkpoint that the server sent, exactly as it was sent. */
  offered?: { note: string };
}

export function headlineOf({ kind, account, message }: MonitorFinding): string {
  return `${kind}${account ? ` in account ${JSON.stringify(account.name)} (${account.id})` : ''}: ${message}.`;
}
