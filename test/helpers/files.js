import { part, replace } from './page.js';
import { digest } from './pictures.js';
import { until } from './wait.js';

export const ADA = 'ada@example.org/desk';
export const ORIGIN = await (await fetch('/files-origin.txt')).text();
export const THUMB_HASH = '3wcKNZqAh4eAeId4eHiIh4BwCPiI';

/** A URL on another origin, which nothing has asked for yet. */
export const newUrl = (name) => `${ORIGIN}/${crypto.randomUUID()}/${name}`;

const toBase64 = (hex) =>
  btoa(hex.replace(/../g, (byte) => String.fromCharCode(parseInt(byte, 16))));

/** Puts bytes on the web. `sha256` is as stanzas have it. */
export async function hosted({ bytes }, name = 'pier.png', type = '') {
  const url = newUrl(name);
  await fetch(url, { method: 'PUT', body: new Blob([bytes], { type }) });
  return { url, name, size: bytes.length, sha256: toBase64(await digest('SHA-256', bytes)) };
}

/** Sets how the host answers for a URL, as `files-plugin.js` lists. With no faults, it mends it. */
export const setFaults = (url, faults = {}) =>
  fetch(url, { method: 'POST', body: JSON.stringify(faults) });

/** Until the test ends, collects what is saved, in place of saving it. A new tab has no `blob`. */
export function recordSaves() {
  const [saves, blobs, { createObjectURL }] = [[], new Map(), URL];
  replace(URL, 'createObjectURL', (blob) => {
    const url = createObjectURL(blob);
    blobs.set(url, blob);
    return url;
  });
  replace(HTMLAnchorElement.prototype, 'click', function () {
    saves.push({ name: this.download, href: this.href, blob: blobs.get(this.href) });
  });
  return saves;
}

/** Presses a part once it is there. Unlike `click()`, it works on a link while saves are recorded. */
export const press = async (tag, name) =>
  (await until(() => part(tag, name))).dispatchEvent(new MouseEvent('click', { cancelable: true }));

/** Silence, at 100,000 bytes a second. */
export function wav(size) {
  const bytes = new Uint8Array(size);
  const view = new DataView(bytes.buffer);
  bytes.set(new TextEncoder().encode('RIFF....WAVEfmt ....................data'));
  const fields = {
    4: size - 8,
    16: 16,
    20: 0x10001,
    24: 50_000,
    28: 100_000,
    32: 0x100002,
    40: size - 44,
  };
  for (const [at, value] of Object.entries(fields)) view.setUint32(at, value, true);
  return { bytes };
}

/** The headers of each request for a URL. */
export async function requestsFor(url, method = 'GET') {
  const all = await (await fetch(`${ORIGIN}/requests${new URL(url).pathname}`)).json();
  return all.filter((request) => request.method === method);
}

export const message = (content, attributes = `from='${ADA}'`) =>
  `<message ${attributes}>${content}</message>`;

export const oob = (url, more = '') => `<x xmlns='jabber:x:oob'><url>${url}</url>${more}</x>`;

export const hash = ({ sha256 }) =>
  sha256 ? `<hash xmlns='urn:xmpp:hashes:2' algo='sha-256'>${sha256}</hash>` : '';

export const thumbnail = (uri, more = '') =>
  `<thumbnail xmlns='urn:xmpp:thumbs:1' uri='${uri}' ${more}/>`;

export const fallback = (feature, content = '') =>
  `<fallback xmlns='urn:xmpp:fallback:0' for='${feature}'>${content}</fallback>`;

export const sources = (url, more = '') =>
  `<sources xmlns='urn:xmpp:sfs:0' ${more}><url-data xmlns='http://jabber.org/protocol/url-data' target='${url}'/></sources>`;

export const sfs = (file, metadata = '', attributes = '') =>
  `<file-sharing xmlns='urn:xmpp:sfs:0' ${attributes}><file xmlns='urn:xmpp:file:metadata:0'>${metadata}<name>${file.name}</name><size>${file.size}</size>${hash(file)}</file>${file.url ? sources(file.url) : ''}</file-sharing>`;

export const sims = (url, metadata, version = 5) =>
  `<reference xmlns='urn:xmpp:reference:0' type='data'><media-sharing xmlns='urn:xmpp:sims:1'><file xmlns='urn:xmpp:jingle:apps:file-transfer:${version}'>${metadata}</file><sources><reference xmlns='urn:xmpp:reference:0' type='data' uri='${url}'/></sources></media-sharing></reference>`;

/** Dino's two messages. */
export const pairFor = (
  file,
  first = `from='${ADA}' id='m1'`,
  second = `from='${ADA}' id='m2'`,
  more = ['', ''],
) => [
  message(
    sfs({ ...file, url: '' }, '<media_type>image/png</media_type>', "id='f1'") + more[0],
    first,
  ),
  message(
    `<body>${file.url}</body>${oob(file.url)}<attach-to xmlns='urn:xmpp:message-attaching:1' id='m1'/>${sources(file.url, "id='f1'")}${more[1]}`,
    second,
  ),
];
