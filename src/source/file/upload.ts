import { digest } from '../../bytes/hash.js';
import { FILE, MAX_REQUESTED_BYTES } from '../../bytes/limits.js';
import { UNKNOWN_TYPE } from '../../bytes/sniff.js';
import { callSafely, XmppError } from '../../error.js';
import {
  createCipher,
  encrypt,
  linkWithKey,
  MAX_CIPHER_OVERHEAD_BYTES,
} from '../../protocol/file/cipher.js';
import { anonymousName } from '../../protocol/file/naming.js';
import { explainRefusal, readSlot, slotRequest, tooLargeFile } from '../../protocol/file/upload.js';
import { fileElements, type MediaDetails } from '../../protocol/file/write-file.js';
import { untilAborted } from '../../utils/async.js';
import type { Progress, Upload, UploadOptions } from '../core/data-source.js';
import type { Core } from '../core/module.js';
import type { PutResponse } from '../core/transport.js';
import { put as webPut } from '../core/transport-put.js';
import type { FileCache } from './file-cache.js';
import { describePicture, describeRecording } from './media-details.js';
import { hashInChunks, type OutgoingFile, prepareFile, read } from './outgoing-file.js';
import { busyError, isBusy, uploadQueue, withStallTimeout } from './transfers.js';
import type { UploadServices } from './upload-services.js';

export { UploadServices } from './upload-services.js';

interface UploadContext extends Pick<Core, 'connection' | 'transport'> {
  services: UploadServices;
  cache: FileCache;
  /** The file is not cached once this has aborted. */
  untilCleared: AbortSignal;
}

type Options = UploadOptions & { signal: AbortSignal };

const MAX_SERVER_TEXT_LENGTH = 300;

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

/** Asks a service for a slot, and returns its URL and the function that fills it. */
async function requestSlot(
  service: string,
  file: { name: string; type: string; size: number },
  { signal, onProgress: report }: Options,
  { connection, transport }: UploadContext,
) {
  const { type, size } = file;
  const answer = connection.request(slotRequest(service, file));
  const slot = readSlot(
    await untilAborted(answer, signal).catch((error: unknown) => {
      throw error instanceof XmppError ? explainRefusal(error, size) : error;
    }),
  );
  const onProgress = (progress: Progress) => callSafely(() => report?.(progress));
  async function put(body: Blob) {
    const response = await withStallTimeout(
      connection.timeoutMs,
      slot.put.host,
      { signal, onProgress },
      (each) => (transport.put ?? webPut)(slot, body.slice(0, size, type), each),
    );
    checkStored(slot.put, response, size);
    onProgress({ loaded: size, total: size });
  }
  return { url: slot.get, put };
}

/** Finds what the message says of a file. It reads the file whole only if there is a use for that. */
async function examine({ blob, type }: OutgoingFile, cache: FileCache, signal: AbortSignal) {
  const isPicture = type.startsWith('image/') && blob.size <= FILE.bytes;
  const bytes = isPicture || cache.hasRoomFor(blob.size) ? await read(blob) : undefined;
  const sha256 = await (bytes ? digest(bytes, 'sha-256') : hashInChunks(blob, signal));
  let details: MediaDetails = {};
  if (isPicture) details = await describePicture(bytes!, signal);
  else if (/^(audio|video)\//.test(type)) details = await describeRecording(blob, signal);
  return { bytes, sha256, details };
}

async function uploadPlain(file: OutgoingFile, options: Options, context: UploadContext) {
  const { services, cache, untilCleared } = context;
  const { blob, name, type } = file;
  const metadata = { name, type, size: blob.size, description: options.description };
  const { jid } = await untilAborted(services.find(blob.size), options.signal);
  // If either the PUT or the hash fails, this stops the other.
  const ended = new AbortController();
  const signal = AbortSignal.any([options.signal, ended.signal]);

  async function store() {
    const slot = await requestSlot(jid, metadata, { ...options, signal }, context);
    await slot.put(blob);
    return slot.url.href;
  }

  // A slot expires, so it is asked for only when it is this file's turn.
  const [url, { bytes, sha256, details }] = await uploadQueue
    .run(jid, signal, () => Promise.all([store(), examine(file, cache, signal)]))
    .finally(() => ended.abort());
  options.signal.throwIfAborted();
  if (bytes && !untilCleared.aborted) await cache.put({ url }, sha256, bytes);
  return { url, elements: fileElements({ ...metadata, ...details, sha256, url }) };
}

/** XEP-0454. There are no elements, since most encryption covers only a message's body. */
async function uploadEncrypted(file: OutgoingFile, options: Options, context: UploadContext) {
  const { services, cache, untilCleared } = context;
  const cipher = createCipher();
  const size = file.blob.size + MAX_CIPHER_OVERHEAD_BYTES;
  const { jid } = await untilAborted(services.find(size), options.signal);
  if (file.blob.size > MAX_REQUESTED_BYTES) {
    const message = `A browser can encrypt ${MAX_REQUESTED_BYTES} bytes at most. Send a smaller file.`;
    throw new XmppError('too-large', message, { limit: MAX_REQUESTED_BYTES });
  }
  const metadata = { name: anonymousName(file.name), type: UNKNOWN_TYPE, size };
  return uploadQueue.run(jid, options.signal, async () => {
    const slot = await requestSlot(jid, metadata, options, context);
    const url = linkWithKey(slot.url, cipher);
    const bytes = await read(file.blob);
    await slot.put(new Blob([await encrypt(bytes, cipher)]));
    const hash = cache.hasRoomFor(bytes.length) && (await digest(bytes, 'sha-256'));
    if (hash && !untilCleared.aborted) await cache.put({ url: slot.url.href, cipher }, hash, bytes);
    return { url, elements: [] };
  });
}

/** Sends a file to the server's upload service (XEP-0363). */
export async function upload(
  given: Blob,
  options: Options,
  context: UploadContext,
): Promise<Upload> {
  options.signal.throwIfAborted();
  const file = await prepareFile(given, options);
  return (options.encrypt ? uploadEncrypted : uploadPlain)(file, options, context);
}
