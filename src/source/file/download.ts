import type { Bytes } from '../../bytes/base64.js';
import { networkError, XmppError } from '../../error.js';
import type { TransferOptions, Transport } from '../core/transport.js';
import { busyError, isBusy } from './transfers.js';

export interface Download {
  bytes: Bytes;
  /** Set if the host sent us on to another URL. */
  redirectUrl?: string;
}

/** Without `no-store`, the file would stay in the browser's own cache after `clear()`. */
const PRIVATE = { referrerPolicy: 'no-referrer', credentials: 'omit', cache: 'no-store' } as const;

/** Fetches a URL whole. It reports progress as soon as it has the headers, and has no size limit. */
export async function download(
  transport: Transport,
  url: string,
  { signal, onProgress }: TransferOptions,
): Promise<Download> {
  const { host } = new URL(url);
  const response = await transport.fetch(url, { ...PRIVATE, signal }).catch((cause: unknown) => {
    throw cause instanceof XmppError ? cause : unreadable(transport, url, cause);
  });
  const reader = response.body?.getReader();
  const close = () => void reader?.cancel().catch(() => {});
  signal.addEventListener('abort', close);
  try {
    if (isBusy(response.status)) throw busyError(host, response.status);
    if (!response.ok) throw new XmppError('not-found', `${host} answered ${response.status}.`);
    const total = Number(response.headers.get('Content-Length')) || 0;
    const chunks: Uint8Array[] = [];
    for (let loaded = 0; ;) {
      signal.throwIfAborted();
      onProgress({ loaded, total });
      const chunk = await reader?.read().catch((cause: unknown) => {
        throw networkError(host, cause);
      });
      signal.throwIfAborted();
      if (!chunk?.value) {
        const redirectUrl = response.redirected ? response.url : undefined;
        return { bytes: concat(chunks, loaded), redirectUrl };
      }
      chunks.push(chunk.value);
      loaded += chunk.value.length;
    }
  } finally {
    signal.removeEventListener('abort', close);
    close();
  }
}

/** `fetch` fails in the same way for a host that is down as for one that sends no CORS headers. */
function unreadable(transport: Transport, url: string, cause: unknown): XmppError {
  const { host } = new URL(url);
  if (globalThis.navigator?.onLine === false || !transport.isDirect(url)) {
    return networkError(host, cause);
  }
  const message = `${host} does not let this page read the file (CORS), or no longer has it.`;
  return new XmppError('not-found', message, { condition: 'cors', cause });
}

/** Throws unless the host answers at all, which takes no CORS. */
export async function checkReachable(transport: Transport, url: string, signal: AbortSignal) {
  await transport
    .fetch(url, { ...PRIVATE, signal, method: 'HEAD', mode: 'no-cors' })
    .catch((cause: unknown) => {
      throw networkError(new URL(url).host, cause);
    });
}

function concat(chunks: Uint8Array[], length: number): Bytes {
  const bytes = new Uint8Array(length);
  let offset = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, offset);
    offset += chunk.length;
  }
  return bytes;
}
