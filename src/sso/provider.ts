import { createHmac } from 'node:crypto';
import * as oidc from 'openid-client';
import type { Logger } from 'pino';
import { AuthenticationFailure } from '../access/authenticator.js';
import { type Identity, identityOf } from './claims.js';
import { failureOf, unavailable } from './failures.js';
import type { SsoSettings } from './settings.js';

const TIMEOUT_SECONDS = 10;
const DISCOVERY_LIFETIME_MS = 600_000;

/**
 * Derives the three values of one attempt from a random secret that stays in the browser's tab. Any instance can
 * therefore finish the attempt, and no other browser can. None of the values reveals the secret or another value.
 */
function checksOf(secret: string): { state: string; nonce: string; verifier: string } {
  const derive = (label: string): string => createHmac('sha256', secret).update(label).digest('base64url');
  return { state: derive('state'), nonce: derive('nonce'), verifier: derive('verifier') };
}

/** The OpenID Connect provider. It is first contacted when someone signs in, so the server starts without it. */
export class Provider {
  private discovered?: { configuration: Promise<oidc.Configuration>; at: number };

  constructor(
    private readonly settings: SsoSettings,
    private readonly logger: Logger,
  ) {}

  /** Where the browser goes to sign in. */
  async authorizationUrl(secret: string): Promise<URL> {
    const { state, nonce, verifier } = checksOf(secret);
    return oidc.buildAuthorizationUrl(await this.configuration(), {
      redirect_uri: this.settings.redirectUri,
      scope: this.settings.scope,
      state,
      nonce,
      code_challenge: await oidc.calculatePKCECodeChallenge(verifier),
      code_challenge_method: 'S256',
    });
  }

  /** Redeems the code in `query`, which is the query string that the provider sent the browser back with. */
  async identify(secret: string, query: string): Promise<Identity> {
    const { state, nonce, verifier } = checksOf(secret);
    const callback = new URL(this.settings.redirectUri);
    callback.search = query;
    if (callback.searchParams.get('state') !== state) {
      throw new AuthenticationFailure('sso_invalid_state', 'This sign-in was not started in this browser tab.');
    }
    const configuration = await this.configuration();
    try {
      const checks = { expectedState: state, expectedNonce: nonce, pkceCodeVerifier: verifier };
      const tokens = await oidc.authorizationCodeGrant(configuration, callback, checks);
      // With an expected nonce, the library refuses a response that has no ID token.
      const token = tokens.claims() as oidc.IDToken;
      return identityOf(token, await this.userInfo(configuration, tokens.access_token, token.sub));
    } catch (error) {
      throw failureOf(error);
    }
  }

  /** Many providers leave claims out of the ID token. Going on without them is safe, since fewer rules then match. */
  private async userInfo(
    configuration: oidc.Configuration,
    accessToken: string,
    subject: string,
  ): Promise<Record<string, unknown>> {
    if (!configuration.serverMetadata().userinfo_endpoint) return {};
    try {
      return await oidc.fetchUserInfo(configuration, accessToken, subject);
    } catch (error) {
      // The error itself can hold the person's claims.
      this.logger.warn({ reason: failureOf(error).message }, "The provider's UserInfo endpoint gave no claims");
      return {};
    }
  }

  private configuration(): Promise<oidc.Configuration> {
    if (!this.discovered || performance.now() - this.discovered.at > DISCOVERY_LIFETIME_MS) {
      const configuration = this.discover().catch((error: unknown) => {
        this.discovered = undefined;
        throw unavailable(error);
      });
      this.discovered = { configuration, at: performance.now() };
    }
    return this.discovered.configuration;
  }

  private discover(): Promise<oidc.Configuration> {
    const { issuer, clientId, clientSecret, authMethod } = this.settings;
    const withSecret = authMethod === 'client_secret_post' ? oidc.ClientSecretPost : oidc.ClientSecretBasic;
    // By default the library trusts the connection, and does not check the ID token's signature.
    const execute = [oidc.enableNonRepudiationChecks];
    if (issuer.protocol === 'http:') execute.push(oidc.allowInsecureRequests);
    const authentication = clientSecret ? withSecret(clientSecret) : oidc.None();
    return oidc.discovery(issuer, clientId, undefined, authentication, { execute, timeout: TIMEOUT_SECONDS });
  }
}
