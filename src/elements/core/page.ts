import { sourceContext } from '../../source/core/context.js';
import { combineUndos, type Undo } from '../../utils/watchers.js';
import { listen } from './events.js';

export type PageChange = 'provider' | 'language' | 'motion' | 'viewer';

interface Tag extends Element {
  handlePageChange(change: PageChange): void;
}

/** All tags of a document share one set of listeners, which is removed with the last tag. */
const pages = new Map<Document, { tags: Set<Tag>; unwatch: Undo }>();
let reducedMotion: MediaQueryList | undefined;
let lastScrollMs = -Infinity;

/** A host may move a tag into an iframe or a pop-out, which has a window of its own. */
export const windowOf = (page: Document) => page.defaultView ?? window;

export const prefersReducedMotion = () => !!reducedMotion?.matches;

export const msSinceScroll = () => performance.now() - lastScrollMs;

export function recordScroll() {
  lastScrollMs = performance.now();
}

export function notifyTags(change: PageChange) {
  for (const tag of [...pages.values()].flatMap(({ tags }) => [...tags]))
    tag.handlePageChange(change);
}

function watchPage(page: Document) {
  reducedMotion = matchMedia('(prefers-reduced-motion: reduce)');
  const languages = new MutationObserver(() => notifyTags('language'));
  languages.observe(page, { subtree: true, attributeFilter: ['lang'] });
  const handleProvider = ({ context }: { context?: unknown }) =>
    context === sourceContext && notifyTags('provider');
  const windowListeners = { 'context-provider': handleProvider, scroll: recordScroll };
  return combineUndos([
    () => languages.disconnect(),
    listen(reducedMotion, { change: () => notifyTags('motion') }),
    listen(windowOf(page), windowListeners, { capture: true }),
  ]);
}

export function registerTag(tag: Tag) {
  const page = tag.ownerDocument;
  if (!pages.has(page)) pages.set(page, { tags: new Set(), unwatch: watchPage(page) });
  pages.get(page)!.tags.add(tag);
}

/** This searches all documents, since a moved tag's `ownerDocument` is already the new one. */
export function unregisterTag(tag: Tag) {
  for (const [page, { tags, unwatch }] of pages) {
    if (!tags.delete(tag) || tags.size) continue;
    pages.delete(page);
    unwatch();
  }
}
