import type { ContentCache } from '../../cache/content-cache.js';
import { optional } from '../../error.js';
import { readAvatarData } from '../../protocol/avatar/pep.js';
import { readPhoto } from '../../protocol/avatar/vcard.js';
import { VCARD } from '../../protocol/core/namespaces.js';
import { isError } from '../../protocol/core/stanza.js';
import { type Element, payload } from '../../xml/element.js';

/** Caches the picture in a vCard or in XEP-0084 data under its hash, without recording whose it is. */
export function cachePhoto(stanza: Element, memory: ContentCache) {
  if (isError(stanza)) return;
  const photo = optional(
    () => readAvatarData(stanza) ?? readPhoto(payload(stanza, 'vCard', VCARD)),
  );
  if (photo instanceof Uint8Array) memory.put(photo);
}
