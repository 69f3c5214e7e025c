import path from './postcard.svg?no-inline';
import text from './postcard.svg?raw';
import { withCid } from './svg.js';

/** Its `url` is on Storybook's own server, so that a story of web media needs no network. */
export const postcard = {
  ...withCid(new TextEncoder().encode(text)),
  alt: 'A balloon over green hills',
  url: new URL(path, location.href).href,
};
