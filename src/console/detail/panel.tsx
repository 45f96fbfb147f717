import { type ReactNode, useEffect, useRef } from 'react';
import { useQuery } from '../api/use-load.js';
import { LogDetailDocument } from '../generated/operations.js';
import { actorName, KindTag, OriginTag } from '../listing/columns.js';
import { ActorName } from '../names/cells.js';
import { ActorLink } from '../subjects/links.js';
import { IconButton } from '../ui/icon.js';
import { Await, Empty } from '../ui/states.js';
import { CopyButton, Text, ResultBadge } from '../ui/text.js';
import { formatDay, formatTime, useZone } from '../display/time.js';
import type { View } from '../view/view.js';
import { Fields } from './fields.js';
import { Payloads } from './payloads.js';
import { Proof } from './proof.js';
import { Timeline } from './timeline.js';
import type { DetailedLog } from './detailed-log.js';

interface Props {
  id: string;
  view: View;
  onClose: () => void;
  onPrevious: (() => void) | undefined;
  onNext: (() => void) | undefined;
}

function Detail({ log, view }: { log: DetailedLog; view: View }): ReactNode {
  const zone = useZone();
  return (
    <>
      <section className="summary">
        <h2>
          <Text className="mono" value={log.action} />
        </h2>
        <p>
          <KindTag kind={log.kind} />
          <OriginTag origin={log.origin} />
          <ResultBadge value={log.outcome} />
          {log.erased && <span className="tag">Actor erased</span>}
          <ActorLink log={log}>
            <ActorName log={log} recorded={actorName(log)} />
          </ActorLink>
          <span className="muted">
            {formatDay(log.occurredAt, zone)} {formatTime(log.occurredAt, zone, 'seconds')}
          </span>
        </p>
        <Proof log={log} />
      </section>
      <Timeline log={log} />
      <Payloads log={log} />
      <Fields log={log} view={view} />
    </>
  );
}

export function DetailPanel({ id, view, onClose, onPrevious, onNext }: Props): ReactNode {
  const load = useQuery(LogDetailDocument, { id });
  const panel = useRef<HTMLElement>(null);
  useEffect(() => panel.current?.focus({ preventScroll: true }), []);
  return (
    <aside className="detail" aria-label="Log details" tabIndex={-1} ref={panel}>
      <header>
        <IconButton icon="up" label="Previous log" onClick={onPrevious} />
        <IconButton icon="down" label="Next log" onClick={onNext} />
        <span />
        <CopyButton text={location.href} what="a link to this log" />
        <IconButton icon="close" label="Close" onClick={onClose} />
      </header>
      <Await load={load} rows={10}>
        {({ node }) =>
          node?.__typename === 'Log' ? (
            <Detail key={node.id} log={node} view={view} />
          ) : (
            <Empty title="Log not found">
              <p>Retention may have removed it, or this key lacks permission to read it.</p>
            </Empty>
          )
        }
      </Await>
    </aside>
  );
}
