import { formatCount, LIMITS } from '../../config/limits.js';
import type { Destination, Recorder } from '../../recording/recorder.js';
import type { JsonObject } from '../../values/json.js';
import { DERIVED_ID } from './common.js';
import type { Converted } from './request.js';

const NAMED_ERRORS = 5;

interface Pending {
  place: string;
  record: JsonObject;
}

/** What was not stored of one request, in the terms of OTLP's partial success. */
export class Shortfall {
  rejected = 0;
  skipped = 0;
  discarded = 0;
  private readonly errors: string[] = [];

  reject(place: string, cause: string): void {
    if (++this.rejected <= NAMED_ERRORS) this.errors.push(`${place}: ${cause}.`);
  }

  /** Empty when everything was stored. */
  get message(): string {
    const { rejected, skipped, discarded } = this;
    const notes = [...this.errors];
    if (rejected > NAMED_ERRORS) notes.push(`And ${formatCount(rejected - NAMED_ERRORS)} more.`);
    if (skipped > 0) notes.push(`Spans skipped, as neither HTTP server nor gen_ai spans: ${formatCount(skipped)}.`);
    if (discarded > 0) notes.push(`Discarded, as the account has storage switched off: ${formatCount(discarded)}.`);
    return notes.join(' ');
  }
}

/** Records the items of one export request, in calls of the size that the recorder takes. */
export async function storeItems(
  recorder: Recorder,
  destination: Destination,
  items: Iterable<Converted>,
): Promise<Shortfall> {
  const shortfall = new Shortfall();

  async function store(batch: Pending[]): Promise<void> {
    if (batch.length === 0) return;
    const results = await recorder.record(
      destination,
      batch.map((it) => it.record),
    );
    const again: Pending[] = [];
    for (const [index, { status, message = status }] of results.entries()) {
      const { place, record } = batch[index] as Pending;
      const { eventId, ...rest } = record;
      // Other content under an ID that the sender never chose is another record, and must not be lost.
      if (status === 'CONFLICT' && (eventId as string).startsWith(DERIVED_ID)) again.push({ place, record: rest });
      else if (status === 'CONFLICT' || status === 'REJECTED') shortfall.reject(place, message);
      else if (status === 'DISCARDED') shortfall.discarded++;
    }
    await store(again);
  }

  let batch: Pending[] = [];
  let bytes = 0;
  for (const { place, record, error } of items) {
    if (error) shortfall.reject(place, error);
    else if (!record) shortfall.skipped++;
    if (!record) continue;
    bytes += JSON.stringify(record).length;
    if (batch.push({ place, record }) < LIMITS.recordsPerCall && bytes < LIMITS.recordBytes) continue;
    await store(batch);
    [batch, bytes] = [[], 0];
  }
  await store(batch);
  return shortfall;
}
