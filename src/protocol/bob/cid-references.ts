import { xml } from '../../xml/write.js';
import { MEDIA, XHTML, XHTML_IM } from '../core/namespaces.js';
import type { Dimensions } from '../form/media-element.js';

export const mediaElement = (cid: string, type: string, { width, height }: Dimensions) =>
  xml('media', { xmlns: MEDIA, width, height }, xml('uri', { type }, `cid:${cid}`));

export function xhtmlImage(
  cid: string,
  { alt = '', width, height }: Dimensions & { alt?: string },
) {
  const image = xml('img', { src: `cid:${cid}`, alt, width, height });
  return xml('html', { xmlns: XHTML_IM }, xml('body', { xmlns: XHTML }, xml('p', {}, image)));
}
