import type { QueryRunner } from 'typeorm';
import { ForwardOnly } from './forward-only.js';

/**
 * Until the next ANALYZE, the planner takes a new account for an empty one, and filters its logs without an index.
 * By default that lasts until the table has grown by a tenth.
 */
export class Statistics1797900000000 extends ForwardOnly {
  async up(runner: QueryRunner): Promise<void> {
    await runner.query('ALTER TABLE logs SET (autovacuum_analyze_scale_factor = 0.02)');
  }
}
