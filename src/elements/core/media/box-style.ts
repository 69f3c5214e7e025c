import { css } from 'lit';
import type { Dimensions } from '../../../protocol/form/media-element.js';

/** Keeps media inside the host's box, whatever size its sender or its bytes ask for. */
export const boxStyles = css`
  img,
  video,
  .placeholder {
    --_tallest: var(--xmpp-media-max-height, 32rem);
    max-width: 100%;
    max-height: var(--_tallest);
    object-fit: contain;
  }
`;

/** CSS for a box of that size, which keeps its shape where it has to be smaller. */
export function boxStyle({ width, height }: Dimensions): string {
  if (!width || !height) return width ? `width: ${width}px` : height ? `height: ${height}px` : '';
  const ratio = `${width} / ${height}`;
  return `width: clamp(1px, var(--_tallest) * ${ratio}, ${width}px); aspect-ratio: ${ratio}`;
}
