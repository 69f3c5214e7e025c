import { hexToBytes } from '@noble/hashes/utils.js';
import { type Bytes, decodeBase64 } from '../../bytes/base64.js';
import { optional } from '../../error.js';
import { attr, child, children, childText, type Element } from '../../xml/element.js';
import { isCidUri } from '../bob/data.js';
import { ESFS, SFS, URL_DATA } from '../core/namespaces.js';
import { webUrl } from '../core/url.js';
import { type Cipher, type FileSource, MAX_PER_FILE, type SharedFile } from './shared-file.js';

const KEY_HEX_LENGTH = 64;
const MAX_KEY_BASE64_LENGTH = 200;
/** The URL fragment of XEP-0454: an IV and the key, in 88 hex digits, or 96 from older clients. */
export const KEY_FRAGMENT = '#(?:[\\da-f]{96}|[\\da-f]{88})';
const IV_AND_KEY = new RegExp(`^${KEY_FRAGMENT}$`, 'i');

/** A key that cannot be read is left empty, and `checkCipher` refuses it. */
function readCipher(fragment: string): Cipher {
  const hex = IV_AND_KEY.test(fragment) ? fragment.slice(1) : '';
  const [iv, key] = [hex.slice(0, -KEY_HEX_LENGTH), hex.slice(-KEY_HEX_LENGTH)].map(hexToBytes);
  return { name: 'AES-GCM', iv: iv as Bytes, key: key as Bytes };
}

/** Reads an http(s), `aesgcm:` or `cid:` URI. Returns undefined for any other. */
export function readSource(uri = ''): FileSource | undefined {
  const text = uri.trim();
  if (isCidUri(text)) return URL.canParse(text) ? { url: new URL(text) } : undefined;
  const url = webUrl(text.replace(/^aesgcm:/i, 'https:'));
  if (!url) return undefined;
  // The Conversations app also puts a key in the fragment of an `https:` URL.
  if (!/^aesgcm:/i.test(text) && !IV_AND_KEY.test(url.hash)) return { url };
  const cipher = readCipher(url.hash);
  url.hash = '';
  return { url, cipher };
}

/** Removes the keys from the `aesgcm:` URLs in a text. */
export const withoutKeys = (text: string) =>
  text.replace(/aesgcm:[^\s#]*(#[\da-z]*)?/gi, (uri, key = '') =>
    uri.slice(0, uri.length - (key as string).length),
  );

/** Drops `http:` sources unless the file has a hash, since nothing else would verify the bytes. */
export const trustedSources = (sources: FileSource[], { hashes }: SharedFile) =>
  sources.flatMap((source): FileSource[] => {
    if (source.url.protocol !== 'http:') return [source];
    return hashes.length ? [{ ...source, needsCheck: true }] : [];
  });

const urlsIn = (sources: Element | undefined) =>
  children(sources, 'url-data', URL_DATA)
    .slice(0, MAX_PER_FILE)
    .flatMap((data) => readSource(attr(data, 'target')) ?? []);

/** Reads an `<encrypted>` source (XEP-0448). */
function readEncrypted(encrypted: Element): FileSource[] {
  const mode = /^urn:xmpp:ciphers:aes-\d+-(gcm|cbc)-/.exec(attr(encrypted, 'cipher') ?? '')?.[1];
  const [key, iv] = ['key', 'iv'].map((name) => {
    const base64 = (mode && childText(encrypted, name)?.slice(0, MAX_KEY_BASE64_LENGTH)) ?? '';
    return optional(() => decodeBase64(base64)) ?? new Uint8Array();
  });
  const cipher: Cipher = { name: mode === 'cbc' ? 'AES-CBC' : 'AES-GCM', key: key!, iv: iv! };
  return urlsIn(child(encrypted, 'sources', SFS)).map(({ url }) => ({ url, cipher }));
}

/** Reads the `<sources>` of XEP-0447. */
export function readSourcesElement(sources: Element | undefined): FileSource[] {
  const encrypted = children(sources, 'encrypted', ESFS).slice(0, MAX_PER_FILE);
  return [...urlsIn(sources), ...encrypted.flatMap(readEncrypted)].slice(0, MAX_PER_FILE);
}
