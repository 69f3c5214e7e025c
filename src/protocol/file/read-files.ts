import { memoize } from '../../utils/memoize.js';
import { attr, child, children, childText, type Element, elements } from '../../xml/element.js';
import {
  ATTACHING,
  FALLBACK,
  FILE_METADATA,
  OOB,
  REFERENCE,
  SFS,
  SIMS,
  STICKERS,
} from '../core/namespaces.js';
import { readMetadata, readThumbnails } from './metadata.js';
import { fileAt, isSameFile, MAX_PER_FILE, merge, type SharedFile } from './shared-file.js';
import { KEY_FRAGMENT, readSource, readSources, trustedSources } from './sources.js';

/** How many files one message shows. */
export const MAX_FILES = 50;

const some = (message: Element, name: string, xmlns: string) =>
  children(message, name, xmlns).slice(0, MAX_FILES);

/** XEP-0447. */
function readSharing(sharing: Element): SharedFile {
  const file = readMetadata(child(sharing, 'file', FILE_METADATA));
  const sources = child(sharing, 'sources');
  return {
    ...file,
    id: attr(sharing, 'id'),
    isAttachment: attr(sharing, 'disposition') === 'attachment',
    isSticker: !!child(sharing.parent!, 'sticker', STICKERS),
    sources: trustedSources(readSources(sources), file),
    isSent: elements(sources).length > 0,
  };
}

/** XEP-0385. */
function readMediaSharing(sharing: Element): SharedFile {
  const references = children(child(sharing, 'sources'), 'reference', REFERENCE);
  return {
    ...readMetadata(elements(sharing).find(({ name }) => name === 'file')),
    sources: references
      .slice(0, MAX_PER_FILE)
      .flatMap((each) => readSource(attr(each, 'uri')) ?? []),
    isSent: references.length > 0,
  };
}

/** XEP-0066. Fluux puts a thumbnail in it, and the file's metadata beside it. */
function readOutOfBand(message: Element): SharedFile[] {
  const beside = some(message, 'file', FILE_METADATA);
  return some(message, 'x', OOB).flatMap((oob, index) => {
    const source = readSource(childText(oob, 'url'));
    if (!source) return [];
    const { desc } = readMetadata(oob);
    return merge(readMetadata(beside[index]), {
      ...fileAt(source),
      desc,
      thumbnails: readThumbnails(oob),
    });
  });
}

/** XEP-0454: a line that is a URL with a key, perhaps with a thumbnail on the next. */
export const ENCRYPTED_LINE = new RegExp(
  String.raw`^[ \t]*(aesgcm:\S+|https:[^\s#]+${KEY_FRAGMENT})[ \t]*(?:\n(data:image/\S+))?$`,
  'gim',
);

export const hasEncryptedFile = (text: string) => text.search(ENCRYPTED_LINE) >= 0;

function readEncrypted(text: string): SharedFile[] {
  return [...text.matchAll(ENCRYPTED_LINE)].slice(0, MAX_FILES).flatMap(([, uri, thumbnail]) => {
    const source = readSource(uri);
    // The XEP's thumbnail is base64, and does not say so.
    const thumbnails = thumbnail ? [{ uri: thumbnail.replace(/(;base64)?,/, ';base64,') }] : [];
    return source ? { ...fileAt(source), thumbnails } : [];
  });
}

/** The sources that a message adds to the files of an earlier one. */
export const attachedFiles = (message: Element): SharedFile[] =>
  some(message, 'sources', SFS)
    .map((sources) => ({ ...fileAt(...readSources(sources)), id: attr(sources, 'id') }))
    .filter(({ sources }) => sources.length);

/** Whether it only repeats a file of another message for older clients, as Kaidan's do. */
export const isCopy = (message: Element) =>
  !!child(message, 'attach-to', ATTACHING) &&
  children(message, 'fallback', FALLBACK).some((fallback) => attr(fallback, 'for') === SFS) &&
  !child(message, 'file-sharing', SFS) &&
  !child(message, 'sources', SFS);

/** The richest carrier first. */
const carriedBy = memoize((message: Element): SharedFile[] => [
  ...some(message, 'file-sharing', SFS).map(readSharing),
  ...children(message, 'reference', REFERENCE)
    .flatMap((reference) => child(reference, 'media-sharing', SIMS) ?? [])
    .slice(0, MAX_FILES)
    .map(readMediaSharing),
  ...attachedFiles(message),
  ...readOutOfBand(message),
]);

const isBareLink = ({ sources, name, hashes }: SharedFile) =>
  sources.length > 0 && !name && !hashes.length;

/** The files in a message, or in a text that stands for its body. Each comes once. */
export function readFiles(
  message: Element | undefined,
  text = childText(message, 'body'),
): SharedFile[] {
  if (message && isCopy(message)) return [];
  const files: SharedFile[] = [];
  for (const file of [...(message ? carriedBy(message) : []), ...readEncrypted(text ?? '')]) {
    // A bare link beside the only file, which has none, says where that is.
    const isItsLink = files.length === 1 && !files[0]!.sources.length && isBareLink(file);
    const index = isItsLink ? 0 : files.findIndex((known) => isSameFile(known, file));
    if (index < 0) files.push(file);
    else files[index] = merge(files[index]!, file);
  }
  return files.slice(0, MAX_FILES);
}
