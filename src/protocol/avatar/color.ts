import { Hsluv } from 'hsluv';
import { sha1Bytes } from '../../bytes/hash.js';
import { utf8 } from '../../bytes/text.js';

/** The XEP-0392 hue of a text, in degrees. */
export function hueOf(text: string): number {
  const [low, high] = sha1Bytes(utf8(text));
  return ((low! + 256 * high!) / 65536) * 360;
}

/** At the XEP's lightness of 50, white text has a contrast of 4.48:1 and just misses WCAG AA. */
const LIGHTNESS = 49;

/** Returns the sRGB channels, from 0 to 1, of a fully saturated colour. */
export function hsluvToRgb(hue: number, lightness: number): number[] {
  const color = Object.assign(new Hsluv(), { hsluv_h: hue, hsluv_s: 100, hsluv_l: lightness });
  color.hsluvToRgb();
  // Rounding errors leave a channel just outside its range.
  return [color.rgb_r, color.rgb_g, color.rgb_b].map((value) => Math.min(1, Math.max(0, value)));
}

/** Returns the colour of a text, as CSS. */
export function colorOf(text: string): string {
  const channels = hsluvToRgb(hueOf(text), LIGHTNESS).map((value) => Math.round(value * 255));
  return `rgb(${channels.join(' ')})`;
}
