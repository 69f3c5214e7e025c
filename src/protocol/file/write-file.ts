import { hexToBytes } from '@noble/hashes/utils.js';
import { encodeBase64 } from '../../bytes/base64.js';
import type { Element } from '../../xml/element.js';
import { xml } from '../../xml/write.js';
import {
  FALLBACK,
  FILE_METADATA,
  HASHES,
  JINGLE_FILE,
  OOB,
  REFERENCE,
  SCHEMA,
  SFS,
  SIMS,
  THUMBS,
  URL_DATA,
} from '../core/namespaces.js';

export interface Preview {
  width: number;
  height: number;
  thumbHash: Uint8Array;
  /** A PNG of a few pixels. */
  blur: { uri: string; width: number; height: number };
}

export interface UploadedFile {
  url: string;
  name: string;
  type: string;
  size: number;
  sha256: string;
  preview?: Preview;
}

const metadataElements = ({ name, type, size, sha256 }: UploadedFile) => [
  xml('media-type', {}, type),
  xml('name', {}, name),
  xml('size', {}, `${size}`),
  xml('hash', { xmlns: HASHES, algo: 'sha-256' }, encodeBase64(hexToBytes(sha256))),
];

const dimensions = ({ width, height }: Preview, xmlns?: string) => [
  xml('width', { xmlns }, `${width}`),
  xml('height', { xmlns }, `${height}`),
];

function thumbHashElement({ width, height, thumbHash }: Preview): Element {
  const uri = `data:image/thumbhash;base64,${encodeBase64(thumbHash)}`;
  return xml('thumbnail', { xmlns: THUMBS, uri, 'media-type': 'image/thumbhash', width, height });
}

/** Builds the XEP-0385 reference. Cheogram reads its dimensions, and it and Movim its ThumbHash. */
function mediaSharing(uploaded: UploadedFile): Element {
  const { url, preview } = uploaded;
  const picture = preview && [...dimensions(preview, SCHEMA), thumbHashElement(preview)];
  const file = xml('file', { xmlns: JINGLE_FILE }, metadataElements(uploaded), picture);
  // Converse takes every reference for a mention, and one that starts at 0 leaves the URL as text.
  const reference = { xmlns: REFERENCE, type: 'data', begin: url.length, end: url.length };
  const sources = xml('sources', {}, xml('reference', { ...reference, uri: url }));
  return xml('reference', reference, xml('media-sharing', { xmlns: SIMS }, file, sources));
}

/** Builds the XEP-0447 element, with the tiny PNG that Dino shows as a preview. */
function fileSharing(uploaded: UploadedFile): Element {
  const { url, preview } = uploaded;
  const blur =
    preview && xml('thumbnail', { xmlns: THUMBS, 'media-type': 'image/png', ...preview.blur });
  const file = xml(
    'file',
    { xmlns: FILE_METADATA },
    metadataElements(uploaded),
    preview && dimensions(preview),
    blur,
  );
  const sources = xml('sources', {}, xml('url-data', { xmlns: URL_DATA, target: url }));
  return xml('file-sharing', { xmlns: SFS }, file, sources);
}

/** Builds the children of a file's message. Several clients need a body that is only the URL. */
export const fileElements = (uploaded: UploadedFile): Element[] => [
  xml('body', {}, uploaded.url),
  xml('x', { xmlns: OOB }, xml('url', {}, uploaded.url)),
  mediaSharing(uploaded),
  fileSharing(uploaded),
  xml('fallback', { xmlns: FALLBACK, for: SFS }, xml('body')),
];
