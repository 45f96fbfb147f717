import type pg from 'pg';
import { Entity } from 'typeorm';
import type { Database } from '../database/database.js';
import { Key, NotNull, Nullable } from '../database/types.js';
import type { Instant } from '../values/time.js';

/**
 * A part of a migration that runs in the background. It can be interrupted at any point, and is then run again from
 * the start, so it must find out for itself what is left to do.
 */
export interface Step {
  /** Unique among all steps. It is stored, so it must not change after a release. */
  name: string;
  /** The index that it builds, if any. */
  index?: string;
  run(context: StepContext): Promise<void>;
  /**
   * Does the same work for what has been written since, and returns whether there was any. Instances of the previous
   * release can go on writing after the step has run. So servers repeat this until it has found nothing for a day.
   */
  catchUp?(database: Database, signal: AbortSignal): Promise<boolean>;
  /** Does all the work again, whatever has been done. */
  repeat?(context: Omit<StepContext, 'session'>): Promise<void>;
}

export interface StepContext {
  /** A connection outside any transaction and without time limits. It holds the lock that lets one process run steps. */
  session: pg.Client;
  /** A pool with the usual time limits. */
  database: Database;
  /** Aborted when the process is stopping. */
  signal: AbortSignal;
  /** Stores the progress, from 0 to 1, and a few words on it. Calls in quick succession are dropped. */
  report: (progress: number, detail: string) => Promise<void>;
}

/** The state of a step that has started. */
@Entity('migration_steps')
export class StepRow {
  @Key('integer') accountId!: number;
  @Key('text') name!: string;
  @NotNull('double precision') progress!: number;
  @NotNull('text') detail!: string;
  /** When it last ran or caught up to its end. */
  @Nullable('timestamptz') finishedAt!: Instant | null;
  /** Whether it has finished and needs no more catching up. */
  @NotNull('boolean') isFinal!: boolean;
}
