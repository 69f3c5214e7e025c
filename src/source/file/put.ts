import { isolated } from '../../cache/watchers.js';
import { XmppError } from '../../error.js';
import type { Slot } from '../../protocol/file/upload.js';
import type { Progress } from '../core/web.js';

function refusal({ host }: URL, status: number): XmppError {
  if (!status) {
    const message = `${host} cannot be reached, or does not allow CORS.`;
    return new XmppError('offline', message, { condition: 'cors' });
  }
  return new XmppError(status === 413 ? 'too-large' : 'forbidden', `${host} answered ${status}.`);
}

/** Not by `fetch`, which tells of progress only for a stream, and upload services refuse those. */
export function put(
  slot: Slot,
  file: Blob,
  signal: AbortSignal | undefined,
  onProgress: (progress: Progress) => void,
): Promise<void> {
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const request = new XMLHttpRequest();
    const abort = () => request.abort();
    request.open('PUT', slot.put);
    for (const [name, value] of slot.headers) request.setRequestHeader(name, value);
    request.setRequestHeader('Content-Type', file.type);
    request.upload.onprogress = ({ loaded }) =>
      isolated(() => onProgress({ loaded, total: file.size }));
    request.onloadend = () => {
      signal?.removeEventListener('abort', abort);
      if (signal?.aborted) reject(signal.reason as Error);
      else if (request.status >= 200 && request.status < 300) resolve();
      else reject(refusal(slot.put, request.status));
    };
    signal?.addEventListener('abort', abort);
    request.send(file);
  });
}
