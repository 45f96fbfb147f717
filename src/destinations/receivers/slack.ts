// An incoming webhook of Slack. It gets a line for people to read, and not the whole log.
import { z } from 'zod';
import { isObject } from '../../values/json.js';
import { shortenToBytes } from '../../values/shorten.js';
import { demandSuccess, JSON_TYPE } from './answers.js';
import { TLS } from './credentials.js';
import type { LogEvent, Receiver } from './receiver.js';

const CREDENTIALS = z.strictObject(TLS);

// Even if escaping makes every character five times as long, a line stays within the 3,000 that Slack allows.
const VALUE_BYTES = 120;
const LINE_BYTES = 580;
const ZERO_WIDTH_SPACE = '\u200b';

/** Slack reads no markup in plain text. This also breaks up what its clients might turn into a link or a mention. */
function inert(text: string): string {
  return text
    .replace(/[&<>]/g, (it) => ({ '&': '&amp;', '<': '&lt;', '>': '&gt;' })[it] as string)
    .replace(/[@#]|:(?=\/\/)|\.(?=\p{L})/gu, `$&${ZERO_WIDTH_SPACE}`);
}

const valuesOf = (values: unknown[], separator: string): string =>
  values
    .flatMap((it) => (typeof it === 'string' && it ? shortenToBytes(it, VALUE_BYTES) : []))
    .join(separator)
    .replace(/[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu, ' ');

function alertLine({ action, metadata, payload }: LogEvent): string {
  const { ruleName, measure, comparison, threshold, value } = isObject(metadata)
    ? metadata
    : ({} as Record<string, unknown>);
  const group = isObject(payload) && Array.isArray(payload.labels) ? valuesOf(payload.labels, ', ') : '';
  const subject = valuesOf([ruleName], '') + (group && ` (${group})`);
  if (action === 'alert.cap') return `Alert: ${subject}. More groups meet this rule than can have an alert.`;
  if (action === 'alert.resolve') return `Resolved: ${subject}`;
  return `Alert: ${subject}. ${valuesOf([measure, 'is', `${String(value)},`, comparison, threshold], ' ')
    .toLowerCase()
    .replace('_', ' ')}`;
}

/** The line starts with the outcome, so that a sender's text cannot make it look like an alert. */
function logLine({ outcome, action, recordedActor, resourceType, resourceId, ipAddress }: LogEvent): string {
  const actor = isObject(recordedActor) ? (recordedActor.name ?? recordedActor.handle ?? recordedActor.externalId) : '';
  return valuesOf([outcome, action, actor, valuesOf([resourceType, resourceId], ' '), ipAddress], ' · ');
}

const plain = (text: string): object => ({ type: 'plain_text', text, emoji: false });

export const slack: Receiver<z.infer<typeof CREDENTIALS>> = {
  protocols: ['https:', 'http:'],
  credentials: CREDENTIALS,
  limits: () => ({ eventsPerRequest: 20, bytesPerRequest: 12_000, bytesPerEvent: 12_000 }),
  // Slack takes about one message a second.
  restIntervals: 1,

  encode(event) {
    const isAlert = event.event === 'alert' && event.recordedByKeyId == null;
    const line = inert(shortenToBytes(isAlert ? alertLine(event) : logLine(event), LINE_BYTES));
    return JSON.stringify({
      type: 'section',
      text: plain(`${line}\n${event.occurredAt.slice(0, 19).replace('T', ' ')} UTC · ${event.id}`),
    });
  },

  async send({ items }, { url, credentials, network }, signal) {
    // A notification shows `text`, in which Slack does read markup, so it has nothing from a log.
    const body = `{"text":"New in auditgraph","unfurl_links":false,"unfurl_media":false,"blocks":[${items.join()}]}`;
    demandSuccess(await network.request({ url, headers: JSON_TYPE, body, credentials }, signal));
  },
};
