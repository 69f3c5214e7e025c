import { isSameFile } from '../../protocol/file/shared-file.js';
import type { XmppAttachment } from '../attachment/attachment.js';
import type { Viewable } from '../attachment/viewers.js';

/** The attachments in an element, in document order and through shadow roots. */
export function* attachmentsIn(root: Element): Generator<XmppAttachment> {
  if (root.localName === 'xmpp-attachment') yield root as XmppAttachment;
  for (const parent of [root.shadowRoot, root]) {
    for (let child = parent?.firstElementChild; child; child = child.nextElementSibling) {
      yield* attachmentsIn(child);
    }
  }
}

/** The pictures and videos in an element, without those of a conversation that the host has hidden. */
export const viewablesIn = (root: Element) =>
  [...attachmentsIn(root)].flatMap((tag) => (tag.checkVisibility() && tag.viewable) || []);

/** Returns what is on the page now, with `current` in its old place if its row has gone. */
export function keepCurrent(found: Viewable[], earlier: Viewable[], current: Viewable): Viewable[] {
  if (found.includes(current)) return found;
  const known = new Set(earlier);
  const isRemade = (each: Viewable) =>
    !known.has(each) && isSameFile(each.context.file, current.context.file);
  const remade = found.findIndex(isRemade);
  if (remade >= 0) return found.with(remade, current);
  const before = new Set(earlier.slice(0, earlier.indexOf(current)));
  return found.toSpliced(found.findLastIndex((each) => before.has(each)) + 1, 0, current);
}
