import { createHash, randomBytes } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import { firstRow, type Sql } from '../database/database.js';
import { accountIdOf } from '../directory/account.js';
import { type Caller, demand, forbidden, inScope, may, type Origin, scopeOf } from '../directory/caller.js';
import { ENCODINGS, type ExportFormat } from '../formats/export/encodings.js';
import { toExportedRecord } from '../formats/export/record.js';
import { ApiError, toApiError } from '../graphql/errors.js';
import type { LogFilter } from '../logs/filter-input.js';
import { kindsFor, type LogView, viewOf } from '../logs/view.js';
import { mayBePersonal, placeArguments } from '../recording/access-log.js';
import type { Recorder } from '../recording/recorder.js';
import type { ServiceLog } from '../recording/service-log.js';
import { cleanJson } from '../values/clean.js';
import { quote } from '../values/invalid.js';
import { now } from '../values/time.js';
import type { Checkpoints } from './checkpoints.js';
import { hasReached, type HeadSnapshot, pagesOf, purgedSince, snapshotHeads } from './export-pages.js';
import { type Manifest, type ManifestCheckpoint, signManifest } from './manifest.js';
import { catchRefusal, SigningRefusal } from './refusal.js';
import { ManifestRow } from './tables.js';

export interface EvidenceServices {
  reads: Sql;
  analytics: Sql;
  recorder: Recorder;
  checkpoints: Checkpoints;
}

/** The caller of an export, and a way to check its credential again while the export runs. */
export interface ExportReader {
  caller: Caller;
  origin: Origin;
  authenticate: () => Promise<Caller>;
}

export interface ExportRequest {
  format: ExportFormat;
  filter: LogFilter | undefined;
  /** The filter as it was sent. */
  givenFilter: unknown;
  payloads: boolean;
  reference: string | undefined;
}

// Every chunk stops this many bytes before a record's end, so that a file truncated between chunks does not parse.
const HELD_BACK_BYTES = 3;
// A filter cannot compare numbers, so an export of this many logs is marked, for alert rules to find.
const LARGE_EXPORT_LOGS = 10_000;

export function demandExport(caller: Caller, payloads: boolean): void {
  demand(caller, 'Exporting logs', 'logs:export');
  if (payloads) demand(caller, 'Exporting payloads', 'payloads:read');
}

/** Returns the caller with its current permissions. Throws if its credential is no longer valid or its scope shrank. */
export async function reauthenticate({ caller, authenticate }: ExportReader): Promise<Caller> {
  const current = await authenticate();
  if (may(caller, 'subaccounts:access') && !may(current, 'subaccounts:access')) {
    throw forbidden('The caller has lost the permission subaccounts:access.');
  }
  return current;
}

export async function manifestCheckpoint(
  checkpoints: Checkpoints,
  id: number,
  size?: number,
): Promise<ManifestCheckpoint> {
  const accountId = accountIdOf(id);
  // A refusal to sign must not stop the export, because an export is needed most when the log is damaged.
  const signed = await checkpoints.covering(id, size).catch(catchRefusal);
  if (signed instanceof SigningRefusal) return { accountId, refusal: signed.message };
  return { accountId, size: signed.size, rootHash: signed.root.toString('base64'), note: signed.note };
}

/** One export. It is logged before its first byte is sent, and its manifest is signed before its last byte is sent. */
export class Export {
  readonly id: string;
  private readonly startedAt = now();
  private readonly hash = createHash('sha256');
  private readonly owners = new Set<number>();
  private count = 0;
  private bytes = 0;
  private finished = false;

  private constructor(
    private readonly services: EvidenceServices,
    private readonly reader: ExportReader,
    private readonly request: ExportRequest,
    private readonly view: LogView,
    private readonly end: HeadSnapshot,
  ) {
    this.id = `${reader.caller.account.id}-${randomBytes(16).toString('hex')}`;
  }

  static async start(services: EvidenceServices, reader: ExportReader, request: ExportRequest): Promise<Export> {
    demandExport(reader.caller, request.payloads);
    const view = viewOf(reader.caller, await scopeOf(services.reads, reader.caller), request.filter);
    services.checkpoints.keyring.signer();
    const started = new Export(services, reader, request, view, await snapshotHeads(services.reads, view.scope));
    await services.recorder.audit(started.log('export.start'));
    return started;
  }

