import { Erasure1798400001000 } from '../../migrations/1798400001000-erasure.js';
import type { Feature } from '../feature.js';
import { Erasure, ERASURE_ID, findErasure } from './erasure.js';
import { erasureJobs } from './job.js';
import { AccountErasuresResolver, ErasureResolver } from './resolver.js';
import { ERASURE_SETTINGS } from './settings.js';

/** Removes one person from the logs after a delay, and leaves every proof intact. */
export const erasure: Feature = {
  entities: [Erasure],
  migrations: [Erasure1798400001000],
  settings: [ERASURE_SETTINGS],
  resolvers: [ErasureResolver, AccountErasuresResolver],
  nodeTypes: [
    {
      id: ERASURE_ID,
      needs: ['actors:erase'],
      subject: 'Reading an erasure',
      load: ({ accountId, key }, { sql }) => findErasure(sql, accountId, Number(key)),
    },
  ],
  jobs: erasureJobs,
};
