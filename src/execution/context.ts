import type { AdminContext } from '../admin/change.js';
import type { Sql } from '../database/database.js';
import type { LiveContext } from '../live/resolver.js';
import type { Services } from './services.js';

/** The context of every resolver. The layers below this one declare the parts of it that they use. */
export interface Context extends AdminContext, LiveContext, Pick<Services, 'get' | 'steps'> {
  /** For heavy reads that can tolerate a short lag. It uses the replica if there is one. */
  analytics: Sql;
  settings: Services['settings'];
}
