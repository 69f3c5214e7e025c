// A sender picks colours for their own page, and knows nothing of the reader's.

type Rgb = number[];

/** Text of a luminance between these has a contrast of about 4 on white and on near black. */
const [DARKEST, LIGHTEST] = [0.16, 0.22];
const MIN_CONTRAST = 3;

let canvas: CanvasRenderingContext2D | undefined;

const toLinear = (value: number) =>
  value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4;

/** In linear light. Undefined for what is no colour, or is not opaque. */
function parse(color: string): Rgb | undefined {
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

/** For a background that is not known. A grey is meant as plain text, and gives way to the page's. */
function onAnyPage(color: string, rgb: Rgb | undefined): string {
  if (!rgb || Math.max(...rgb) - Math.min(...rgb) < 0.02) return '';
  const luminance = luminanceOf(rgb);
  if (luminance >= DARKEST && luminance <= LIGHTEST) return color;
  const scaled = rgb.map((channel) =>
    luminance > LIGHTEST
      ? (channel * LIGHTEST) / luminance
      : 1 - ((1 - channel) * (1 - DARKEST)) / (1 - luminance),
  );
  return `color(srgb-linear ${scaled.join(' ')})`;
}

/**
 * Changes the colours in a sender's style where they could not be read. Takes the luminance of the
 * sender's own background around the element, if there is one, and returns that inside it.
 */
export function makeReadable(
  style: CSSStyleDeclaration,
  outer: number | undefined,
): number | undefined {
  const [text, own] = [parse(style.color), parse(style.backgroundColor)];
  if (!own) style.backgroundColor = '';
  const background = own ? luminanceOf(own) : outer;
  if (background === undefined) {
    style.color = onAnyPage(style.color, text);
  } else if (
    (own || style.color) &&
    !(text && contrast(luminanceOf(text), background) >= MIN_CONTRAST)
  ) {
    style.color = contrast(0, background) > contrast(1, background) ? 'black' : 'white';
  }
  return background;
}
