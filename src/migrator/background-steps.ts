import { EventEmitter } from 'node:events';
import type pg from 'pg';
import type { Database } from '../database/database.js';
import { exclusively, lockNamed } from '../database/locks.js';
import { liftTimeouts } from './migrate.js';
import { type Step, StepRow } from './step.js';

export type StepStatus = Pick<StepRow, 'name' | 'progress' | 'detail'> & { isFinished: boolean };

interface State extends Pick<StepRow, 'progress' | 'detail' | 'isFinal'> {
  /** When it last ran or caught up to its end, by `performance.now()`. */
  finishedAt?: number;
}

const REPORT_EVERY_MS = 1000;
/** A step that has not caught up for this long may be far behind, as after a weekend between migrating and deploying. */
const CURRENT_FOR_MS = 60_000;
const CATCH_UP_FOR_MS = 86_400_000;

const WAITING: State = { progress: 0, detail: 'waiting', isFinal: false };

const SAVE = `INSERT INTO migration_steps (name, progress, detail, finished_at, is_final)
  VALUES ($1, $2, $3, CASE WHEN $4 THEN now() END, $5) ON CONFLICT (account_id, name) DO UPDATE
  SET progress = excluded.progress, detail = excluded.detail, finished_at = excluded.finished_at, is_final = excluded.is_final`;

export function describeStep({ name, progress, detail, isFinished }: StepStatus): string {
  return `${name}: ${isFinished ? 'finished' : `${Math.floor(progress * 100)}% (${detail})`}`;
}

const finishedNow = (isFinal: boolean): State => ({
  progress: 1,
  detail: 'catching up',
  isFinal,
  finishedAt: performance.now(),
});

/** Runs the background steps of all migrations in order, and knows which of them have finished. */
export class BackgroundSteps extends EventEmitter<{ progress: [StepStatus] }> {
  private readonly states = new Map<Step, State>();
  /** When this process started, or last found something to catch up on. */
  private quietSince = performance.now();

  constructor(
    private readonly steps: readonly Step[],
    private readonly database: Database,
    private readonly directUrl: string,
  ) {
    super();
    const twin = steps.find((step, index) => steps.findIndex(({ name }) => name === step.name) < index);
    if (twin) throw new Error(`Two migration steps are named "${twin.name}".`);
  }

  get all(): StepStatus[] {
    return this.steps.map((step) => this.statusOf(step));
  }

  get unfinished(): StepStatus[] {
    return this.all.filter((status) => !status.isFinished);
  }

  /**
   * Whether a query can rely on what this step builds. Until then, it must get the same result another way. While
   * instances of the previous release still run, a backfill reaches their logs a few seconds late.
   */
  isFinished(step: Step): boolean {
    const { isFinal, finishedAt = -Infinity } = this.stateOf(step);
    return isFinal || performance.now() - finishedAt < CURRENT_FOR_MS;
  }

  /** Whether the step has finished, and instances of the previous release are taken to have stopped. */
  isFinal(step: Step): boolean {
    return this.stateOf(step).isFinal;
  }

  hasBuilt(index: string): boolean {
    return this.steps.some((step) => step.index === index && this.isFinished(step));
  }

  /** Reads what other processes have done. */
  async refresh(): Promise<void> {
    if (this.steps.every((step) => this.stateOf(step).isFinal)) return;
    const query = this.database.statements
      .select(StepRow, 'step')
      .addSelect('CAST(abs(extract(epoch FROM now() - step.finishedAt )) * 1000 AS float8)', 'ageMs');
    for (const row of await this.database.rows<StepRow & { ageMs?: number | null }>(query)) {
      const step = this.steps.find(({ name }) => name === row.name);
      if (step)
        this.update(step, { ...row, finishedAt: row.ageMs == null ? undefined : performance.now() - row.ageMs });
    }
  }

  /**
   * Runs the steps that have never finished. If another process is doing so, this only reads its progress. A new
   * database has no instances of a previous release, so there is nothing to catch up on later.
   */
  async run(signal: AbortSignal, { isNewDatabase = false } = {}): Promise<void> {
    const pending = (): Step[] => this.steps.filter((step) => this.stateOf(step).finishedAt === undefined);
    if (pending().length === 0) return;
    await exclusively(this.directUrl, lockNamed('migration steps'), async (session) => {
      // A statement that is under way goes on in PostgreSQL and keeps the lock, so no work is lost or done twice.
      const disconnect = (): void => void session.connection.stream.destroy();
      signal.throwIfAborted();
      signal.addEventListener('abort', disconnect);
      try {
        await session.query(liftTimeouts('session'));
        await this.refresh();
        for (const step of pending()) {
          await this.runOne(step, session, signal);
          await this.save(step, finishedNow(isNewDatabase || !step.catchUp));
        }
      } finally {
        signal.removeEventListener('abort', disconnect);
      }
    });
    await this.refresh();
  }

  /** Lets the steps that have run catch up. This has a lock of its own, so that it goes on during a long index build. */
  async catchUp(signal: AbortSignal): Promise<void> {
    const isDue = (step: Step): boolean => this.stateOf(step).finishedAt !== undefined && !this.stateOf(step).isFinal;
    if (!this.steps.some(isDue)) return;
    await exclusively(this.directUrl, lockNamed('migration catch-up'), async () => {
      await this.refresh();
      for (const step of this.steps.filter(isDue)) {
        if (await step.catchUp?.(this.database, signal)) this.quietSince = performance.now();
        await this.save(step, finishedNow(performance.now() - this.quietSince > CATCH_UP_FOR_MS));
      }
    });
    await this.refresh();
  }

  /** Runs every backfill again from its start, for logs that an old instance recorded after it had stopped catching up. */
  async repeatBackfills(signal: AbortSignal, onProgress: (status: StepStatus) => void): Promise<void> {
    for (const step of this.steps) {
      let reportAt = 0;
      function report(progress: number, detail: string): Promise<void> {
        if (performance.now() >= reportAt) {
          reportAt = performance.now() + REPORT_EVERY_MS;
          onProgress({ name: step.name, progress, detail, isFinished: false });
        }
        return Promise.resolve();
      }
      await step.repeat?.({ database: this.database, signal, report });
    }
  }

  private async runOne(step: Step, session: pg.Client, signal: AbortSignal): Promise<void> {
    let reportAt = 0;
    const report = async (progress: number, detail: string): Promise<void> => {
      if (performance.now() < reportAt) return;
      reportAt = performance.now() + REPORT_EVERY_MS;
      await this.save(step, { progress, detail, isFinal: false });
    };
    if (!this.states.has(step)) await this.save(step, { ...WAITING, detail: 'started' });
    await step.run({ session, database: this.database, signal, report });
  }

  private stateOf(step: Step): State {
    return this.states.get(step) ?? WAITING;
  }

  private statusOf(step: Step): StepStatus {
    const { progress, detail } = this.stateOf(step);
    return { name: step.name, progress, detail, isFinished: this.isFinished(step) };
  }

  private async save(step: Step, state: State): Promise<void> {
    const { progress, detail, finishedAt, isFinal } = state;
    await this.database.rows({ text: SAVE, values: [step.name, progress, detail, finishedAt !== undefined, isFinal] });
    this.update(step, state);
  }

  private update(step: Step, state: State): void {
    const before = describeStep(this.statusOf(step));
    this.states.set(step, state);
    if (describeStep(this.statusOf(step)) !== before) this.emit('progress', this.statusOf(step));
  }
}
