// The messages here are shown to an anonymous caller and stored in the log. They therefore contain only error codes and
// the library's own fixed sentences, and never free text from the caller or the provider.
import {
  AuthorizationResponseError,
  ClientError,
  ResponseBodyError,
  WWWAuthenticateChallengeError,
} from 'openid-client';
import { AuthenticationFailure } from '../access/authenticator.js';
import { messageOf } from '../values/invalid.js';

const codeOr = (code: unknown, fallback: string): string =>
  typeof code === 'string' && /^\w{1,40}$/.test(code) ? code : fallback;
const propertyOf = (value: unknown, name: string): unknown => (Object(value) as Record<string, unknown>)[name];

function causeOf(error: unknown): string {
  if (error instanceof AuthorizationResponseError || error instanceof ResponseBodyError)
    return codeOr(error.error, 'an unknown error');
  if (error instanceof WWWAuthenticateChallengeError) return codeOr(error.cause[0]?.parameters.error, 'invalid_client');
  const cause = propertyOf(error, 'cause');
  // The library wraps the error that says which check has failed.
  const isWrapped = error instanceof ClientError && propertyOf(cause, 'name') === 'OperationProcessingError';
  return isWrapped ? messageOf(cause) : codeOr(propertyOf(cause, 'code'), messageOf(error));
}

export function unavailable(error: unknown): AuthenticationFailure {
  const message = `The sign-in provider is unavailable (${causeOf(error)}). API keys still work.`;
  return new AuthenticationFailure('sso_unavailable', message);
}

/** Describes an error from the exchange with the provider. */
export function failureOf(thrown: unknown): AuthenticationFailure {
  // The library wraps an error that it does not recognise in one that has no code.
  const error = thrown instanceof ClientError && !thrown.code ? (thrown.cause ?? thrown) : thrown;
  const status = propertyOf(error, 'status') ?? propertyOf(propertyOf(error, 'cause'), 'status');
  // `fetch` reports a network error as a TypeError.
  const isOutage =
    propertyOf(error, 'name') === 'TypeError' || propertyOf(error, 'code') === 'OAUTH_TIMEOUT' || Number(status) >= 500;
  return isOutage
    ? unavailable(error)
    : new AuthenticationFailure('sso_refused', `The sign-in was refused (${causeOf(error)}).`);
}
