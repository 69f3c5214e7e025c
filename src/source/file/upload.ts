import type { Bytes } from '../../bytes/base64.js';
import { digest } from '../../bytes/hash.js';
import { sniff } from '../../bytes/sniff.js';
import { isolated } from '../../cache/watchers.js';
import { offline, XmppError } from '../../error.js';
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
import type { Element } from '../../xml/element.js';
import type { Core } from '../core/part.js';
import { untilAborted } from '../core/requests/until-aborted.js';
import type { Progress } from '../core/web.js';
import { fileKeeper } from './file-cache.js';
import { makePreview } from './preview.js';
import { put } from './put.js';
import type { FileShelf } from './shelf.js';

export interface UploadOptions {
  signal?: AbortSignal;
  /** Both numbers are bytes. */
  onProgress?: (progress: Progress) => void;
}

export interface Upload {
  url: string;
  /** The children of the message that shares the file. */
  elements: Element[];
}

interface Occasion extends Core {
  /** Who was signed in when the host asked. */
  account?: string;
  /** Not if `clear()` has been called since. */
  mayKeep: () => boolean | undefined;
  shelf: FileShelf;
}

type Ask = (iq: Element) => Promise<Element>;

const MAX_ITEMS = 50;

/** The first to answer, since a server may list a component that is silent. */
async function findService(domain: string, ask: Ask): Promise<Service> {
  const serviceAt = async (jid: string) => {
    const service = readService(jid, await unlessRefused(ask(infoRequest(jid))));
    if (service) return service;
    throw new XmppError('not-found', `${domain} has no upload service.`);
  };
  const amongItems = async () => {
    const items = readItems(await unlessRefused(ask(itemsRequest(domain))));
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

/** Sends a file to the server's upload service (XEP-0363). */
export async function upload(
  file: Blob,
  { signal, onProgress = () => {} }: UploadOptions,
  { connection, account, mayKeep, shelf }: Occasion,
): Promise<Upload> {
  signal?.throwIfAborted();
  if (!file?.size) throw new XmppError('invalid', 'Only a Blob with content can be uploaded.');
  if (!account) throw offline();
  const ask: Ask = async (iq) => {
    signal?.throwIfAborted();
    if (connection.account !== account) throw offline();
    return connection.request(iq);
  };

  const service = await untilAborted(findService(splitJid(account).domain, ask), signal);
  if (file.size > (service.maxSize ?? Infinity)) throw tooLargeFile(file.size, service.maxSize);
  const bytes = new Uint8Array(await file.arrayBuffer());
  const facts = describe(file, bytes);
  const answer = ask(slotRequest(service.jid, facts)).catch((error: XmppError) => {
    throw explainRefusal(error, facts.size);
  });
  const slot = readSlot(await untilAborted(answer, signal));

  const content = new Blob([bytes], { type: facts.type });
  const [sha256, preview] = await Promise.all([
    digest(bytes, 'sha-256'),
    makePreview(bytes),
    shelf.web?.put(slot.put.href, content) ?? put(slot, content, signal, onProgress),
  ]);
  signal?.throwIfAborted();
  isolated(() => onProgress({ loaded: facts.size, total: facts.size }));
  if (mayKeep()) await fileKeeper(shelf)(bytes, sha256, { url: slot.get });
  const url = slot.get.href;
  return { url, elements: fileElements({ ...facts, url, sha256, preview }) };
}
