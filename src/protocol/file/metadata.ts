import { bytesToHex } from '@noble/hashes/utils.js';
import { decodeBase64 } from '../../bytes/base64.js';
import { ALGORITHMS } from '../../bytes/hash.js';
import { optional } from '../../error.js';
import { attr, children, type Element, elements } from '../../xml/element.js';
import { THUMBS } from '../core/namespaces.js';
import { readDimensions } from '../form/media-element.js';
import { fileAt, MAX_PER_FILE, type SharedFile, type Thumbnail } from './shared-file.js';
import { readSource, withoutKeys } from './sources.js';

const MAX_TEXT_LENGTH = 500;

/** The lengths of hashes in hex, preferred first. Every client that sends a hash sends SHA-256. */
const HASH_ORDER = [64, 128, 96, 40];

function readHash(hash: Element): string[] {
  const hex = optional(() => bytesToHex(decodeBase64(hash.getText().slice(0, MAX_TEXT_LENGTH))));
  return hex && ALGORITHMS[hex.length] === attr(hash, 'algo')?.toLowerCase() ? [hex] : [];
}

export const readThumbnails = (parent: Element | undefined): Thumbnail[] =>
  children(parent, 'thumbnail', THUMBS)
    .slice(0, MAX_PER_FILE)
    .map((thumbnail) => ({
      ...readDimensions(thumbnail),
      uri: attr(thumbnail, 'uri')?.trim() ?? '',
    }))
    .filter(({ uri }) => !readSource(uri)?.cipher);

const readPositive = (text = '') => (/^\d{1,15}$/.test(text) && Number(text)) || undefined;

/** Reads the `<file>` of XEP-0446 or XEP-0234. Clients differ in its children's namespaces. */
export function readMetadata(file: Element | undefined): SharedFile {
  const named = (name: string) => elements(file).filter((element) => element.name === name);
  const text = (name: string) =>
    withoutKeys(named(name)[0]?.getText().trim().slice(0, MAX_TEXT_LENGTH) ?? '') || undefined;
  const [width, height] = text('dimensions')?.split('x') ?? [text('width'), text('height')];
  const hashes = named('hash').slice(0, MAX_PER_FILE).flatMap(readHash);
  return {
    ...fileAt(),
    name: text('name'),
    // Dino 0.5.0 writes `media_type`.
    type: (text('media-type') ?? text('media_type'))?.toLowerCase(),
    size: readPositive(text('size')),
    desc: text('desc'),
    width: readPositive(width),
    height: readPositive(height),
    hashes: hashes.sort((a, b) => HASH_ORDER.indexOf(a.length) - HASH_ORDER.indexOf(b.length)),
    thumbnails: readThumbnails(file),
  };
}
