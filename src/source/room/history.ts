// Without occupant ids, nothing proves who wrote a message from a room's history, because its nick
// may have changed hands since. Its author is a guess, and is marked as one by a prefix.
import { DELAY, MAM } from '../../protocol/core/namespaces.js';
import { child, type Element, is } from '../../xml/element.js';

/** No JID and no person's name starts with this. */
const GUESS_PREFIX = 'guess\n';

/** Whether a message is delayed, or was unwrapped from an archive result. */
export function isFromHistory(message: Element): boolean {
  const wrapper = message.parent?.parent;
  return !!child(message, 'delay', DELAY) || (!!wrapper && is(wrapper, 'result', MAM));
}

export const markAsGuess = (name: string) => GUESS_PREFIX + name;

export const isGuess = (author: string | undefined) => !!author?.startsWith(GUESS_PREFIX);

export const withoutGuessMark = (author: string) =>
  isGuess(author) ? author.slice(GUESS_PREFIX.length) : author;
