import { Evidence1797800002000 } from '../../migrations/1797800002000-evidence.js';
import type { Feature } from '../feature.js';
import { exportRoutes } from './export-routes.js';
import { checkpointJobs } from './job.js';
import { CHECKPOINTS } from './open.js';
import { AccountEvidenceResolver, LogProofResolver, ReceiptResolver } from './resolver.js';
import { EVIDENCE_SETTINGS } from './settings.js';
import { CheckpointRow, ManifestRow, Removal, SubtreeRow, VerifierKeyRow } from './tables.js';
import { evidenceRoutes } from './verify/route.js';

/** Signed checkpoints, proofs, exports, and the data that `auditgraph verify` reads. */
export const evidence: Feature = {
  entities: [VerifierKeyRow, CheckpointRow, SubtreeRow, Removal, ManifestRow],
  migrations: [Evidence1797800002000],
  settings: [EVIDENCE_SETTINGS],
  services: [CHECKPOINTS],
  resolvers: [AccountEvidenceResolver, LogProofResolver, ReceiptResolver],
  routes: [exportRoutes, evidenceRoutes],
  jobs: checkpointJobs,
  metrics({ get, metrics }) {
    const checkpoints = get(CHECKPOINTS);
    const signed = metrics.counter('checkpoints_total', 'Checkpoints that were signed.');
    checkpoints.on('signed', () => signed.inc());
    metrics.gauge('signing_key_ok', "1 if this instance has the log's key.").set(checkpoints.keyring.refusal ? 0 : 1);
  },
};
