import type { LogInput } from '../recording/input.js';
import { Dice } from './dice.js';
import { everyday, guessPassword, type Scene } from './scenes.js';

const MINUTE = 60_000;
export const DAY = 24 * 60 * MINUTE;
const PEAK_SCENES_PER_MINUTE = 0.8;

function play(scene: Scene, dice: Dice, at: number, outage: boolean): LogInput[] {
  const requestId = dice.id('req') + dice.id('').slice(1);
  return scene(dice, outage).map(({ afterMs, ...log }, index) => ({
    ...log,
    requestId,
    eventId: `${requestId}.${index}`,
    occurredAt: new Date(at + afterMs).toISOString(),
  }));
}

/** From 0 to about 1: busy in office hours, quiet at night and at weekends. */
function busyness(time: number): number {
  const daylight = (1 - Math.cos(((time % DAY) / DAY - 0.06) * 2 * Math.PI)) / 2;
  const weekend = [0, 6].includes(new Date(time).getUTCDay());
  return (0.3 + 0.7 * daylight ** 1.5) * (weekend ? 0.7 : 1);
}

/** Whether the day has this incident, and it is under way. Each day has it at another time. */
function during(incident: string, time: number, minutes: number): boolean {
  const dice = new Dice(`${incident} ${Math.floor(time / DAY)}`);
  const since = (time % DAY) - dice.next() * DAY;
  return since >= 0 && since < dice.around(minutes) * MINUTE;
}

function minuteOfLogs(start: number): LogInput[] {
  const dice = new Dice(`minute ${start}`);
  const outage = during('outage', start, 25);
  // Clients try again in an outage, so there are more requests.
  const expected = PEAK_SCENES_PER_MINUTE * busyness(start) + (outage ? 0.8 : 0);
  const scenes = Array<Scene>(Math.floor(expected + dice.next())).fill(everyday);
  if (during('guessing', start, 12)) scenes.push(guessPassword);
  return scenes.flatMap((scene) => play(scene, dice, start + Math.floor(dice.next() * (MINUTE - 100)), outage));
}

/** The logs of the minutes that have ended, a day at a time. A minute always gets the same logs and event IDs. */
export function* history(from: number, to: number): Generator<LogInput[]> {
  let logs: LogInput[] = [];
  for (let start = from - (from % MINUTE); start + MINUTE <= to; start += MINUTE) {
    logs.push(...minuteOfLogs(start));
    if (start % DAY !== 0) continue;
    yield logs;
    logs = [];
  }
  yield logs;
}

export function liveLogs(at: number): LogInput[] {
  return play(everyday, new Dice(`live ${at}`), at - 100, false);
}
