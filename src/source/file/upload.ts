import type { Bytes } from '../../bytes/base64.js';
import { digest } from '../../bytes/hash.js';
import { sniff } from '../../bytes/sniff.js';
import { callSafely, offline, XmppError } from '../../error.js';
import { infoRequest } from '../../protocol/core/disco.js';
import { splitJid } from '../../protocol/core/jid.js';
import { unlessRefused } from '../../protocol/core/stanza.js';
import { extensionOf, safeName, UNKNOWN_TYPE } from '../../protocol/file/naming.js';
import {
  explainRefusal,
  itemsRequest,
  readItems,
  readService,
  readSlot,
  type Service,
  slotRequest,
  tooLargeFile,
} from '../../protocol/file/upload.js';
import { fileElements } from '../../protocol/file/write-file.js';
import { untilAborted } from '../../utils/async.js';
import type { Element } from '../../xml/element.js';
import type { Progress, Upload, UploadOptions } from '../core/data-source.js';
import type { Core } from '../core/module.js';
import type { FileCache } from './file-cache.js';
import { makePreview } from './preview.js';

interface UploadContext extends Pick<Core, 'connection' | 'transport'> {
  /** Who was signed in when the host asked. */
  account?: string;
  cache: FileCache;
  /** The file is not cached once this has aborted. */
  untilCleared: AbortSignal;
}

type SendIq = (iq: Element) => Promise<Element>;

const MAX_ITEMS = 50;

/** The first to answer, since a server may list a component that is silent. */
async function findService(domain: string, request: SendIq): Promise<Service> {
  const serviceAt = async (jid: string) => {
    const service = readService(jid, await unlessRefused(request(infoRequest(jid))));
    if (service) return service;
    throw new XmppError('not-found', `${domain} has no upload service.`);
  };
  const amongItems = async () => {
    const items = readItems(await unlessRefused(request(itemsRequest(domain))));
    return Promise.any(items.slice(0, MAX_ITEMS).map(serviceAt));
  };
  try {
    return await Promise.any([serviceAt(domain), amongItems()]);
  } catch (failure) {
    const [own, others] = (failure as AggregateError).errors as [XmppError, Error];
    const all = [
      own,
      ...(others instanceof AggregateError
        ? (others.errors as XmppError[])
        : [others as XmppError]),
    ];
    // Whoever did not answer may be the service.
    throw all.find(({ code }) => code === 'offline' || code === 'timeout') ?? own;
  }
}

function describe(file: Blob, bytes: Bytes) {
  const given = safeName((file as File).name ?? '');
  const sniffed = sniff(bytes)?.replace('application/ogg', 'audio/ogg');
  // Only its maker knows whether a WebM or an MP4 is sound or video.
  const isTrusted = file.type !== UNKNOWN_TYPE && !sniffed?.startsWith('image/');
  const type = (isTrusted && file.type) || (sniffed ?? UNKNOWN_TYPE);
  return { name: given || `file.${extensionOf(type) ?? 'bin'}`, type, size: bytes.length };
}

function putError({ host }: URL, status: number): XmppError {
  if (!status) {
    const message = `${host} cannot be reached, or does not allow CORS.`;
    return new XmppError('offline', message, { condition: 'cors' });
  }
  return new XmppError(status === 413 ? 'too-large' : 'forbidden', `${host} answered ${status}.`);
}

/** Sends a file to the server's upload service (XEP-0363). */
export async function upload(
  file: Blob,
  options: UploadOptions & { signal: AbortSignal },
  { connection, transport, account, cache, untilCleared }: UploadContext,
): Promise<Upload> {
  const { signal } = options;
  const onProgress = (progress: Progress) => callSafely(() => options.onProgress?.(progress));
  signal.throwIfAborted();
  if (!file?.size) throw new XmppError('invalid', 'Only a Blob with content can be uploaded.');
  if (!account) throw offline();
  const request: SendIq = async (iq) => {
    signal.throwIfAborted();
    return connection.request(iq);
  };

  const service = await untilAborted(findService(splitJid(account).domain, request), signal);
  if (file.size > (service.maxSize ?? Infinity)) throw tooLargeFile(file.size, service.maxSize);
  const bytes = new Uint8Array(await file.arrayBuffer());
  const metadata = describe(file, bytes);
  const answer = request(slotRequest(service.jid, metadata)).catch((error: XmppError) => {
    throw explainRefusal(error, metadata.size);
  });
  const slot = readSlot(await untilAborted(answer, signal));

  const content = new Blob([bytes], { type: metadata.type });
  const [sha256, preview, status] = await Promise.all([
    digest(bytes, 'sha-256'),
    makePreview(bytes),
    transport.put(slot, content, { signal, onProgress }),
  ]);
  signal.throwIfAborted();
  if (status < 200 || status >= 300) throw putError(slot.put, status);
  onProgress({ loaded: metadata.size, total: metadata.size });
  const url = slot.get.href;
  if (!untilCleared.aborted) await cache.put({ url }, sha256, bytes);
  return { url, elements: fileElements({ ...metadata, url, sha256, preview }) };
}
