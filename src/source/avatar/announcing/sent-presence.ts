import { readUpdate, updateElement, updatesIn } from '../../../protocol/avatar/vcard.js';
import { DELAY } from '../../../protocol/core/namespaces.js';
import { joinsIn } from '../../../protocol/room/muc.js';
import { children, copy, type Element } from '../../../xml/element.js';

/** Servers may leave out what is empty, and a priority of 0. */
const statusOf = (presence: Element) =>
  ['show', 'status', 'priority']
    .flatMap((name) => children(presence, name).map((part) => `${name} ${part.getText().trim()}`))
    .filter((part) => !/^(\w+ |priority 0)$/.test(part))
    .join('\n');

/** A presence of the host's, kept to send it again with another hash. */
export class SentPresence {
  readonly #presence: Element;
  #hash: string | undefined;
  /** It is taken to have named the first picture that we learn of. */
  #isHashAssumed = false;

  constructor(presence: Element) {
    const once = [...joinsIn(presence), ...children(presence, 'delay', DELAY)];
    this.#presence = copy(presence, [...updatesIn(presence), ...once]);
    for (const name of ['id', 'from', 'to']) delete this.#presence.attrs[name];
    this.#hash = readUpdate(presence);
  }

  /** For one that went out unseen. Correcting it at once would let two tabs contradict each other for good. */
  assume(hash: string | undefined): this {
    this.#hash = hash;
    this.#isHashAssumed = hash === undefined;
    return this;
  }

  /** Whether its receivers last heard something other than this hash. */
  isBehind(hash: string | undefined): boolean {
    if (this.#isHashAssumed) this.assume(hash);
    return hash !== this.#hash;
  }

  hasStatusOf(presence: Element): boolean {
    return statusOf(presence) === statusOf(this.#presence);
  }

  /** The stanza to send. */
  repeat(hash: string | undefined, to?: string): Element {
    this.#hash = hash;
    const presence = copy(this.#presence);
    presence.append(updateElement(hash));
    return to ? presence.attr('to', to) : presence;
  }
}
