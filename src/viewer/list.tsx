import type { ComponentChildren } from 'preact';
import type { Log } from '../client/reading/log.js';
import { useOptions } from './context.js';
import { Detail } from './detail.js';
import { formatDay, formatTime } from './format.js';
import { actorName, Line, outcomeName } from './line.js';
import { Icon, Text } from './parts.js';

const AVATAR_COLORS = 6;

/** Shows initials, and no picture: loading one would tell a third party who is reading the log. */
function Avatar({ log }: { log: Log }): ComponentChildren {
  const name = actorName(log, useOptions());
  const actor = log.recordedActor;
  const initials = name.split(/\s+/, 2).map((word) => /[\p{L}\p{N}]/u.exec(word)?.[0] ?? '');
  const color =
    [...(actor?.externalId ?? '').slice(-16)].reduce((sum, it) => sum + it.charCodeAt(0), 0) % AVATAR_COLORS;
  return (
    <span class="avatar" data-color={actor && color} aria-hidden="true">
      {actor ? initials.join('').toUpperCase() : <Icon name={log.systemEvent ? 'code' : 'unknown'} />}
    </span>
  );
}

function Row({ log, isOpen, toggle }: { log: Log; isOpen: boolean; toggle: () => void }): ComponentChildren {
  const options = useOptions();
  const { recordedActor: actor, ipAddress, outcome, occurredAt } = log;
  const hints = [actor?.name ? actor.handle : undefined, ipAddress].filter((it) => it !== undefined);
  return (
    <li class={isOpen ? 'event open' : 'event'}>
      <button type="button" class="summary" aria-expanded={isOpen} onClick={toggle}>
        <Avatar log={log} />
        <span class="what">
          <span class="line">
            <Line log={log} />
          </span>
          <span class="hints">
            {hints.map((hint) => (
              <Text key={hint} value={hint} />
            ))}
          </span>
        </span>
        <span class="when">
          {outcome !== 'SUCCESS' && (
            <span class={outcome === 'DENIED' ? 'badge warn' : 'badge bad'}>{outcomeName(outcome, options)}</span>
          )}
          <time dateTime={occurredAt}>{formatTime(occurredAt, options.locale, 'clock')}</time>
        </span>
        <Icon name="down" />
      </button>
      {isOpen && <Detail log={log} />}
    </li>
  );
}

/** Lists logs, which start with the newest, under the names of their days. */
export function List(props: {
  logs: Log[];
  openId: string | undefined;
  onToggle: (id: string) => void;
}): ComponentChildren {
  const { locale } = useOptions();
  const days = new Map<string, [Log, ...Log[]]>();
  for (const log of props.logs) {
    const date = new Date(log.occurredAt).toDateString();
    if (days.has(date)) days.get(date)?.push(log);
    else days.set(date, [log]);
  }
  return Array.from(days, ([date, logs]) => {
    const day = formatDay(logs[0].occurredAt, locale);
    return (
      <div key={date}>
        <p class="date">{day}</p>
        <ul aria-label={day}>
          {logs.map((log) => (
            <Row key={log.id} log={log} isOpen={log.id === props.openId} toggle={() => props.onToggle(log.id)} />
          ))}
        </ul>
      </div>
    );
  });
}
