// The key lives in each tab's session storage. Local storage holds only the two random labels below, never a key.
const KEY = 'auditgraph.key';
/** Changes at every sign-out. A tab keeps a copy beside its key, and the key is valid only while the two are equal. */
const LAST_SIGN_OUT = 'auditgraph.lastSignOut';
/** The signed-in tab that was used last, which is where a link in a new tab most likely came from. */
const LAST_TAB = 'auditgraph.lastTab';

/** How long a new tab waits for the tab that was used last, which may have been closed. */
const ANSWER_WAIT_MS = 500;

type Message =
  { type: 'ask'; from: string } | { type: 'answer'; from: string; to: string; key: string; lastSignOut: string };

export interface KeyState {
  key?: string;
  /** True while this tab has no key and expects one from another tab. */
  isWaiting?: boolean;
}

interface SharingOptions {
  /** Called when this tab loses its key because another tab has signed out. */
  onSignedOut?: () => void;
  /** Set if this tab's key may be one that is only being tried out. A new tab then prefers any other. */
  isLastResort?: boolean;
}

// crypto.randomUUID is not available over plain HTTP.
const randomLabel = (): string => crypto.getRandomValues(new Uint32Array(2)).join('-');
const lastSignOutIn = (storage: Storage): string => storage.getItem(LAST_SIGN_OUT) ?? '';

/** The credential of the console and GraphiQL, which a new tab gets from an open tab of the same origin. */
export class SharedKey {
  private state: KeyState = { key: sessionStorage.getItem(KEY) || undefined };
  private readonly tab = randomLabel();
  private readonly channel = new BroadcastChannel(KEY);
  private readonly listeners = new Set<() => void>();
  /** Defined only while this tab accepts another tab's key. */
  private onAnswer: ((answer: Extract<Message, { type: 'answer' }>) => void) | undefined;

  constructor(private readonly options: SharingOptions = {}) {
    // A tab that was closed, discarded or on another site during a sign-out has missed the event.
    if (this.hasMissedSignOut()) this.store(undefined);
    this.channel.onmessage = ({ data }: MessageEvent<Message>) => this.receive(data);
    for (const name of ['storage', 'pageshow']) addEventListener(name, () => this.followSignOut());
    for (const name of ['focus', 'pointerdown']) addEventListener(name, () => this.markAsUsed());
    if (this.state.key) this.markAsUsed();
    else this.ask();
  }

  readonly current = (): KeyState => this.state;

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  };

  /** Sets or forgets the key of this tab only. */
  store(key: string | undefined): void {
    this.onAnswer = undefined;
    if (key) sessionStorage.setItem(KEY, key);
    else sessionStorage.removeItem(KEY);
    sessionStorage.setItem(LAST_SIGN_OUT, lastSignOutIn(localStorage));
    this.publish({ key: key || undefined });
    this.markAsUsed();
  }

  signOutEverywhere(): void {
    localStorage.setItem(LAST_SIGN_OUT, randomLabel());
    localStorage.removeItem(LAST_TAB);
    this.store(undefined);
  }

  private ask(): void {
    const lastTab = localStorage.getItem(LAST_TAB);
    let otherKey: string | undefined;
    let otherSignOut: string | undefined;
    this.publish({ isWaiting: lastTab !== null });
    this.onAnswer = ({ from, key, lastSignOut }) => {
      if (lastSignOut !== lastSignOutIn(localStorage)) return;
      if (from === lastTab || !this.state.isWaiting) this.store(key);
      else [otherKey, otherSignOut] = [key, lastSignOut];
    };
    // A busy tab may answer later than this, and its answer still counts unless a key has been entered.
    setTimeout(() => {
      if (!this.state.isWaiting) return;
      if (otherSignOut === lastSignOutIn(localStorage)) this.store(otherKey);
      else this.publish({});
    }, ANSWER_WAIT_MS);
    this.send({ type: 'ask', from: this.tab });
  }

  private receive(message: Message): void {
    const { key } = this.state;
    if (message.type === 'answer') {
      if (message.to === this.tab) this.onAnswer?.(message);
    } else if (key) {
      this.send({ type: 'answer', from: this.tab, to: message.from, key, lastSignOut: lastSignOutIn(sessionStorage) });
    }
  }

  private hasMissedSignOut(): boolean {
    return this.state.key !== undefined && lastSignOutIn(sessionStorage) !== lastSignOutIn(localStorage);
  }

  private followSignOut(): void {
    if (!this.hasMissedSignOut()) return;
    this.store(undefined);
    this.options.onSignedOut?.();
  }

  private markAsUsed(): void {
    if (this.options.isLastResort && localStorage.getItem(LAST_TAB) !== null) return;
    if (this.state.key) localStorage.setItem(LAST_TAB, this.tab);
  }

  private send(message: Message): void {
    this.channel.postMessage(message);
  }

  private publish(state: KeyState): void {
    this.state = state;
    for (const listener of this.listeners) listener();
  }
}
