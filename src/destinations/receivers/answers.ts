import { isObject } from '../../values/json.js';
import { DeliveryFailure } from '../failure.js';
import type { HttpAnswer } from '../outbound/network.js';

const MAX_RETRY_AFTER_MS = 3_600_000;
const KINDS: Record<number, DeliveryFailure['kind']> = { 400: 'content', 413: 'size', 422: 'content' };

export const JSON_TYPE = { 'content-type': 'application/json' };

function retryAfterOf(header = ''): number {
  const wait = /^\d+$/.test(header) ? Number(header) * 1000 : Date.parse(header) - Date.now();
  return wait > 0 ? Math.min(wait, MAX_RETRY_AFTER_MS) : 0;
}

/** `detail` follows the status, and must not come from the receiver. */
export function failureOf({ status, headers }: HttpAnswer, kind = KINDS[status], detail = ''): DeliveryFailure {
  const more = status >= 300 && status < 400 ? 'a redirect, which is not followed' : detail;
  const message = `The receiver answered ${status}${more && `: ${more}`}.`;
  return new DeliveryFailure(message, kind, retryAfterOf(headers['retry-after']));
}

export function demandSuccess(answer: HttpAnswer): void {
  if (answer.status < 200 || answer.status >= 300) throw failureOf(answer);
}

/** The answer's body if it is a JSON object, and otherwise an empty one. */
export function jsonOf({ body }: HttpAnswer): Record<string, unknown> {
  try {
    const parsed: unknown = JSON.parse(body);
    return isObject(parsed) ? parsed : {};
  } catch {
    return {};
  }
}
