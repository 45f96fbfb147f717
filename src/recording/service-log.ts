import { LIMITS } from '../config/limits.js';
import type { Caller, Origin } from '../directory/caller.js';
import { storableText } from '../values/json.js';
import { checkLog } from './check.js';
import { type Draft, draftOf } from './draft.js';
import type { LogInput } from './input.js';

/** A log that this service writes about itself. The kind is INTERNAL_AUDIT unless given. */
export interface ServiceLog extends Omit<LogInput, 'account'> {
  /** The owning account. Default: the caller's account. */
  accountId?: number;
  /** Who performed the action. Without a caller, the log is a system event and needs `accountId`. */
  caller?: Caller;
  origin?: Origin;
}

/** The result of a change, and the log that is committed with it. */
export interface Audited<Result> {
  result: Result;
  /** Omitted if the change had nothing to do. If there are several logs, `work` must lock their accounts' heads. */
  log?: ServiceLog | ServiceLog[];
}

// An account's own masking does not apply, or an admin could use it to hide what they change next.
const BUILT_IN_MASKING = { maskedKeys: [], redactPatterns: [], formerMasking: [] };

/**
 * Truncates text from a request, so that it can never make the request's log invalid. One UTF-16 code unit takes at
 * most three bytes in UTF-8.
 */
const truncate = (text: string | undefined): string | undefined =>
  text && storableText(text.slice(0, LIMITS.longStringBytes / 3));

export function serviceDraft({ accountId, caller, origin, ...input }: ServiceLog): Draft {
  const owner = accountId ?? caller?.account.id;
  if (owner === undefined) throw new TypeError('A service log needs an account or a caller');
  const checked = checkLog({
    kind: 'INTERNAL_AUDIT',
    event: 'admin',
    systemEvent: !caller && !origin,
    actor: caller?.actor,
    tokenId: caller?.keyId,
    requestId: origin?.requestId,
    ipAddress: origin?.ipAddress?.slice(0, 255),
    userAgent: truncate(origin?.userAgent),
    http: origin?.path ? { method: origin.method, path: truncate(origin.path) } : undefined,
    authorization: caller && { decision: 'PERMIT' },
    ...input,
  });
  const actorAccountId = caller?.account.id ?? owner;
  const actorSource = caller?.isSession && !caller.isPerson ? 'session' : 'service';
  return draftOf(checked, { accountId: owner, actorAccountId, keyId: null, masking: BUILT_IN_MASKING, actorSource });
}

/** The log of something that the caller was not allowed to do. */
export function refusalLog(caller: Caller, origin: Origin, attempted: string, reason: string): ServiceLog {
  return {
    caller,
    origin,
    event: 'security',
    action: 'security.access_denied',
    resourceType: 'operation',
    resourceId: attempted.slice(0, 255),
    outcomeCode: 'FORBIDDEN',
    authorization: { decision: 'FORBID', reason: truncate(reason) },
  };
}
