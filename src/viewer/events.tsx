import type { ComponentChildren } from 'preact';
import { useEffect, useLayoutEffect, useMemo, useReducer, useState } from 'preact/hooks';
import { useOptions, useSession } from './context.js';
import { Export } from './export.js';
import { Feed } from './feed.js';
import { Filters } from './filters.js';
import { List } from './list.js';
import { Icon, Problem, Skeleton } from './parts.js';
import { filterOf, isFiltered, type Selection } from './selection.js';

// In a flood of logs, the list is loaded again no more often than this.
const CATCH_UP_MS = 3000;

const increment = (count: number): number => count + 1;

function LiveButton(props: { isPaused: boolean; isConnected: boolean; toggle: () => void }): ComponentChildren {
  const { texts } = useOptions();
  const state = props.isPaused ? 'paused' : props.isConnected ? 'live' : 'connecting';
  return (
    <button
      type="button"
      class={`quiet status ${state}`}
      title={props.isPaused ? texts.resume : texts.pause}
      onClick={props.toggle}
    >
      <i class="dot" />
      {texts[state]}
      <Icon name={props.isPaused ? 'play' : 'pause'} />
    </button>
  );
}

function Empty({ selection }: { selection: Selection }): ComponentChildren {
  const { texts } = useOptions();
  return (
    <div class="empty" role="status">
      <Icon name={isFiltered(selection) ? 'search' : 'clock'} />
      <strong>{isFiltered(selection) ? texts.noMatches : texts.empty}</strong>
      {!isFiltered(selection) && <span>{texts.emptyHint}</span>}
    </div>
  );
}

/** The filters, and the list of the logs that match them. */
export function Events(): ComponentChildren {
  const { texts } = useOptions();
  const { connection, permissions } = useSession();
  const [selection, setSelection] = useState<Selection>({});
  const [openId, setOpenId] = useState<string>();
  const [isPaused, setPaused] = useState(false);
  const [restarts, restart] = useReducer<number, void>(increment, 0);
  const [, rerender] = useReducer<number, void>(increment, 0);

  // eslint-disable-next-line react-hooks/exhaustive-deps -- A restart needs a new feed for the same selection.
  const feed = useMemo(() => new Feed(connection, filterOf(selection), rerender), [connection, selection, restarts]);
  useEffect(() => {
    void feed.start();
    return () => feed.end();
  }, [feed]);
  const { logs, waiting, next, pageCount, isLoadingMore, isConnected, isBehind, error, pageError } = feed.state;

  // New logs wait while someone is reading, so that nothing moves under their eyes.
  const isHeld = isPaused || pageCount > 1 || (logs?.some(({ id }) => id === openId) ?? false);
  useLayoutEffect(() => {
    if (!isHeld && waiting.length > 0) feed.showWaiting();
  }, [feed, isHeld, waiting]);
  useEffect(() => {
    if (!isBehind || isHeld) return;
    const timer = setTimeout(restart, CATCH_UP_MS);
    return () => clearTimeout(timer);
  }, [isBehind, isHeld]);

  function content(): ComponentChildren {
    if (error) return <Problem error={error} retry={restart} />;
    if (!logs) return <Skeleton />;
    if (logs.length === 0) return <Empty selection={selection} />;
    return (
      <>
        <List logs={logs} openId={openId} onToggle={(id) => setOpenId(id === openId ? undefined : id)} />
        {pageError !== undefined && <Problem error={pageError} />}
        {next !== undefined && (
          <button type="button" class="more" aria-disabled={isLoadingMore} onClick={() => void feed.loadMore()}>
            {isLoadingMore ? texts.loading : texts.loadMore}
          </button>
        )}
      </>
    );
  }

  return (
    <>
      <Filters selection={selection} onChange={setSelection} />
      <div class="bar">
        {!error && <LiveButton isPaused={isPaused} isConnected={isConnected} toggle={() => setPaused(!isPaused)} />}
        <span role="status">
          {isHeld && (waiting.length > 0 || isBehind) && (
            <button type="button" class="new" onClick={() => (isBehind ? restart() : feed.showWaiting())}>
              {texts.showNew.replace('{count}', `${waiting.length}${isBehind ? '+' : ''}`)}
            </button>
          )}
        </span>
        {permissions.includes('logs:export') && <Export filter={feed.filter} />}
      </div>
      {content()}
    </>
  );
}
