import type { LogFilter } from '../client/generated/types.js';
import { type Connection, hasCode } from '../client/reading/connection.js';
import { subscribe } from '../client/reading/events.js';
import { type Log, type Page, readPage } from '../client/reading/log.js';
import { withRetries } from '../client/reading/retries.js';
import { mergeArrivals } from '../web/arrivals.js';

const PAGE_SIZE = 30;
const ATTEMPTS = 4;
/** After this many arrivals the subscription stops and the list must be loaded again, which bounds its size. */
const MAX_ARRIVALS = 250;

export interface FeedState {
  /** The newest first. Undefined until the first page has loaded. */
  logs?: Log[];
  /** The logs that have arrived, but are not yet in `logs`. */
  waiting: Log[];
  /** The cursor of the next page, if there is one. */
  next?: string;
  pageCount: number;
  isLoadingMore: boolean;
  isConnected: boolean;
  /** Set when the subscription has stopped, and only a new feed can catch up. */
  isBehind: boolean;
  /** Why the feed has ended. */
  error?: unknown;
  /** Why the next page could not be loaded. */
  pageError?: unknown;
}

/** The logs that match one filter: pages of older ones, and new ones as they arrive. */
export class Feed {
  state: FeedState = { waiting: [], pageCount: 0, isLoadingMore: false, isConnected: false, isBehind: false };
  private readonly ended = new AbortController();
  private readonly knownIds = new Set<string>();
  private subscription: AbortController | undefined;
  private cursor: string | undefined;
  private arrivalCount = 0;

  constructor(
    private readonly connection: Connection,
    readonly filter: LogFilter,
    private readonly onChange: () => void,
  ) {}

  async start(): Promise<void> {
    const { signal } = this.ended;
    try {
      // The cursor is fetched first, in its own request, so that no log can fall between it and the page.
      const readCursor = (): Promise<{ eventCursor: string }> => this.connection.query('{ eventCursor }', {}, signal);
      this.cursor = (await withRetries(ATTEMPTS, readCursor, signal)).eventCursor;
      await this.addPage();
    } catch (error) {
      return this.update({ error });
    }
    document.addEventListener('visibilitychange', () => void this.followWhileVisible(), { signal });
    await this.followWhileVisible();
  }

  end(): void {
    this.ended.abort();
    this.subscription?.abort();
  }

  async loadMore(): Promise<void> {
    if (this.state.isLoadingMore) return;
    this.update({ isLoadingMore: true, pageError: undefined });
    await this.addPage().catch((pageError: unknown) => this.update({ pageError }));
    this.update({ isLoadingMore: false });
  }

  /** Moves the waiting logs into the list. */
  showWaiting(): void {
    const { logs = [], next, waiting } = this.state;
    this.update({ logs: mergeArrivals(logs, next !== undefined, waiting), waiting: [] });
  }

  private async addPage(): Promise<void> {
    const { signal } = this.ended;
    const request = { filter: this.filter, first: PAGE_SIZE, after: this.state.next };
    const page: Page = await withRetries(ATTEMPTS, () => readPage(this.connection, request, signal), signal);
    const { logs = [], waiting, pageCount } = this.state;
    // A backdated log may have arrived live before its page was read.
    const shown = new Set(logs.map(({ id }) => id));
    const added = page.logs.filter(({ id }) => !shown.has(id));
    for (const { id } of added) this.knownIds.add(id);
    this.update({
      logs: [...logs, ...added],
      waiting: waiting.filter(({ id }) => !this.knownIds.has(id)),
      next: page.next,
      pageCount: pageCount + 1,
    });
  }

  /** A browser opens only six connections to a server over HTTP/1.1, so a tab in the background gives its own up. */
  private async followWhileVisible(): Promise<void> {
    this.subscription?.abort();
    if (document.hidden || this.state.isBehind || this.state.error || this.ended.signal.aborted) return;
    const { signal } = (this.subscription = new AbortController());
    const onConnect = (): void => this.update({ isConnected: true });
    const onRetry = (): void => this.update({ isConnected: false });
    try {
      const options = { filter: this.filter, after: this.cursor, signal, onConnect, onRetry };
      for await (const { log, cursor } of subscribe(this.connection, options)) {
        this.cursor = cursor;
        // The first page may already include logs from after the cursor.
        if (this.knownIds.has(log.id)) continue;
        const isBehind = ++this.arrivalCount >= MAX_ARRIVALS;
        this.update({ waiting: [...this.state.waiting, log], isBehind });
        if (isBehind) return;
      }
    } catch (error) {
      this.update(hasCode(error, 'CURSOR_EXPIRED') ? { isBehind: true } : { error, isConnected: false });
    }
  }

  private update(changes: Partial<FeedState>): void {
    if (this.ended.signal.aborted) return;
    this.state = { ...this.state, ...changes };
    this.onChange();
  }
}
