import type { Values } from '../database/statements.js';
import { later, type Place, positionAt } from '../live/position.js';
import { addMilliseconds, type Instant } from '../values/time.js';
import type { Poll } from './poller.js';
import { columnsOf, type FollowerRow, placeOf } from './store.js';

// An idle follower's position is stored only about this often. After a restart it searches that stretch again.
const SAVE_IDLE_EVERY_MS = 300_000;

/** How far a follower has come, which can be further than its row says. */
export class Cursor {
  place: Place;
  /** The latest generation of the log clock that the follower knows of. */
  generation: number;
  /** Whether it has gone back, and has yet to say so in a batch. */
  isRewound = false;
  /** The size of a batch that must come again as it was. */
  pendingLogs: number | undefined;
  private saveAt: Instant = '';

  constructor(row: FollowerRow) {
    this.place = placeOf(row);
    this.generation = row.seenGeneration;
    this.pendingLogs = row.pendingLogs ?? undefined;
    this.noteStored(this.place);
  }

  get shouldBeSaved(): boolean {
    return !this.isRewound && this.place.position.value > this.saveAt;
  }

  columnsAt(place: Place): Values<FollowerRow> {
    return { ...columnsOf(place, this.generation), pendingLogs: null };
  }

  noteStored(place: Place): void {
    // The jitter keeps followers that started together from all writing together.
    this.saveAt = addMilliseconds(place.position.value, SAVE_IDLE_EVERY_MS * (1 - Math.random() / 2));
  }

  /** Moves past a stretch in which the poll has found nothing for this follower. */
  skipTo({ generation, idleUntil }: Poll): void {
    this.place = later(this.place, { generation, position: positionAt(idleUntil) });
  }

  /** Goes back if a repair of the log clock that is new to the follower shows that it may have missed logs. */
  noteRepair({ timeline, generation }: Poll): void {
    const isNew = (timeline.endOf(this.place.generation)?.generation ?? 0) > this.generation;
    const earlier = isNew ? timeline.rewound(this.place) : undefined;
    if (earlier) [this.place, this.isRewound] = [earlier, true];
    this.generation = generation;
  }
}
