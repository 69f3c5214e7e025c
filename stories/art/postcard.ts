import path from './postcard.svg?no-inline';
import text from './postcard.svg?raw';
import { withCid } from './svg.js';

/** Its `url` is on Storybook's own server, so that a story of web media needs no network. */
export const postcard = {
  ...withCid(new TextEncoder().encode(text)),
  alt: 'A balloon over green hills',
  url: new URL(path, location.href).href,
};

/** Returns the postcard as a large JPEG, like a photo from a camera. */
export async function photoFile() {
  const image = Object.assign(new Image(), { src: postcard.url });
  await image.decode();
  const canvas = new OffscreenCanvas(1200, 800);
  canvas.getContext('2d')!.drawImage(image, 0, 0, canvas.width, canvas.height);
  return new File([await canvas.convertToBlob({ type: 'image/jpeg' })], 'balloon.jpg');
}
