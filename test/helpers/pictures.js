import { part } from './page.js';
import { until } from './wait.js';

const fetchFixture = (path) => fetch(new URL(`../fixtures/${path}`, import.meta.url));

/** A stanza that a real server or client sent. */
export const capture = async (name) => (await fetchFixture(`captures/${name}.xml`)).text();

export async function digest(algorithm, bytes) {
  const hash = new Uint8Array(await crypto.subtle.digest(algorithm, bytes));
  return Array.from(hash, (byte) => byte.toString(16).padStart(2, '0')).join('');
}

/** Bytes, in each form that stanzas have them. */
export async function described(bytes) {
  const hash = await digest('SHA-1', bytes);
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
  return { bytes, hash, base64, cid: `sha1+${hash}@bob.xmpp.org`, blob: new Blob([bytes]) };
}

export const file = async (name) =>
  described(new Uint8Array(await (await fetchFixture(`pictures/${name}`)).arrayBuffer()));

/** A PNG of one CSS colour, or of what `paint` draws. */
export async function png(paint, width = 16, height = width) {
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  const context = canvas.getContext('2d');
  if (typeof paint === 'function') {
    paint(context);
  } else {
    context.fillStyle = paint;
    context.fillRect(0, 0, width, height);
  }
  const blob = await new Promise((resolve) => canvas.toBlob(resolve));
  return described(new Uint8Array(await blob.arrayBuffer()));
}

export const [red, green, blue] = await Promise.all(['#f00', '#0f0', '#00f'].map((c) => png(c)));

/** The same picture, large enough to get an object URL. Decoders stop at a PNG's end. */
export const padded = ({ bytes }) =>
  described(Uint8Array.from({ length: 20_000 }, (_, i) => bytes[i] ?? 0));

/** The strongest channel at a spot of an image, given as fractions of its size. */
export function colorAt(image, x = 0.5, y = 0.5) {
  const canvas = Object.assign(document.createElement('canvas'), { width: 20, height: 20 });
  const context = canvas.getContext('2d');
  context.drawImage(image, 0, 0, 20, 20);
  const [r, g, b] = context.getImageData(Math.floor(x * 20), Math.floor(y * 20), 1, 1).data;
  return ['red', 'green', 'blue'][[r, g, b].indexOf(Math.max(r, g, b))];
}

/** The colour of the picture that a tag shows, if it shows one. */
export function shown(tag) {
  const image = part(tag, 'image');
  return image?.complete && image.naturalWidth ? colorAt(image) : undefined;
}

export const shows = (tag, color) => until(() => tag.state === 'loaded' && shown(tag) === color);
