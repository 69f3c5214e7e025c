import { readUpdate, updateElement, updatesIn } from '../../../protocol/avatar/vcard.js';
import { DELAY } from '../../../protocol/core/namespaces.js';
import { joinsIn } from '../../../protocol/room/muc.js';
import { children, copy, type Element } from '../../../xml/element.js';

/** Returns a status as text to compare. It omits empty parts and priority 0, as servers may. */
const statusOf = (presence: Element) =>
  ['show', 'status', 'priority']
    .flatMap((name) => children(presence, name).map((part) => `${name} ${part.getText().trim()}`))
    .filter((part) => !/^(\w+ |priority 0)$/.test(part))
    .join('\n');

/** A presence of the host's, kept to send it again with another hash. */
export class SentPresence {
  readonly #presence: Element;
  #hash: string | undefined;
  /** True while the presence is assumed to have carried a hash that is not known yet. */
  #isHashAssumed = false;

  constructor(presence: Element) {
    const neverRepeated = [...joinsIn(presence), ...children(presence, 'delay', DELAY)];
    this.#presence = copy(presence, [...updatesIn(presence), ...neverRepeated]);
    for (const name of ['id', 'from', 'to']) delete this.#presence.attrs[name];
    this.#hash = readUpdate(presence);
  }

  /**
   * Treats a presence that the source did not decorate as if it had carried this hash. If it were
   * corrected at once, two tabs that share a session could correct each other for ever.
   */
  assumeHash(hash: string | undefined) {
    this.#hash = hash;
    this.#isHashAssumed = hash === undefined;
  }

  /** Whether the presence was last sent with another hash than this. */
  isOutdated(hash: string | undefined): boolean {
    if (this.#isHashAssumed) this.assumeHash(hash);
    return hash !== this.#hash;
  }

  hasStatusOf(presence: Element): boolean {
    return statusOf(presence) === statusOf(this.#presence);
  }

  /** Returns the stanza to send again, and records its hash as sent. */
  copyWithHash(hash: string | undefined, to?: string): Element {
    this.#hash = hash;
    const presence = copy(this.#presence);
    presence.append(updateElement(hash));
    return to ? presence.attr('to', to) : presence;
  }
}
