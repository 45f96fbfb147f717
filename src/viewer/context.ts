import { createContext } from 'preact';
import { useContext } from 'preact/hooks';
import type { Connection } from '../client/reading/connection.js';
import type { Label } from './api.js';
import type { Texts } from './texts.js';

/** What the application has set, with the defaults filled in. */
export interface Options {
  labels: Record<string, Label>;
  texts: Texts;
  locale: string | undefined;
  verifierKey: string | undefined;
}

export interface Session {
  connection: Connection;
  accountId: string;
  permissions: string[];
  /** The same for two sessions only if they see the same logs. */
  access: string;
}

export const OptionsContext = createContext<Options | undefined>(undefined);
export const useOptions = (): Options => useContext(OptionsContext) as Options;

export const SessionContext = createContext<Session | undefined>(undefined);
export const useSession = (): Session => useContext(SessionContext) as Session;
