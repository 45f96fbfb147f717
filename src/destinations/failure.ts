import { RetryLater } from '../followers/follower.js';

/**
 * - `retry`: the same request may work later, or once someone has corrected the destination.
 * - `content`: the receiver objects to something in the request.
 * - `size`: the request is too large for the receiver.
 * - `gone`: the receiver wants nothing more.
 */
type FailureKind = 'retry' | 'content' | 'size' | 'gone';

/** Its message is shown to the destination's owner and is logged. So it has no secret, and no text from the receiver. */
export class DeliveryFailure extends RetryLater {
  constructor(
    message: string,
    readonly kind: FailureKind = 'retry',
    retryAfterMs = 0,
  ) {
    super(message, retryAfterMs);
  }
}
