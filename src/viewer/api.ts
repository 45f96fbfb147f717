// What an application sets on <auditgraph-viewer>. These are the types of auditgraph-client/viewer.
import type { Texts } from './texts.js';

export type { Texts };

/**
 * What to call an action: a name such as "Invite member", or a name together with a sentence for when it succeeded. The
 * sentence can contain {actor}, {resource}, {resourceType} and {metadata.KEY}.
 */
export type Label = string | { name: string; line: string };

type Token = string | { token: string; expiresAt?: string } | null | undefined;

export interface ViewerProperties {
  /** The address of the auditgraph server. It is also the attribute `url`. */
  url?: string | undefined;
  /** Fetches a session's token from your backend. It is called again for each renewal, and returns nothing if the user has signed out. */
  getToken?: (() => Token | Promise<Token>) | undefined;
  /** Instead of `getToken`, a route of your backend that answers GET with a session as JSON. The attribute is `token-url`. */
  tokenUrl?: string | undefined;
  /** The label of each action. One that has none is spelled out: user.invite is "User invite". */
  labels?: Record<string, Label> | undefined;
  /** Translations. A text that is left out stays English. */
  texts?: Partial<Texts> | undefined;
  /** The key that proofs must be signed with. By default it is the one that the server sends. The attribute is `verifier-key`. */
  verifierKey?: string | undefined;
}

export interface AuditgraphViewer extends HTMLElement, ViewerProperties {
  /** Starts again with a new token. Call it when the signed-in user or customer changes. */
  reload(): void;
}
