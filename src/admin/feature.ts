import type { Feature } from '../feature.js';
import { AccountMutations } from './accounts.js';
import { ClosingMutations } from './closing.js';
import { KeyMutations } from './keys.js';
import { RateMutations } from './rates.js';
import { RoleMutations } from './roles.js';
import { SessionMutations } from './sessions.js';

/** The audited mutations of accounts, roles, keys, sessions and model rates. */
export const admin: Feature = {
  resolvers: [AccountMutations, ClosingMutations, RoleMutations, KeyMutations, SessionMutations, RateMutations],
};
