import { XmppError } from '../../error.js';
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

/** The only way in which a source reaches web hosts. */
export interface Transport {
  fetch(url: string, init: RequestInit): Promise<Response>;
  put(slot: Slot, file: Blob, options: TransferOptions): Promise<PutResponse>;
  /** Whether the browser may load the URL by itself, as the `src` of a player or as a link. */
  isDirect(url: string): boolean;
}

const LOOPBACK = /^(127(\.\d+){3}|\[::1\]|(.+\.)?localhost)$/;

/** A browser blocks such a request, and reports it as it would a host that is down. */
function refuseMixedContent({ protocol, hostname, host }: URL) {
  if (protocol !== 'http:' || !origin.startsWith('https:') || LOOPBACK.test(hostname)) return;
  const message = `A page on https cannot upload to ${host}, which has only http. Ask its operator to turn on https.`;
  throw new XmppError('forbidden', message, { condition: 'mixed-content' });
}

/** Uses `XMLHttpRequest`, because `fetch` reports progress only for streams, which services refuse. */
const put: Transport['put'] = (slot, file, { signal, onProgress }) =>
  new Promise((resolve, reject) => {
    signal.throwIfAborted();
    refuseMixedContent(slot.put);
    const request = new XMLHttpRequest();
    const abort = () => request.abort();
    request.open('PUT', slot.put);
    for (const [name, value] of slot.headers) request.setRequestHeader(name, value);
    request.setRequestHeader('Content-Type', file.type);
    request.upload.onprogress = ({ loaded }) => onProgress({ loaded, total: file.size });
    request.onloadend = () => {
      signal.removeEventListener('abort', abort);
      if (signal.aborted) return reject(signal.reason as Error);
      const { status, responseURL, responseText } = request;
      const redirected = !!responseURL && responseURL !== slot.put.href.split('#')[0];
      resolve({ status, redirected, text: /^\s*</.test(responseText) ? '' : responseText });
    };
    signal.addEventListener('abort', abort);
    request.send(file);
  });

/** With the host's own `fetch`, every download goes through it, so the browser gets no URL. */
export const webTransport = (ownFetch?: Transport['fetch']): Transport => ({
  fetch: (url, init) => (ownFetch ?? fetch)(url, init),
  put,
  isDirect: () => !ownFetch,
});
