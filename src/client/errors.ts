/** A call failed. `code` is one of the API's error codes, or one that the documentation of the method names. */
export class AuditgraphError extends Error {
  override readonly name = 'AuditgraphError';

  constructor(
    readonly code: string,
    message: string,
    /** How long the server asked the caller to wait before it tries again. */
    readonly retryAfterMs = 0,
  ) {
    super(message);
  }
}

/** Returns a readable message for anything that was thrown. It never throws. */
export function causeOf(error: unknown): string {
  try {
    // fetch hides the cause behind "fetch failed", and a host with several addresses gives one error for each.
    const { cause, errors, message } = Object(error) as { cause?: unknown; errors?: unknown[]; message?: unknown };
    if (message === 'fetch failed' && cause) return causeOf(cause);
    if (!message && errors?.[0]) return causeOf(errors[0]);
    return typeof message === 'string' ? message : String(error);
  } catch {
    return 'an error that cannot be read';
  }
}
