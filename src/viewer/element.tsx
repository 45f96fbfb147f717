import { render } from 'preact';
import type { AuditgraphViewer, ViewerProperties } from './api.js';
import { localeFor } from './format.js';
import { DEFAULT_TEXTS } from './texts.js';
import { tokenFrom } from './tokens.js';
import styles from './viewer.css?inline';
import { Viewer } from './viewer.js';

const TAG = 'auditgraph-viewer';
const PROPERTIES = ['url', 'tokenUrl', 'getToken', 'labels', 'texts', 'verifierKey'] as const;
const ATTRIBUTES: Record<string, 'url' | 'tokenUrl' | 'verifierKey'> = {
  url: 'url',
  'token-url': 'tokenUrl',
  'verifier-key': 'verifierKey',
};

function defineElement(): void {
  // A style sheet that is made by a script needs no permission from the page's Content-Security-Policy.
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(styles);

  class ViewerElement extends HTMLElement implements AuditgraphViewer {
    static readonly observedAttributes = [...Object.keys(ATTRIBUTES), 'lang'];
    readonly #root = this.attachShadow({ mode: 'open' });
    readonly #given: ViewerProperties = {};
    #reloads = 0;
    #isScheduled = false;

    static {
      for (const name of PROPERTIES) {
        Object.defineProperty(this.prototype, name, {
          get(this: ViewerElement) {
            return this.#given[name];
          },
          set(this: ViewerElement, value: unknown) {
            this.#set(name, value);
          },
        });
      }
    }

    constructor() {
      super();
      this.#root.adoptedStyleSheets = [sheet];
      // A property that was set before the element was defined would hide its accessor.
      for (const name of PROPERTIES.filter((it) => Object.hasOwn(this, it))) {
        const value: unknown = Reflect.get(this, name);
        Reflect.deleteProperty(this, name);
        this.#set(name, value);
      }
    }

    connectedCallback(): void {
      this.#schedule();
    }

    disconnectedCallback(): void {
      this.#schedule();
    }

    attributeChangedCallback(attribute: string, _before: string | null, value: string | null): void {
      const name = ATTRIBUTES[attribute];
      if (name) this.#set(name, value);
      else this.#schedule();
    }

    reload(): void {
      this.#reloads++;
      this.#schedule();
    }

    #set(name: keyof ViewerProperties, value: unknown): void {
      Object.assign(this.#given, { [name]: value ?? undefined });
      this.#schedule();
    }

    /** Changes that are made together, such as moving the element, cause one rendering and lose no state. */
    #schedule(): void {
      if (this.#isScheduled) return;
      this.#isScheduled = true;
      queueMicrotask(() => {
        this.#isScheduled = false;
        this.#render();
      });
    }

    // React gives a new function at each rendering, so only the latest is looked up, and a change restarts nothing.
    readonly #getToken: NonNullable<ViewerProperties['getToken']> = () =>
      this.#given.getToken ? this.#given.getToken() : tokenFrom(this.#given.tokenUrl);

    #render(): void {
      if (!this.isConnected) return render(null, this.#root);
      const { url, tokenUrl, getToken, labels = {}, texts, verifierKey } = this.#given;
      const locale = localeFor(this.closest('[lang]')?.getAttribute('lang'));
      const translated = Object.entries(texts ?? {}).filter(([, text]) => typeof text === 'string');
      const options = { labels, texts: { ...DEFAULT_TEXTS, ...Object.fromEntries(translated) }, locale, verifierKey };
      const source = (getToken ?? tokenUrl) ? this.#getToken : undefined;
      const key = JSON.stringify([url, tokenUrl, Boolean(source), this.#reloads]);
      render(<Viewer key={key} url={url} source={source} options={options} />, this.#root);
    }
  }
  customElements.define(TAG, ViewerElement);
}

// A server that renders React imports this file too, and has no custom elements.
if (typeof customElements !== 'undefined' && !customElements.get(TAG)) defineElement();
