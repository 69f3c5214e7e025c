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
  thumbHash: Uint8Array;
  /** A PNG of a few pixels. */
  blur: { uri: string; width: number; height: number };
}

export interface MediaDetails {
  dimensions?: { width: number; height: number };
  lengthMs?: number;
  preview?: Preview;
}

export interface UploadedFile extends MediaDetails {
  url: string;
  name: string;
  type: string;
  size: number;
  sha256: string;
  description?: string;
}

const textElement = (name: string, value: string | number | undefined, xmlns?: string) =>
  !!value && xml(name, { xmlns }, `${value}`);

const metadataElements = ({ name, type, size, sha256, description }: UploadedFile) => [
  textElement('media-type', type),
  textElement('name', name),
  textElement('size', size),
  textElement('desc', description),
  xml('hash', { xmlns: HASHES, algo: 'sha-256' }, encodeBase64(hexToBytes(sha256))),
];

const dimensionElements = ({ dimensions }: MediaDetails, xmlns?: string) => [
  textElement('width', dimensions?.width, xmlns),
  textElement('height', dimensions?.height, xmlns),
];

function thumbHashElement({ preview, dimensions }: MediaDetails): Element | undefined {
  if (!preview) return undefined;
  const uri = `data:image/thumbhash;base64,${encodeBase64(preview.thumbHash)}`;
  return xml('thumbnail', { xmlns: THUMBS, uri, 'media-type': 'image/thumbhash', ...dimensions });
}

/** Builds the XEP-0385 reference. Cheogram reads its dimensions, and it and Movim its ThumbHash. */
function mediaSharing(uploaded: UploadedFile): Element {
  const { url, lengthMs } = uploaded;
  const file = xml(
    'file',
    { xmlns: JINGLE_FILE },
    metadataElements(uploaded),
    dimensionElements(uploaded, SCHEMA),
    textElement('duration', lengthMs && `PT${lengthMs / 1000}S`, SCHEMA),
    thumbHashElement(uploaded),
  );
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
    dimensionElements(uploaded),
    textElement('length', uploaded.lengthMs),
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
