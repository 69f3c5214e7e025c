// What attachments and viewers know of each other. A page with no viewer loads none of its code.
import type { MediaView } from '../core/media/media-view.js';
import { notifyTags } from '../core/page.js';
import type { FileContext } from './plan.js';

/** An attachment's picture or video. It stays usable after its tag has gone, or shows another file. */
export interface Viewable {
  context: FileContext;
  /** The hosts that the user has allowed, in the tag or in the viewer. */
  allowedHosts: Set<string>;
  /** The tag's media, while it has this file's. */
  shown(): MediaView | undefined;
  /** Gives a tag that is on screen a picture that the viewer has loaded first. */
  offer(media: MediaView): void;
  focus(): void;
}

interface Viewer extends HTMLElement {
  covers(attachment: Element): boolean;
  open(attachment: Element): void;
}

const viewers = new Set<Viewer>();

export function addViewer(viewer: Viewer) {
  viewers.add(viewer);
  notifyTags('viewer');
}

export function removeViewer(viewer: Viewer) {
  viewers.delete(viewer);
  notifyTags('viewer');
}

export const viewersOf = ({ ownerDocument }: Element) =>
  [...viewers].filter((viewer) => viewer.ownerDocument === ownerDocument);

/** Opens an attachment in the viewer that is for it, or else in any. */
export function openInViewer(attachment: Element) {
  const usable = viewersOf(attachment).filter((viewer) => viewer.checkVisibility());
  (usable.find((viewer) => viewer.covers(attachment)) ?? usable[0])?.open(attachment);
}
