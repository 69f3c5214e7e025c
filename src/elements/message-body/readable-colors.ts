// A sender picks colours that suit their own theme, and these may be unreadable in the reader's.

type Rgb = number[];

/** Text of a luminance between these has a contrast of about 4 on white and on near black. */
const MIN_LUMINANCE = 0.16;
const MAX_LUMINANCE = 0.22;
const MIN_CONTRAST = 3;

let canvas: CanvasRenderingContext2D | undefined;

const toLinear = (value: number) =>
  value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4;

/** Returns a CSS colour's linear RGB, or undefined if it is invalid or not opaque. */
function parseColor(color: string): Rgb | undefined {
  if (!color) return undefined;
  canvas ??= document.createElement('canvas').getContext('2d')!;
  canvas.fillStyle = 'transparent';
  canvas.fillStyle = color;
  const channels = /^#(..)(..)(..)$/.exec(canvas.fillStyle)?.slice(1);
  return channels?.map((hex) => toLinear(parseInt(hex, 16) / 255));
}

const luminanceOf = ([red = 0, green = 0, blue = 0]: Rgb) =>
  0.2126 * red + 0.7152 * green + 0.0722 * blue;

const contrast = (a: number, b: number) => (Math.max(a, b) + 0.05) / (Math.min(a, b) + 0.05);

/** Adjusts a colour for an unknown background. A grey is dropped, so the page's colour applies. */
function readableOnAnyPage(color: string, rgb: Rgb | undefined): string {
  if (!rgb || Math.max(...rgb) - Math.min(...rgb) < 0.02) return '';
  const luminance = luminanceOf(rgb);
  if (luminance >= MIN_LUMINANCE && luminance <= MAX_LUMINANCE) return color;
  const scaled = rgb.map((channel) =>
    luminance > MAX_LUMINANCE
      ? (channel * MAX_LUMINANCE) / luminance
      : 1 - ((1 - channel) * (1 - MIN_LUMINANCE)) / (1 - luminance),
  );
  return `color(srgb-linear ${scaled.join(' ')})`;
}

/**
 * Changes a sender's colours where they would be unreadable. `outerBackground` is the luminance of
 * the sender's background around the element, if any. Returns the same for the element's children.
 */
export function makeReadable(
  style: CSSStyleDeclaration,
  outerBackground: number | undefined,
): number | undefined {
  const text = parseColor(style.color);
  const ownBackground = parseColor(style.backgroundColor);
  if (!ownBackground) style.backgroundColor = '';
  const background = ownBackground ? luminanceOf(ownBackground) : outerBackground;
  if (background === undefined) {
    style.color = readableOnAnyPage(style.color, text);
  } else if (
    (ownBackground || style.color) &&
    !(text && contrast(luminanceOf(text), background) >= MIN_CONTRAST)
  ) {
    style.color = contrast(0, background) > contrast(1, background) ? 'black' : 'white';
  }
  return background;
}
