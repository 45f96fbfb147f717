import { access } from './access/feature.js';
import { admin } from './admin/feature.js';
import { alerts } from './alerts/feature.js';
import { destinations } from './destinations/feature.js';
import { directory } from './directory/feature.js';
import { erasure } from './erasure/feature.js';
import { evidence } from './evidence/feature.js';
import type { Feature } from './feature.js';
import { followers } from './followers/feature.js';
import { ingest } from './ingest/feature.js';
import { live } from './live/feature.js';
import { logs } from './logs/feature.js';
import { mcp } from './mcp/feature.js';
import { migrator } from './migrator/feature.js';
import { monitoring } from './monitoring/feature.js';
import { pages } from './pages/feature.js';
import { recording } from './recording/feature.js';
import { retention } from './retention/feature.js';
import { rollups } from './rollups/feature.js';
import { sso } from './sso/feature.js';
import { stats } from './stats/feature.js';
import { transport } from './transport/feature.js';

/** Everything that the server is made of. A feature must come after those whose services it needs at start-up. */
export const FEATURES: readonly Feature[] = [
  directory,
  access,
  logs,
  migrator,
  recording,
  admin,
  live,
  followers,
  transport,
  rollups,
  stats,
  evidence,
  retention,
  destinations,
  alerts,
  erasure,
  sso,
  ingest,
  mcp,
  monitoring,
  pages,
];
