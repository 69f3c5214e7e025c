import {
  type Capabilities,
  capsElement,
  capsVersion,
  infoElement,
} from '../../protocol/core/disco.js';
import { AVATAR_METADATA, BOB, BOB_TMP, CAPS, DISCO_INFO } from '../../protocol/core/namespaces.js';
import { resultFor } from '../../protocol/core/stanza.js';
import { attr, child, type Element } from '../../xml/element.js';
import type { SourceModule } from './module.js';

export const FEATURES: readonly string[] = Object.freeze([
  BOB,
  BOB_TMP,
  `${AVATAR_METADATA}+notify`,
]);

/** Service discovery and entity capabilities, for a host that has none of its own. */
export class Discovery implements SourceModule {
  readonly #caps: Capabilities;

  constructor(caps: Partial<Capabilities>) {
    const { name = 'xmpp-elements', node = 'npm:xmpp-elements', features = [] } = caps;
    const all = new Set([DISCO_INFO, CAPS, ...FEATURES, ...features]);
    this.#caps = { name, node, features: [...all] };
  }

  decorate(presence: Element): Element {
    const needsCaps = !attr(presence, 'type') && !child(presence, 'c', CAPS);
    if (needsCaps) presence.append(capsElement(this.#caps));
    return presence;
  }

  answer(request: Element): Element | undefined {
    const query = child(request, 'query', DISCO_INFO);
    const node = attr(query, 'node');
    const isOurs =
      query &&
      attr(request, 'type') === 'get' &&
      (!node || node === `${this.#caps.node}#${capsVersion(this.#caps)}`);
    return isOurs ? resultFor(request, infoElement(this.#caps, node)) : undefined;
  }
}
