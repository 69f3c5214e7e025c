import type { ContentCache } from '../../cache/content-cache.js';
import type { Capabilities } from '../../protocol/core/disco.js';
import type { Policy } from './policy.js';

export const DEFAULT_TIMEOUT_MS = 20_000;

export interface XmppSourceOptions {
  /** By default, one cache serves the whole page. */
  cache?: ContentCache;
  /** Keeps avatars, and who has which, in IndexedDB. */
  persist?: boolean;
  /** The user's JID, so that stored avatars show before the connection is up. */
  account?: string;
  /** Puts the avatar's hash in the host's presence. True by default. */
  announce?: boolean;
  /** Answers disco#info and adds entity capabilities, for a host that does not. */
  disco?: boolean | Partial<Capabilities>;
  policy?: Policy;
  /** Makes every download, so that the host can add a proxy or credentials. */
  fetch?: (url: string, init: RequestInit) => Promise<Response>;
  /** Milliseconds for one request, and for a transfer that moves no byte. 20,000 by default. */
  timeout?: number;
}
