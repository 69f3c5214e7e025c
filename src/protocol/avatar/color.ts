import { sha1Bytes } from '../../bytes/sha1.js';
import { utf8 } from '../../bytes/text.js';

/** From CIE XYZ to linear sRGB. */
const MATRIX = [
  [3.240969941904521, -1.537383177570093, -0.498610760293],
  [-0.96924363628087, 1.87596750150772, 0.041555057407175],
  [0.055630079696993, -0.20397695888897, 1.056971514242878],
] as const;

/** The XEP-0392 hue of a text, in degrees. */
export function hueOf(text: string): number {
  const [low, high] = sha1Bytes(utf8(text));
  return ((low! + 256 * high!) / 65536) * 360;
}

/** The sRGB channels, from 0 to 1, of a fully saturated HSLuv colour with a lightness over 8. */
export function hsluvToRgb(hue: number, lightness: number): number[] {
  const [sin, cos] = [Math.sin((hue * Math.PI) / 180), Math.cos((hue * Math.PI) / 180)];
  const y = ((lightness + 16) / 116) ** 3;
  const distancesToGamutEdges = MATRIX.flatMap(([a, b, c]) =>
    [0, 1].map((t) => {
      const q = (632260 * c - 126452 * b) * y + 126452 * t;
      const slope = ((284517 * a - 94839 * c) * y) / q;
      const intercept = (((838422 * c + 769860 * b + 731718 * a) * y - 769860 * t) * lightness) / q;
      return intercept / (sin - slope * cos);
    }),
  );
  const chroma = Math.min(...distancesToGamutEdges.filter((distance) => distance >= 0));
  const u = (chroma * cos) / (13 * lightness) + 0.19783000664283;
  const v = (chroma * sin) / (13 * lightness) + 0.46831999493879;
  const x = (9 * y * u) / (4 * v);
  const z = (y * (12 - 3 * u - 20 * v)) / (4 * v);
  return MATRIX.map(([a, b, c]) => {
    const linear = Math.min(1, Math.max(0, a * x + b * y + c * z));
    return linear <= 0.0031308 ? 12.92 * linear : 1.055 * linear ** (1 / 2.4) - 0.055;
  });
}

/** On lightness 50, the XEP's example, white text has 4.48:1 and just misses WCAG AA. */
const LIGHTNESS = 49;

export const colorOf = (text: string) =>
  `rgb(${hsluvToRgb(hueOf(text), LIGHTNESS)
    .map((channel) => Math.round(channel * 255))
    .join(' ')})`;
