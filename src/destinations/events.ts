// The events that a destination sends besides logs, and the shortening of those that are too large.
import { accountIdOf } from '../directory/account.js';
import type { Json, JsonObject } from '../values/json.js';
import { shortenJson, shortenToBytes } from '../values/shorten.js';
import { now } from '../values/time.js';
import type { LogEvent } from './receivers/receiver.js';

function serviceEvent(id: string, accountId: number, action: string, metadata: JsonObject): LogEvent {
  const time = now();
  const fields = { kind: 'INTERNAL_AUDIT', event: action.split('.')[0], action, outcome: 'SUCCESS', systemEvent: true };
  return { id, accountId: accountIdOf(accountId), ...fields, occurredAt: time, recordedAt: time, metadata };
}

/** It has the fields that every log has, because a receiver may check for them. No log has its sequence. */
export function testEvent(accountId: number): LogEvent {
  const event = serviceEvent(`test-${crypto.randomUUID()}`, accountId, 'destination.test', { test: true });
  const hashes = { personalSalt: '0'.repeat(32), leafHash: '0'.repeat(64) };
  return { ...event, actorAccountId: event.accountId, sequence: -1, payloadsExpired: false, ...hashes };
}

export function checkpointEvent(accountId: number, size: number, note: string): LogEvent {
  return serviceEvent(`checkpoint-${accountIdOf(accountId)}-${size}`, accountId, 'checkpoint.sign', { note });
}

/** With less than this, shortening would leave out whole fields at random. */
const MIN_SHARED_BYTES = 1500;

/** Ever smaller versions of an event, each marked as shortened. The last says only what happened, and where the log is. */
export function* smallerVersionsOf(event: LogEvent, maxBytes: number): Generator<LogEvent> {
  const { id, accountId, sequence, kind, action, outcome, occurredAt, recordedAt, recordedByKeyId, resourceId } = event;
  const core = { id, accountId, sequence, kind, outcome, occurredAt, recordedAt, recordedByKeyId, shortened: true };
  const whole = JSON.parse(JSON.stringify(event)) as Json;
  for (let bytes = maxBytes * 0.9; bytes >= MIN_SHARED_BYTES; bytes /= 2) {
    yield { action, ...(shortenJson(whole, Math.floor(bytes)) as JsonObject), ...core };
  }
  const shortId = typeof resourceId === 'string' ? shortenToBytes(resourceId, 32) : undefined;
  yield { ...core, action: shortenToBytes(action, 32), resourceId: shortId };
}
