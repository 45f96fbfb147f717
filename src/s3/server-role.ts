import { defineSettings, flag } from '../config/environment.js';

export interface S3Credentials {
  accessKeyId: string;
  secretAccessKey: string;
  sessionToken?: string;
}

/** Looking for a role can ask the cloud's metadata address, so the operator must allow it. */
export const SERVER_ROLE_SETTINGS = defineSettings({ AUDITGRAPH_S3_USE_IAM_ROLE: flag.default(false) }, (given) => ({
  isAllowed: given.AUDITGRAPH_S3_USE_IAM_ROLE,
}));

let provider: Promise<() => Promise<S3Credentials>> | undefined;

/** The credentials of the server's own IAM role. AWS's library finds them, caches them and renews them. */
export async function serverRoleCredentials(): Promise<S3Credentials> {
  provider ??= import('@aws-sdk/credential-provider-node').then(({ defaultProvider }) => defaultProvider());
  const { accessKeyId, secretAccessKey, sessionToken } = await (await provider)();
  return { accessKeyId, secretAccessKey, sessionToken };
}
