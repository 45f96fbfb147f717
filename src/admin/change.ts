import type { Settings } from '../config/settings.js';
import type { Sql } from '../database/database.js';
import { type Caller, forbidden, may } from '../directory/caller.js';
import { PERMISSIONS } from '../directory/role.js';
import { ApiError } from '../graphql/errors.js';
import type { FieldChangeInput } from '../recording/input.js';
import type { RecordingContext } from '../recording/resolver.js';
import type { ServiceLog } from '../recording/service-log.js';

export interface AdminContext extends RecordingContext {
  /** Clears the caches that the features have declared. */
  forgetCaches: () => void;
  /** Runs each feature's `onAccountClosed`, and returns their logs. */
  closeInFeatures: (sql: Sql, accountId: number) => Promise<ServiceLog[]>;
  settings: Pick<Settings, 'publicUrl'>;
}

export interface Change<Result> {
  result: Result;
  /** For example `api_key.create`. The part before the dot is the resource type. */
  action: string;
  resourceId: string;
  changes: FieldChangeInput[];
  /** Facts to find the log by, because no filter sees its changes. */
  metadata?: Record<string, string>;
  /** Set if the log belongs to a different account from the one that was locked. */
  accountId?: number;
}

export function changeLog(change: Omit<Change<unknown>, 'result'>): ServiceLog {
  const { action, resourceId, changes, metadata, accountId } = change;
  const resourceType = action.split('.')[0];
  return {
    action,
    resourceType,
    resourceId,
    changes,
    ...(metadata && { metadata }),
    ...(accountId ? { accountId } : {}),
  };
}

/** Makes an administrative change to an account, and commits its INTERNAL_AUDIT log with it. */
export async function administer<Result>(
  context: AdminContext,
  accountId: number,
  work: (sql: Sql) => Promise<Change<Result> & { furtherLogs?: ServiceLog[] }>,
): Promise<Result> {
  const { caller, origin, recorder } = context;
  const result = await recorder.change(accountId, async (sql) => {
    const change = await work(sql);
    return { result: change.result, log: [{ caller, origin, ...changeLog(change) }, ...(change.furtherLogs ?? [])] };
  });
  context.forgetCaches();
  context.loaders.forget();
  return result;
}

/** Lists the fields that differ. `before` is undefined for a creation, and `after` is undefined for a deletion. */
export function changesBetween<Row extends object>(
  before: Row | undefined,
  after: Row | undefined,
  fields: readonly (keyof Row & string)[],
): FieldChangeInput[] {
  return fields
    .map((field) => ({ field, oldValue: before?.[field] ?? null, newValue: after?.[field] ?? null }))
    .filter(({ oldValue, newValue }) => JSON.stringify(oldValue) !== JSON.stringify(newValue));
}

/**
 * Throws unless the caller has every built-in permission that it wants to grant. An application's own permissions have
 * no effect in auditgraph, so anyone may grant those.
 */
export function demandGrantable(caller: Caller, permissions: readonly string[]): void {
  const lacking = PERMISSIONS.filter((it) => permissions.includes(it) && !may(caller, it));
  if (lacking.length > 0) throw forbidden(`The caller cannot grant ${lacking.join(', ')}, which it does not have.`);
}

export function notFound(field: string, what: string): ApiError {
  return new ApiError('NOT_FOUND', `${field}: there is no ${what}`);
}
