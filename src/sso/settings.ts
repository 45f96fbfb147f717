import { z } from 'zod';
import { defineSettings, SetupError, wholeNumber } from '../config/environment.js';

/** Plain HTTP would expose the client secret and the tokens, unless the provider is on this host. */
function isIssuer(text: string): boolean {
  if (!/^https?:\/\/[^@?#\s]+$/.test(text) || !URL.canParse(text)) return false;
  const { protocol, hostname } = new URL(text);
  return protocol === 'https:' || ['localhost', '127.0.0.1', '[::1]'].includes(hostname);
}

const VARIABLES = {
  AUDITGRAPH_OIDC_ISSUER: z.string().refine(isIssuer, 'must be an https URL without a query or a fragment').optional(),
  AUDITGRAPH_OIDC_CLIENT_ID: z.string().optional(),
  AUDITGRAPH_OIDC_CLIENT_SECRET: z.string().optional(),
  AUDITGRAPH_OIDC_AUTH_METHOD: z
    .enum(['client_secret_basic', 'client_secret_post'], 'must be client_secret_basic or client_secret_post')
    .default('client_secret_basic'),
  AUDITGRAPH_OIDC_SCOPES: z.string().default('openid email profile'),
  AUDITGRAPH_OIDC_SESSION_SECONDS: wholeNumber(60, 86_400).default(28_800),
  AUDITGRAPH_PUBLIC_URL: z.string().optional(),
};

export interface SsoSettings {
  issuer: URL;
  clientId: string;
  /** A public client has none. */
  clientSecret?: string;
  authMethod: 'client_secret_basic' | 'client_secret_post';
  scope: string;
  /** It never comes from a request's Host header, which the caller chooses. */
  redirectUri: string;
  sessionSeconds: number;
}

/** The value is undefined if single sign-on is off. */
export const SSO_SETTINGS = defineSettings(VARIABLES, (given): SsoSettings | undefined => {
  const { AUDITGRAPH_OIDC_ISSUER: issuer, AUDITGRAPH_OIDC_CLIENT_ID: clientId } = given;
  const { AUDITGRAPH_OIDC_CLIENT_SECRET: clientSecret, AUDITGRAPH_PUBLIC_URL: publicUrl } = given;
  if (!issuer && !clientId && !clientSecret) return undefined;
  if (!issuer || !clientId || !publicUrl) {
    throw new SetupError(
      'Single sign-on needs AUDITGRAPH_OIDC_ISSUER, AUDITGRAPH_OIDC_CLIENT_ID and AUDITGRAPH_PUBLIC_URL.',
    );
  }
  const scopes = new Set(['openid', ...given.AUDITGRAPH_OIDC_SCOPES.split(/[\s,]+/).filter(Boolean)]);
  return {
    issuer: new URL(issuer),
    clientId,
    clientSecret,
    authMethod: given.AUDITGRAPH_OIDC_AUTH_METHOD,
    scope: [...scopes].join(' '),
    redirectUri: `${publicUrl.replace(/\/+$/, '')}/sso/callback`,
    sessionSeconds: given.AUDITGRAPH_OIDC_SESSION_SECONDS,
  };
});
