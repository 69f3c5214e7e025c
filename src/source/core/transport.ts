import type { Slot } from '../../protocol/file/upload.js';
import type { Progress } from './data-source.js';

export interface TransferOptions {
  signal: AbortSignal;
  onProgress: (progress: Progress) => void;
}

export interface PutResponse {
  /** 0 if the host could not be reached. */
  status: number;
  redirected?: boolean;
  /** The body, if it is plain text. */
  text?: string;
}

export type Put = (slot: Slot, file: Blob, options: TransferOptions) => Promise<PutResponse>;

/** The only way in which a source reaches web hosts. */
export interface Transport {
  fetch(url: string, init: RequestInit): Promise<Response>;
  /** Takes the place of the browser's own PUT. */
  put?: Put;
  /** Whether the browser may load the URL by itself, as the `src` of a player or as a link. */
  isDirect(url: string): boolean;
}

/** With the host's own `fetch`, every download goes through it, so the browser gets no URL. */
export const webTransport = (ownFetch?: Transport['fetch']): Transport => ({
  fetch: (url, init) => (ownFetch ?? fetch)(url, init),
  isDirect: () => !ownFetch,
});