  /** Yields the content of the file. A consumer that stops early, for any reason, must call `fail`. */
  async *chunks(): AsyncGenerator<Buffer> {
    const { reads, analytics } = this.services;
    const { format, payloads } = this.request;
    const encoding = ENCODINGS[format];
    const source = analytics !== reads && (await hasReached(analytics, this.view.scope, this.end)) ? analytics : reads;

    let unsent = this.add(encoding.start(payloads));
    for await (const logs of pagesOf(source, this.view, this.end, payloads)) {
      const caller = await reauthenticate(this.reader);
      demandExport(caller, payloads);
      kindsFor(caller, this.view.kinds);
      const text = encoding.records(logs.map(toExportedRecord), { payloads, first: this.count === 0 });
      this.count += logs.length;
      for (const { row } of logs) this.owners.add(row.accountId);
      const bytes = this.add(text);
      yield Buffer.concat([unsent, bytes.subarray(0, -HELD_BACK_BYTES)]);
      unsent = Buffer.from(bytes.subarray(-HELD_BACK_BYTES));
    }
    const last = Buffer.concat([unsent, this.add(encoding.end)]);
    await this.finish();
    yield last;
  }

  async fail(error: unknown): Promise<void> {
    const { code, message } = toApiError(error);
    const log = this.log('export.fail', { count: this.count });
    await this.services.recorder.audit({ ...log, outcome: 'FAILURE', outcomeCode: code, errorMessage: message });
    if (!this.finished) await this.auditRead();
  }

  private add(text: string): Buffer {
    const bytes = Buffer.from(text);
    this.hash.update(bytes);
    this.bytes += bytes.length;
    return bytes;
  }

  private async finish(): Promise<void> {
    const { reads, checkpoints, recorder } = this.services;
    const { caller, origin } = this.reader;
    const { format, givenFilter, payloads, reference } = this.request;
    const purgedMeanwhile = await purgedSince(reads, this.view.scope, this.end);
    const signed: ManifestCheckpoint[] = [];
    for (const id of [...this.owners].sort((first, second) => first - second)) {
      if (inScope(this.view.scope, id)) signed.push(await manifestCheckpoint(checkpoints, id, this.end.get(id)?.size));
    }
    const file = { count: this.count, bytes: this.bytes, sha256: this.hash.digest('hex'), purgedMeanwhile };
    const createdAt = now();
    const manifest = signManifest(checkpoints.keyring.signer(), {
      type: 'export',
      id: this.id,
      startedAt: this.startedAt,
      finishedAt: createdAt,
      accountId: accountIdOf(caller.account.id),
      exportedBy: { keyId: caller.keyId, actor: caller.actor },
      ipAddress: origin.ipAddress,
      userAgent: origin.userAgent,
      requestId: origin.requestId,
      reference,
      filter: cleanJson(givenFilter),
      sessionFilter: caller.boundFilter,
      kinds: this.view.kinds,
      format,
      payloads,
      ...file,
      checkpoints: signed,
    });
    await this.auditRead();
    this.finished = true;
    await recorder.change(caller.account.id, async (sql) => {
      const values = [caller.account.id, this.id, createdAt, manifest];
      await sql.rows({
        text: 'INSERT INTO export_manifests (account_id, id, created_at, manifest) VALUES ($1, $2, $3, $4)',
        values,
      });
      return { result: undefined, log: this.log('export.finish', file) };
    });
  }

  private auditRead(): Promise<void> {
    const { format, filter, payloads } = this.request;
    const read = {
      field: 'GET /export',
      arguments: { format, filter },
      payloadsSelected: payloads,
      rowCount: this.count,
    };
    return this.services.recorder.auditReads(this.reader.caller, this.reader.origin, 'logs.export', [read]);
  }

  private log(action: string, facts: object = {}): ServiceLog {
    const { caller, origin } = this.reader;
    const { format, givenFilter: filter, payloads, reference } = this.request;
    const size = this.count >= LARGE_EXPORT_LOGS ? { large: true } : {};
    const details = placeArguments(
      { format, payloads, reference, ...facts, ...size },
      { filter },
      mayBePersonal(filter),
    );
    return { caller, origin, event: 'export', action, resourceType: 'export', resourceId: this.id, ...details };
  }
}

/** A manifest tells who exported what, so a session with a filter may read only those made under the same filter. */
function isManifestOf({ boundFilter }: Caller, text: string): boolean {
  return !boundFilter || isDeepStrictEqual((JSON.parse(text) as Manifest).sessionFilter, boundFilter);
}

/** Returns the text of a finished export's manifest. */
export async function findManifest(sql: Sql, caller: Caller, id: string): Promise<string> {
  const accountId = Number(/^([1-9]\d{0,8})-[0-9a-f]{32}$/.exec(id)?.[1] ?? 0);
  const query = sql.statements
    .select(ManifestRow, 'row')
    .where('row.accountId = :accountId AND row.id = :id', { accountId, id });
  const row = accountId > 0 && inScope(await scopeOf(sql, caller), accountId) ? await firstRow(sql, query) : undefined;
  if (!row || !isManifestOf(caller, row.manifest))
    throw new ApiError('NOT_FOUND', `There is no finished export ${quote(id)} in the caller's scope.`);
  return row.manifest;
}
