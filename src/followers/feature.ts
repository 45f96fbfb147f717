import { Followers1798000003000 } from '../../migrations/1798000003000-followers.js';
import type { Feature } from '../feature.js';
import { LeaseRow } from './lease.js';
import { FOLLOWER_SETTINGS } from './settings.js';
import { FollowerRow, pauseFollowers } from './store.js';

/** The tables behind the followers that other features declare. */
export const followers: Feature = {
  entities: [FollowerRow, LeaseRow],
  migrations: [Followers1798000003000],
  settings: [FOLLOWER_SETTINGS],
  onAccountClosed: pauseFollowers,
};
