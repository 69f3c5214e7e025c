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
import { isEncrypted } from '../core/stanza.js';
import { readMetadata, readThumbnails } from './metadata.js';
import { fileAt, isSameFile, MAX_PER_FILE, merge, type SharedFile } from './shared-file.js';
import { KEY_FRAGMENT, readSource, readSourcesElement, trustedSources } from './sources.js';

/** How many files one message shows. */
export const MAX_FILES = 50;

const firstChildren = (message: Element, name: string, xmlns: string) =>
  children(message, name, xmlns).slice(0, MAX_FILES);

/** Reads a `<file-sharing>` (XEP-0447). */
function readFileSharing(sharing: Element): SharedFile {
  const file = readMetadata(child(sharing, 'file', FILE_METADATA));
  const sources = child(sharing, 'sources');
  return {
    ...file,
    id: attr(sharing, 'id'),
    isAttachment: attr(sharing, 'disposition') === 'attachment',
    isSticker: !!child(sharing.parent!, 'sticker', STICKERS),
    sources: trustedSources(readSourcesElement(sources), file),
    isSent: elements(sources).length > 0,
  };
}

/** Reads a `<media-sharing>` (XEP-0385). */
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

/** Reads the links of XEP-0066. Fluux puts a thumbnail in each, and the metadata beside it. */
export function readOutOfBand(message: Element): SharedFile[] {
  const metadata = firstChildren(message, 'file', FILE_METADATA);
  return firstChildren(message, 'x', OOB).flatMap((oob, index) => {
    const source = readSource(childText(oob, 'url'));
    if (!source) return [];
    const { desc } = readMetadata(oob);
    return merge(readMetadata(metadata[index]), {
      ...fileAt(source),
      desc,
      thumbnails: readThumbnails(oob),
    });
  });
}

/** Matches a line that is a URL with a key, and any thumbnail on the next line (XEP-0454). */
export const ENCRYPTED_LINE = new RegExp(
  String.raw`^[ \t]*(aesgcm:\S+|https:[^\s#]+${KEY_FRAGMENT})[ \t]*(?:\n(data:image/\S+))?$`,
  'gim',
);

export const hasEncryptedFile = (text: string) => text.search(ENCRYPTED_LINE) >= 0;

function readEncryptedLines(text: string): SharedFile[] {
  return [...text.matchAll(ENCRYPTED_LINE)].slice(0, MAX_FILES).flatMap(([, uri, thumbnail]) => {
    const source = readSource(uri);
    // The XEP's `data:` URI holds base64, but lacks the `;base64` marker.
    const thumbnails = thumbnail ? [{ uri: thumbnail.replace(/(;base64)?,/, ';base64,') }] : [];
    return source ? { ...fileAt(source), thumbnails } : [];
  });
}

/** The sources that a message adds to the files of an earlier one. */
export const attachedFiles = (message: Element): SharedFile[] =>
  firstChildren(message, 'sources', SFS)
    .map((sources) => ({ ...fileAt(...readSourcesElement(sources)), id: attr(sources, 'id') }))
    .filter(({ sources }) => sources.length);

/** Whether a message only repeats another's file for older clients, as Kaidan's do. */
export const isCopy = (message: Element) =>
  !!child(message, 'attach-to', ATTACHING) &&
  children(message, 'fallback', FALLBACK).some((fallback) => attr(fallback, 'for') === SFS) &&
  !child(message, 'file-sharing', SFS) &&
  !child(message, 'sources', SFS);

/** Reads every description of a file in a message, from the most detailed format to the least. */
const describedFiles = memoize((message: Element): SharedFile[] => [
  ...firstChildren(message, 'file-sharing', SFS).map(readFileSharing),
  ...children(message, 'reference', REFERENCE)
    .flatMap((reference) => child(reference, 'media-sharing', SIMS) ?? [])
    .slice(0, MAX_FILES)
    .map(readMediaSharing),
  ...attachedFiles(message),
  ...readOutOfBand(message),
]);

/** Keeps only the addresses that a decrypted text has too, without what is said of them outside it. */
function onlyIn(text: string, files: SharedFile[]): SharedFile[] {
  const words = new Set(text.split(/\s+/));
  const sources = files.flatMap(({ sources }) => sources);
  return sources
    .filter(({ url, cipher }) => !cipher && words.has(url.href))
    .map((source) => fileAt(source));
}

/** Whether a message lists more files in one format than are read. */
export const hasTooManyFiles = (message: Element | undefined) =>
  [children(message, 'file-sharing', SFS), children(message, 'x', OOB)].some(
    ({ length }) => length > MAX_FILES,
  );

const isOnlyLink = ({ sources, name, hashes }: SharedFile) =>
  sources.length > 0 && !name && !hashes.length;

/** Reads a message's files, and merges the descriptions of each. `replacement` stands for its body. */
export function readFiles(message: Element | undefined, replacement?: string): SharedFile[] {
  const isDecrypted = replacement !== undefined && isEncrypted(message);
  if (message && isCopy(message) && !isDecrypted) return [];
  const text = replacement ?? childText(message, 'body') ?? '';
  const described = message ? describedFiles(message) : [];
  const files: SharedFile[] = [];
  for (const file of [
    ...(isDecrypted ? onlyIn(text, described) : described),
    ...readEncryptedLines(text),
  ]) {
    // If the only file so far has no source, a link with no metadata is taken as its source.
    const isSourceOfOnlyFile = files.length === 1 && !files[0]!.sources.length && isOnlyLink(file);
    const index = isSourceOfOnlyFile ? 0 : files.findIndex((known) => isSameFile(known, file));
    if (index < 0) files.push(file);
    else files[index] = merge(files[index]!, file);
  }
  return files.slice(0, MAX_FILES);
}
