import { generate } from 'lean-qr/nano';
import { html, nothing } from 'lit';
import { unlessThrows } from '../../error.js';

/** The blank border that scanners need, in modules. */
const QUIET = 4;

/** The bytes that the largest code holds. */
const CAPACITY = 2953;

/** Black on white on any page, since few scanners read the inverse. Nothing if the text is too long. */
export function qrCode(text: string, label: string) {
  const code = text.length <= CAPACITY && unlessThrows(Error, () => generate(text));
  if (!code) return nothing;
  let path = '';
  for (let y = 0; y < code.size; y++) {
    for (let x = 0; x < code.size; x++)
      if (code.get(x, y)) path += `M${x + QUIET} ${y + QUIET}h1v1h-1z`;
  }
  const side = code.size + 2 * QUIET;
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
