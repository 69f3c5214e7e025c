import type { Slot } from '../../protocol/file/upload.js';
import type { Progress } from './data-source.js';

export interface TransferOptions {
  signal: AbortSignal;
  onProgress: (progress: Progress) => void;
}

/** The only way in which a source reaches web hosts. */
export interface Transport {
  fetch(url: string, init: RequestInit): Promise<Response>;
  /** Resolves to the HTTP status, which is 0 if the host could not be reached. */
  put(slot: Slot, file: Blob, options: TransferOptions): Promise<number>;
  /** Whether the browser may load the URL by itself, as the `src` of a player or as a link. */
  isDirect(url: string): boolean;
}

/** Uses `XMLHttpRequest`, because `fetch` reports progress only for streams, which services refuse. */
function put(slot: Slot, file: Blob, { signal, onProgress }: TransferOptions): Promise<number> {
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    const request = new XMLHttpRequest();
    const abort = () => request.abort();
    request.open('PUT', slot.put);
    for (const [name, value] of slot.headers) request.setRequestHeader(name, value);
    request.setRequestHeader('Content-Type', file.type);
    request.upload.onprogress = ({ loaded }) => onProgress({ loaded, total: file.size });
    request.onloadend = () => {
      signal.removeEventListener('abort', abort);
      if (signal.aborted) reject(signal.reason as Error);
      else resolve(request.status);
    };
    signal.addEventListener('abort', abort);
    request.send(file);
  });
}

/** With the host's own `fetch`, every download goes through it, so the browser gets no URL. */
export const webTransport = (ownFetch?: Transport['fetch']): Transport => ({
  fetch: (url, init) => (ownFetch ?? fetch)(url, init),
  put,
  isDirect: () => !ownFetch,
});
