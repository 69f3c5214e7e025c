import { memoize } from '../../utils/memoize.js';
import { attr, type Element, findAll, is } from '../../xml/element.js';
import { cidKey, inlineData, isCidUri, MAX_IMAGES, readAlt } from '../bob/data.js';
import { THUMBS, XHTML } from '../core/namespaces.js';
import { isForwarded } from '../core/stanza.js';
import { isMedia, type Media, readDimensions, readMedia, readUri } from '../form/media-element.js';

function uriOf(element: Element): string {
  if (is(element, 'img', XHTML)) return attr(element, 'src') ?? '';
  const uri = is(element, 'thumbnail', THUMBS) ? attr(element, 'uri') : undefined;
  // Only a cid counts, since a `data:` thumbnail may be a ThumbHash and not a picture.
  return uri && isCidUri(uri) ? uri : '';
}

const isReference = (element: Element) =>
  isMedia(element) || /^\s*(cid|data):/i.test(uriOf(element));

const mediaIn = memoize((stanza: Element): Media[] => {
  const references = findAll(stanza, isReference, isForwarded)
    .slice(0, MAX_IMAGES)
    .map((element): Media => {
      if (isMedia(element)) return readMedia(element, stanza);
      const target = readUri(uriOf(element), stanza);
      const alt = readAlt(element) ?? target?.data?.alt;
      return { ...readDimensions(element), alt, alternatives: target ? [target] : [] };
    });
  const unreferenced = inlineData(stanza).map((data): Media => {
    const { cid, type, alt, base64 } = data;
    const alternative = { cid, type, data: base64 ? data : undefined };
    return { alt, alternatives: base64 || cid ? [alternative] : [] };
  });
  return [...references, ...unreferenced];
});

/** Finds a stanza's first in-band image, or the one with that cid, with its size and alt text. */
export function findImage(stanza: Element, cid?: string): Media | undefined {
  const wanted = cid && cidKey(cid);
  for (const media of mediaIn(stanza)) {
    const alternatives = media.alternatives.filter((alternative) =>
      wanted
        ? cidKey(alternative.cid ?? '') === wanted
        : !alternative.url && !/^(audio|video)\//.test(alternative.type ?? ''),
    );
    if (alternatives.length) return { ...media, alternatives };
  }
  return undefined;
}
