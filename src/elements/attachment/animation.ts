import { html, nothing } from 'lit';
import { guard } from 'lit/directives/guard.js';
import { fitWithin } from '../../image/canvas.js';
import { typeOf } from '../../protocol/file/naming.js';
import type { SharedFile } from '../../protocol/file/shared-file.js';
import type { MediaView } from '../core/media/media-view.js';

const MAX_STILL_SIDE_PX = 1024;

/** Where the page may not read the bytes, only the declared type can tell. */
export const isAnimated = (media: MediaView, file: SharedFile) =>
  media.kind === 'image' &&
  (media.info ? !!media.info.animated : /gif|webp|apng/.test(typeOf(file) ?? ''));

/** A canvas gets an animation's first frame. Nothing reads it back, so it works without CORS. */
function drawStill(image: HTMLImageElement, media: MediaView) {
  const { width, height } = media.size;
  const size = fitWithin({ width: width || 300, height: height || 150 }, MAX_STILL_SIDE_PX);
  const canvas = Object.assign(document.createElement('canvas'), size, { ariaHidden: 'true' });
  canvas.getContext('2d')!.drawImage(image, 0, 0, size.width, size.height);
  return canvas;
}

/** An `<img>` cannot be paused, so it turns transparent, and keeps its text for screen readers. */
export const renderStopped = (media: MediaView, alt: string) => {
  const image = media.render(alt, 'opacity: 0') as HTMLImageElement;
  const draw = () => (media.isLoaded ? drawStill(image, media) : nothing);
  return html`${guard([media, media.isLoaded], draw)}${image}`;
};
