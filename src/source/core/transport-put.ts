// The transport's way to upload, which loads on demand with the rest of uploading.
import { XmppError } from '../../error.js';
import type { Put } from './transport.js';

const LOOPBACK = /^(127(\.\d+){3}|\[::1\]|(.+\.)?localhost)$/;

/** A browser blocks such a request, and reports it as it would a host that is down. */
function refuseMixedContent({ protocol, hostname, host }: URL) {
  if (protocol !== 'http:' || !origin.startsWith('https:') || LOOPBACK.test(hostname)) return;
  const message = `A page on https cannot upload to ${host}, which has only http. Ask its operator to turn on https.`;
  throw new XmppError('forbidden', message, { condition: 'mixed-content' });
}

/** Uses `XMLHttpRequest`, because `fetch` reports progress only for streams, which services refuse. */
export const put: Put = (slot, file, { signal, onProgress }) =>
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
