import { generate } from 'lean-qr/nano';
import { html, nothing } from 'lit';
import { unlessThrows } from '../../error.js';

/** Scanners need a blank border of this many modules (the squares of a code). */
const QUIET_ZONE_MODULES = 4;

const MAX_QR_BYTES = 2953;

/**
 * Renders a code, or nothing if the text is too long. It is black on white on any page, since few
 * scanners read the inverse.
 */
export function qrCode(text: string, label: string) {
  // lean-qr throws a plain `Error` when the text's UTF-8 does not fit.
  const code = text.length <= MAX_QR_BYTES && unlessThrows(Error, () => generate(text));
  if (!code) return nothing;
  let path = '';
  for (let y = 0; y < code.size; y++) {
    for (let x = 0; x < code.size; x++)
      if (code.get(x, y)) path += `M${x + QUIET_ZONE_MODULES} ${y + QUIET_ZONE_MODULES}h1v1h-1z`;
  }
  const side = code.size + 2 * QUIET_ZONE_MODULES;
  return html`<svg
    part="qr"
    role="img"
    aria-label=${label}
    viewBox="0 0 ${side} ${side}"
    shape-rendering="crispEdges"
  >
    <rect width=${side} height=${side} fill="#fff"></rect>
    <path d=${path} fill="#000"></path>
  </svg>`;
}
