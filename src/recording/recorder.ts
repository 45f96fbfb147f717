import { EventEmitter } from 'node:events';
import { setImmediate } from 'node:timers/promises';
import { type Database, onlyRow, type Sql } from '../database/database.js';
import { DatabaseUnavailable, DISK_FULL, sqlState } from '../database/failure.js';
import type { Account } from '../directory/account.js';
import { type Accounts, demandOpen } from '../directory/accounts.js';
import { type Caller, demand, type Origin } from '../directory/caller.js';
import { ApiError, throwRetryable } from '../graphql/errors.js';
import type { Maybe } from '../graphql/fields.js';
import type { Read } from '../logs/context.js';
import { InvalidValue } from '../values/invalid.js';
import { accessLog } from './access-log.js';
import { append, type Appended, type AppendTime, BEGIN_APPEND, type Call, type Head, lockHeads } from './append.js';
import { type Checked, checkLog } from './check.js';
import { type Draft, draftOf, type DraftOptions } from './draft.js';
import { GroupCommit } from './group-commit.js';
import { type ImportHints, splitImportHints } from './import-hints.js';
import type { ModelRate } from './model-rate.js';
import { KnownRoles } from './named-roles.js';
import { accountRefsIn, namesAccount, passes, storeByOwner } from './owners.js';
import { Rates } from './pricing.js';
import type { RecordResult } from './results.js';
import { type Audited, refusalLog, serviceDraft, type ServiceLog } from './service-log.js';
import { draftStore } from './store-drafts.js';
import { type NamedTenants, openTenantsOf, type ParentTarget, Tenants } from './tenants.js';

/** An account, and a caller that is allowed to record into it. Only `Recorder.target` creates one. */
export type RecordingTarget = ParentTarget;

export interface RecordingOptions {
  /** Whether the records come from POST /ingest. They may then carry ImportHints. Default: false. */
  imported?: boolean;
  /** Whether a record that is past a size limit is shortened, instead of being rejected. Default: false. */
  shorten?: boolean;
}

// How long one call may process its records before it yields to other requests.
const TIME_SLICE_MS = 2;

function serviceCall(log: ServiceLog): Call {
  const draft = serviceDraft(log);
  return { accountId: draft.accountId, drafts: [draft], dailyBytesLimit: null };
}

function checkInput(
  input: unknown,
  { imported, shorten }: RecordingOptions,
): { checked: Checked; hints?: ImportHints } {
  const { record, hints } = imported ? splitImportHints(input) : { record: input, hints: undefined };
  const checked = checkLog(record, { shorten });
  if (checked.log.kind === 'LOG_ACCESS') throw new InvalidValue('kind: only this service writes LOG_ACCESS logs');
  return { checked, hints };
}

/** The single entry point for writing: every log, from senders and from the service itself, is stored through it. */
export class Recorder extends EventEmitter<{ results: [readonly RecordResult[]] }> {
  readonly tenants: Tenants;
  private readonly commits: GroupCommit;
  private readonly rates: Rates;
  private readonly roles: KnownRoles;
  /** When an append last failed for lack of disk space, unless one has succeeded since. */
  diskFullAt: number | undefined;
  /** Whether search text may be left to SQL. Instances of earlier releases cannot find a log without it. */
  omitsSearchText = (): boolean => false;

  constructor(
    private readonly database: Database,
    private readonly accounts: Accounts,
    maxTenants: number,
  ) {
    super();
    this.commits = new GroupCommit(database);
    this.rates = new Rates(database, accounts);
    this.roles = new KnownRoles(database);
    this.tenants = new Tenants(database, (accountId, work) => this.change(accountId, work), maxTenants);
  }

  /** Checks that the caller may record into the account that `field` names, by default its own. */
  async target(caller: Caller, origin: Origin, field: string, accountId: Maybe<string>): Promise<RecordingTarget> {
    demand(caller, 'Recording logs', 'logs:write');
    const account = await this.accounts.target(caller, field, accountId).catch(throwRetryable);
    return { caller, origin, account: demandOpen(field, account) };
  }

  /** Checks, masks, prices and stores records in the shape of `LogInput`. Resolves after the commit. */
  async record(
    target: RecordingTarget,
    inputs: readonly unknown[],
    options?: RecordingOptions,
  ): Promise<RecordResult[]> {
    return (await this.prepare(target, inputs, options))();
  }

  /**
   * Does the first half of `record`, and returns a function that stores the records. That function can be called again
   * after RATE_LIMITED. A stream can therefore prepare one batch while the previous one commits, and still keep their
   * order.
   */
  async prepare(
    target: RecordingTarget,
    inputs: readonly unknown[],
    options: RecordingOptions = {},
  ): Promise<() => Promise<RecordResult[]>> {
    const { account } = target;
    const tenants = await this.tenantsOf(target, inputs, options);
    const steps = await this.draftAll(target, inputs, options, tenants);
    const drafts = steps.filter((step) => 'entry' in step);
    await this.roles.keepOnlyNew(drafts.flatMap((draft) => draft.profile ?? [])).catch(throwRetryable);
    const storeFor = ({ id, dailyBytesLimit }: Account, own: Draft[]): (() => Promise<RecordResult[]>) =>
      draftStore(
        own,
        (some) => this.commit({ accountId: id, drafts: some, dailyBytesLimit }),
        options.imported ?? false,
      );
    const owners = [account, ...openTenantsOf(tenants)].map((owner) => [owner.id, owner] as const);
    const store = tenants.size === 0 ? storeFor(account, drafts) : storeByOwner(drafts, new Map(owners), storeFor);
    return async () => {
      const stored = await store();
      let position = 0;
      const results = steps.map((step) => ('entry' in step ? (stored[position++] as RecordResult) : step));
      this.emit('results', results);
      return results;
    };
  }

