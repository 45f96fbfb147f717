// These routes neither set nor read a cookie. Each request carries its own secret, so another site cannot forge one.
import type { FastifyInstance } from 'fastify';
import { AuthenticationFailure } from '../access/authenticator.js';
import type { Origin } from '../directory/caller.js';
import type { Services } from '../execution/services.js';
import { badInput, throwRetryable } from '../graphql/errors.js';
import { originOf } from '../transport/http.js';
import { isObject } from '../values/json.js';
import { Provider } from './provider.js';
import { SSO_SETTINGS } from './settings.js';
import { SignIn } from './sign-in.js';

const BODY_LIMIT = 128 * 1024;

function textIn(body: unknown, name: string): string {
  const value = isObject(body) ? body[name] : undefined;
  if (typeof value !== 'string') throw badInput(name, 'must be a string in a JSON body');
  return value;
}

function secretIn(body: unknown): string {
  const secret = textIn(body, 'secret');
  if (!/^[\da-f]{64}$/.test(secret)) throw badInput('secret', 'must be 32 random bytes in hexadecimal');
  return secret;
}

/** The steps of a sign-in, which src/web/sso.ts calls in this order. */
export function ssoRoutes(app: FastifyInstance, services: Services): void {
  const { gate, failedLogins, logger } = services;
  const settings = services.settings.of(SSO_SETTINGS);
  app.get('/sso', () => ({ enabled: settings !== undefined }));
  if (!settings) return;

  function step(path: string, run: (body: unknown, origin: Origin) => Promise<object>): void {
    app.post(path, { bodyLimit: BODY_LIMIT }, async (request, reply) => {
      const origin = originOf(request);
      // This applies the rate limit for requests without a credential.
      await gate.identify(undefined, origin);
      try {
        return await run(request.body, origin);
      } catch (error) {
        if (!(error instanceof AuthenticationFailure)) return throwRetryable(error);
        await failedLogins.note(error, origin);
        if (error.reason !== 'sso_unavailable') throw error;
        // The shared error handler would report an UNAVAILABLE error as an outage of the database.
        return reply.code(503).send({ errors: [{ message: error.message, extensions: { code: 'UNAVAILABLE' } }] });
      }
    });
  }

  const provider = new Provider(settings, logger);
  const signIn = new SignIn(services, settings.sessionSeconds);
  const { origin: returnsTo } = new URL(settings.redirectUri);
  step('/sso/start', async (body) => ({ url: (await provider.authorizationUrl(secretIn(body))).href, returnsTo }));
  step('/sso/finish', async (body, origin) =>
    signIn.admit(await provider.identify(secretIn(body), textIn(body, 'query')), origin),
  );
  step('/sso/choose', (body, origin) => signIn.choose(textIn(body, 'ticket'), textIn(body, 'ruleId'), origin));
}
