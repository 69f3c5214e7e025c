import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex } from '@noble/hashes/utils.js';
import type { Bytes } from '../../bytes/base64.js';
import { MAX_REQUESTED_BYTES } from '../../bytes/limits.js';
import { sniff, SNIFFED_BYTES, UNKNOWN_TYPE } from '../../bytes/sniff.js';
import { unlessThrows, XmppError } from '../../error.js';
import { inTurn } from '../../image/canvas.js';
import { cannotClean, type PhotoOptions, preparePhoto } from '../../image/prepare-photo.js';
import { claimsToBePicture, nameForUpload, withExtensionOf } from '../../protocol/file/naming.js';

export interface OutgoingFile {
  blob: Blob;
  name: string;
  type: string;
}

const HASH_CHUNK_BYTES = 1024 * 1024;

function unreadable(cause: unknown): never {
  const message = 'The file cannot be read, or has changed since it was picked. Pick it again.';
  throw new XmppError('invalid', message, { cause });
}

export const read = async (file: Blob): Promise<Bytes> =>
  new Uint8Array(await file.arrayBuffer().catch(unreadable));

/** `crypto.subtle` can only hash what is in memory whole. */
export async function hashInChunks(file: Blob, signal: AbortSignal): Promise<string> {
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

function typeOf(file: Blob, sniffed: string | undefined): string {
  // Services compare the PUT's type with the slot's, and a Blob's type is in lower case.
  const given = file.type.split(';')[0]!.trim().toLowerCase();
  // Only its maker knows whether a WebM or an MP4 is sound or video.
  const isTrusted = given && given !== UNKNOWN_TYPE && !sniffed?.startsWith('image/');
  return isTrusted ? given : (sniffed?.replace('application/', 'audio/') ?? UNKNOWN_TYPE);
}

/** Names a file, and cleans or scales it if it is a photo and the options ask for that. */
export async function prepareFile(
  file: Blob,
  options: PhotoOptions & { signal: AbortSignal },
): Promise<OutgoingFile> {
  const { stripMetadata, maxSide, signal } = options;
  if (!file?.size) throw new XmppError('invalid', 'Only a Blob with content can be uploaded.');
  if (maxSide !== undefined && !(maxSide >= 1)) {
    throw new XmppError('invalid', 'maxSide must be a positive number of pixels.');
  }
  const sniffed = sniff(await read(file.slice(0, SNIFFED_BYTES)));
  const type = typeOf(file, sniffed);
  const name = nameForUpload((file as File).name ?? '', type);
  const unchanged = { blob: file, name, type };
  if (!stripMetadata && !maxSide) return unchanged;

  const isPicture = !!sniffed?.startsWith('image/');
  if (!isPicture || file.size > MAX_REQUESTED_BYTES) {
    if (stripMetadata && (isPicture || claimsToBePicture({ name, type: file.type })))
      throw cannotClean();
    return unchanged;
  }
  const blob = await inTurn(signal, async () =>
    preparePhoto(file, { bytes: await read(file), type }, options),
  );
  if (blob === file || blob.type === type) return { blob, name, type };
  return { blob, name: withExtensionOf(name, blob.type), type: blob.type };
}