  /** Stores one of the service's own logs. These are kept even where an account has storage switched off. */
  async audit(log: ServiceLog): Promise<void> {
    await this.commit(serviceCall(log));
  }

  /** Stores the LOG_ACCESS log of an operation. The data that was read may be sent only after this has resolved. */
  async auditReads(caller: Caller, origin: Origin, action: string, reads: readonly Read[]): Promise<void> {
    if (reads.length > 0 && caller.account.auditReads) await this.audit(accessLog(caller, origin, action, reads));
  }

  /**
   * Runs `work` and appends its log in one transaction, so that neither happens without the other. The head of
   * `accountId` is locked first, as in an append, which also serialises the changes to one account. `work` must use
   * only the connection that it is given.
   */
  change<Result>(accountId: number, work: (sql: Sql) => Promise<Audited<Result>>): Promise<Result> {
    const { statements } = this.database;
    return this.database.transaction(
      async (sql) => {
        const { result, log } = await work(sql);
        if (!log) return result;
        const calls = [log].flat().map((it) => serviceCall({ accountId, ...it }));
        const heads: Head[] = [];
        const ids = [...new Set(calls.map((call) => call.accountId))];
        // Citus can lock the rows of only one account in a statement.
        for (const some of statements.distributed || ids.length === 0 ? ids.map((id) => [id]) : [ids]) {
          heads.push(...(await sql.rows<Head>({ text: lockHeads(statements, some) })));
        }
        await append(sql, heads, await onlyRow<AppendTime>(sql, { text: BEGIN_APPEND }), calls);
        return result;
      },
      lockHeads(statements, [accountId]),
      { accountId },
    );
  }

  /** Clears the caches, so that a change to rates or roles through this instance takes effect immediately. */
  forget(): void {
    this.rates.forget();
    this.roles.forget();
  }

  private async commit(call: Call): Promise<Appended[]> {
    try {
      const appended = await this.commits.submit(call);
      if (this.diskFullAt !== undefined && appended.some((it) => it.status === 'STORED')) this.diskFullAt = undefined;
      return appended;
    } catch (error) {
      if (error instanceof DatabaseUnavailable && sqlState(error.cause) === DISK_FULL)
        this.diskFullAt = performance.now();
      return throwRetryable(error);
    }
  }

  /** Finds the tenants that the records name. A missing one is created only for a record that is valid. */
  private async tenantsOf(
    target: RecordingTarget,
    inputs: readonly unknown[],
    options: RecordingOptions,
  ): Promise<NamedTenants> {
    const refs = accountRefsIn(inputs);
    if (refs.length === 0) return new Map();
    const isValid = ({ input }: { input: unknown }): boolean => passes(() => checkInput(input, options));
    return this.tenants.resolve(target, 'account', refs, isValid).catch(throwRetryable);
  }

  /** Returns a draft for each record that is to be stored, and the result of every other one. */
  private async draftAll(
    target: RecordingTarget,
    inputs: readonly unknown[],
    options: RecordingOptions,
    tenants: NamedTenants,
  ): Promise<(Draft | RecordResult)[]> {
    const { caller, origin } = target;
    const steps: (Draft | RecordResult)[] = [];
    let refusal: string | undefined;
    let rates: Map<number, ModelRate[]> | undefined;
    let sliceEnds = performance.now() + TIME_SLICE_MS;
    for (const input of inputs) {
      if (performance.now() > sliceEnds) sliceEnds = await setImmediate().then(() => performance.now() + TIME_SLICE_MS);
      try {
        // A discarded record is not checked, unless that is needed to know its account.
        const given = target.account.storageEnabled || namesAccount(input) ? checkInput(input, options) : undefined;
        const ref = given?.checked.log.account;
        const account = ref ? (tenants.get(ref.externalId) as Account | ApiError) : target.account;
        if (account instanceof ApiError) throw account;
        if (!given || !account.storageEnabled) {
          steps.push({ status: 'DISCARDED' });
          continue;
        }
        const { checked, hints } = given;
        const { log } = checked;
        const acting = log.actorAccountId
          ? await this.accounts.target(caller, 'actorAccountId', log.actorAccountId).catch(throwRetryable)
          : account;
        if (log.ai)
          rates ??= await this.rates.withTenants(target.account.id, openTenantsOf(tenants)).catch(throwRetryable);
        const draftOptions: DraftOptions = {
          omitsSearchText: this.omitsSearchText(),
          accountId: account.id,
          actorAccountId: acting.id,
          keyId: caller.keyId,
          masking: account,
          importIdKey: account.importIdKey,
          actorSource: 'sender',
          rates: rates?.get(account.id),
        };
        steps.push(draftOf(checked, draftOptions, hints));
      } catch (error) {
        if (!(error instanceof InvalidValue || error instanceof ApiError)) throw error;
        if (error instanceof ApiError && error.code === 'FORBIDDEN') refusal ??= error.message;
        steps.push({ status: 'REJECTED', message: error.message });
      }
    }
    if (refusal) await this.audit(refusalLog(caller, origin, 'recordLogs', refusal));
    return steps;
  }
}
