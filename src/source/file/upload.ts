import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex } from '@noble/hashes/utils.js';
import type { Bytes } from '../../bytes/base64.js';
import { digest } from '../../bytes/hash.js';
import { FILE } from '../../bytes/limits.js';
import { sniff, SNIFFED_BYTES, UNKNOWN_TYPE } from '../../bytes/sniff.js';
import { callSafely, unlessThrows, XmppError } from '../../error.js';
import { nameForUpload } from '../../protocol/file/naming.js';
import { explainRefusal, readSlot, slotRequest, tooLargeFile } from '../../protocol/file/upload.js';
import { fileElements } from '../../protocol/file/write-file.js';
import { untilAborted } from '../../utils/async.js';
import type { Progress, Upload, UploadOptions } from '../core/data-source.js';
import type { Core } from '../core/module.js';
import type { PutResponse } from '../core/transport.js';
import type { FileCache } from './file-cache.js';
import { makePreview } from './preview.js';
import { busyError, isBusy, uploadQueue, withStallTimeout } from './transfers.js';
import type { UploadServices } from './upload-services.js';

export { UploadServices } from './upload-services.js';

interface UploadContext extends Pick<Core, 'connection' | 'transport'> {
  services: UploadServices;
  cache: FileCache;
  /** The file is not cached once this has aborted. */
  untilCleared: AbortSignal;
}

const HASH_CHUNK_BYTES = 1024 * 1024;
const MAX_SERVER_TEXT_LENGTH = 300;

function unreadable(cause: unknown): never {
  const message = 'The file cannot be read, or has changed since it was picked. Pick it again.';
  throw new XmppError('invalid', message, { cause });
}

const read = async (file: Blob): Promise<Bytes> =>
  new Uint8Array(await file.arrayBuffer().catch(unreadable));

/** `crypto.subtle` can only hash what is in memory whole. */
async function hashInChunks(file: Blob, signal: AbortSignal): Promise<string> {
  const hash = sha256.create();
  // One buffer serves all chunks, so that no garbage piles up. Safari's reader ignores it.
  let buffer = new ArrayBuffer(HASH_CHUNK_BYTES);
  // A stream that always has data would never give the page a turn, so each chunk gets its own.
  for (let at = 0; at < file.size; at += HASH_CHUNK_BYTES) {
    signal.throwIfAborted();
    const stream = file.slice(at, at + HASH_CHUNK_BYTES).stream();
    const reader =
      unlessThrows(TypeError, () => stream.getReader({ mode: 'byob' })) ?? stream.getReader();
    for (let isDone = false; !isDone;) {
      const { done, value = new Uint8Array(buffer, 0, 0) } = await reader
        .read(new Uint8Array(buffer))
        .catch(unreadable);
      hash.update(value);
      [isDone, buffer] = [done, value.buffer];
    }
  }
  return bytesToHex(hash.digest());
}

async function describe(file: Blob) {
  const sniffed = sniff(await read(file.slice(0, SNIFFED_BYTES)));
  // Services compare the PUT's type with the slot's, and a Blob's type is in lower case.
  const given = file.type.split(';')[0]!.trim().toLowerCase();
  // Only its maker knows whether a WebM or an MP4 is sound or video.
  const isTrusted = given && given !== UNKNOWN_TYPE && !sniffed?.startsWith('image/');
  const type = isTrusted ? given : (sniffed?.replace('application/', 'audio/') ?? UNKNOWN_TYPE);
  return { name: nameForUpload((file as File).name ?? '', type), type, size: file.size };
}

function checkStored({ host }: URL, { status, redirected, text: body }: PutResponse, size: number) {
  const text = body?.trim().slice(0, MAX_SERVER_TEXT_LENGTH) || undefined;
  if (!status) {
    const message = `${host} cannot be reached, or does not allow CORS. Check the connection, and try again.`;
    throw new XmppError('offline', message, { condition: 'cors' });
  }
  // A browser follows some redirects with a GET, which a sign-in page answers with 200.
  if (redirected && status !== 201) {
    const message = `${host} sent the upload on to another page. Sign in to the network, or ask its operator.`;
    throw new XmppError('forbidden', message, { condition: 'redirect' });
  }
  if (status >= 200 && status < 300) return;
  if (status === 413) throw tooLargeFile(size, undefined, { text });
  // 410 is a slot that has expired, and 507 a full disk or quota.
  if (status === 410 || (isBusy(status) && status !== 507)) throw busyError(host, status, text);
  const message = `${host} refused the file with ${status}. Ask its operator.`;
  throw new XmppError('forbidden', message, { text });
}

/** Sends a file to the server's upload service (XEP-0363). */
export async function upload(
  file: Blob,
  options: UploadOptions & { signal: AbortSignal },
  { connection, transport, services, cache, untilCleared }: UploadContext,
): Promise<Upload> {
  const onProgress = (progress: Progress) => callSafely(() => options.onProgress?.(progress));
  options.signal.throwIfAborted();
  if (!file?.size) throw new XmppError('invalid', 'Only a Blob with content can be uploaded.');
  const service = await untilAborted(services.find(file.size), options.signal);
  const metadata = await describe(file);
  const { type, size } = metadata;
  // If either the PUT or the hash fails, this stops the other.
  const ended = new AbortController();
  const signal = AbortSignal.any([options.signal, ended.signal]);

  async function put() {
    const answer = connection.request(slotRequest(service.jid, metadata));
    const slot = readSlot(
      await untilAborted(answer, signal).catch((error: unknown) => {
        throw error instanceof XmppError ? explainRefusal(error, size) : error;
      }),
    );
    const response = await withStallTimeout(
      connection.timeoutMs,
      slot.put.host,
      { signal, onProgress },
      (each) => transport.put(slot, file.slice(0, size, type), each),
    );
    checkStored(slot.put, response, size);
    return slot.get.href;
  }

  async function examine() {
    const isPicture = type.startsWith('image/') && size <= FILE.bytes;
    const bytes = isPicture || cache.hasRoomFor(size) ? await read(file) : undefined;
    if (!bytes) return { sha256: await hashInChunks(file, signal) };
    return { bytes, sha256: await digest(bytes, 'sha-256'), preview: await makePreview(bytes) };
  }

  // A slot expires, so it is asked for only when it is this file's turn.
  const [url, { bytes, ...content }] = await uploadQueue
    .run(service.jid, signal, () => Promise.all([put(), examine()]))
    .finally(() => ended.abort());
  options.signal.throwIfAborted();
  onProgress({ loaded: size, total: size });
  if (bytes && !untilCleared.aborted) await cache.put({ url }, content.sha256, bytes);
  return { url, elements: fileElements({ ...metadata, ...content, url }) };
}
