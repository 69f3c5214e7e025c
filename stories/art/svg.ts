import { sha1 } from '../../src/bytes/hash.js';

export const INK = '#2d2640';

export const svg = (content: string, width = 96, height = width) =>
  new TextEncoder().encode(
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" ` +
      `viewBox="0 0 ${width} ${height}" stroke-linecap="round" stroke-linejoin="round">` +
      `${content}</svg>`,
  );

export const oval = (x: number, y: number, rx: number, ry: number, fill: string) =>
  `<ellipse cx="${x}" cy="${y}" rx="${rx}" ry="${ry}" fill="${fill}"/>`;

export const dot = (x: number, y: number, r: number, fill: string) =>
  `<circle cx="${x}" cy="${y}" r="${r}" fill="${fill}"/>`;

export const shape = (path: string, fill: string) => `<path d="${path}" fill="${fill}"/>`;

export const line = (path: string, color = INK, width = 2) =>
  `<path d="${path}" fill="none" stroke="${color}" stroke-width="${width}"/>`;

/** Draws the left half of a picture, and its mirror image. */
export const mirrored = (left: string) => `${left}<g transform="matrix(-1 0 0 1 96 0)">${left}</g>`;

export const eyes = (x: number, y: number) =>
  mirrored(dot(x, y, 3.3, INK) + dot(x + 1, y - 1.2, 1.1, '#fff'));

export const cheeks = (x: number, y: number) => mirrored(oval(x, y, 4.5, 3, '#ff8fa8b3'));

/** Adds the hash, cid and base64 that a stanza needs to name or carry some bytes. */
export const withCid = (bytes: Uint8Array<ArrayBuffer>, type = 'image/svg+xml') => ({
  bytes,
  type,
  hash: sha1(bytes),
  cid: `sha1+${sha1(bytes)}@bob.xmpp.org`,
  base64: btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join('')),
});

export type BytesWithCid = ReturnType<typeof withCid>;
