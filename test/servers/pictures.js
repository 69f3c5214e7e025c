import { createHash } from 'node:crypto';
import { crc32, deflateSync } from 'node:zlib';

const PNG_SIGNATURE = Buffer.from('89504e470d0a1a0a', 'hex');

const clamp = (value) => Math.min(1, Math.max(0, value));
const mix = (from, to, share) => from.map((value, i) => value + (to[i] - value) * clamp(share));

function hsl(hue, saturation, lightness) {
  const chroma = saturation * Math.min(lightness, 1 - lightness);
  return [0, 8, 4].map((offset) => {
    const k = (offset + hue / 30) % 12;
    return 255 * (lightness - chroma * Math.max(-1, Math.min(k - 3, 9 - k, 1)));
  });
}

/** A PNG of hills under a low sun. The seed picks the colours and the shapes. */
export function landscape(seed, size = 96) {
  const random = [...createHash('sha256').update(seed).digest()].map((byte) => byte / 255);
  const hue = 360 * random[0];
  const [zenith, horizon] = [hsl(hue, 0.6, 0.58), hsl(hue + 70, 0.9, 0.84)];
  const sun = {
    x: 0.3 + 0.4 * random[1],
    y: 0.3 + 0.12 * random[2],
    radius: 0.12 + 0.05 * random[3],
  };
  const hills = [0, 1, 2].map((i) => ({
    color: hsl(hue + 30 - 15 * i, 0.42, 0.52 - 0.15 * i),
    top: (x) => 0.56 + 0.13 * i + 0.06 * Math.sin(x * (4 + 4 * random[4 + i]) + 7 * random[7 + i]),
  }));
  return png(size, (x, y) => {
    // Each edge fades over one pixel.
    const inSun = (sun.radius - Math.hypot(x - sun.x, y - sun.y)) * size;
    const sky = mix(mix(zenith, horizon, y / 0.6), [255, 250, 232], inSun);
    return hills.reduce((behind, hill) => mix(behind, hill.color, (y - hill.top(x)) * size), sky);
  });
}

/** A square RGB PNG. `colorAt` takes coordinates from 0 to 1. */
function png(size, colorAt) {
  const rows = Array.from({ length: size }, (_, y) => {
    const pixels = Array.from({ length: size }, (_, x) => colorAt(x / size, y / size));
    return Buffer.from([0, ...pixels.flat()]);
  });
  const header = Buffer.concat([uint32(size), uint32(size), Buffer.from([8, 2, 0, 0, 0])]);
  return Buffer.concat([
    PNG_SIGNATURE,
    chunk('IHDR', header),
    chunk('IDAT', deflateSync(Buffer.concat(rows))),
    chunk('IEND', Buffer.alloc(0)),
  ]);
}

function chunk(name, data) {
  const body = Buffer.concat([Buffer.from(name), data]);
  return Buffer.concat([uint32(data.length), body, uint32(crc32(body))]);
}

const uint32 = (value) => Buffer.from([value >>> 24, value >>> 16, value >>> 8, value]);
