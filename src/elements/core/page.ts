import { sourceContext } from '../../source/core/context.js';
import { listen } from './events.js';

export type PageChange = 'provider' | 'language' | 'motion';

interface Tag extends Element {
  handlePageChange(change: PageChange): void;
}

/** One set of listeners serves all the tags of a document, and goes with the last of them. */
const pages = new Map<Document, { tags: Set<Tag>; stops: (() => void)[] }>();
let reducedMotion: MediaQueryList | undefined;
let lastScroll = -Infinity;

/** A host may move a tag into an iframe or a pop-out, which has a window of its own. */
export const windowOf = (page: Document) => page.defaultView ?? window;

export const prefersReducedMotion = () => !!reducedMotion?.matches;

/** For how many milliseconds nothing has scrolled. */
export const msSinceScroll = () => performance.now() - lastScroll;

export function recordScroll() {
  lastScroll = performance.now();
}

export function notifyTags(change: PageChange) {
  for (const tag of [...pages.values()].flatMap(({ tags }) => [...tags]))
    tag.handlePageChange(change);
}

function watchPage(page: Document) {
  reducedMotion = matchMedia('(prefers-reduced-motion: reduce)');
  const languages = new MutationObserver(() => notifyTags('language'));
  languages.observe(page, { subtree: true, attributeFilter: ['lang'] });
  const provided = ({ context }: { context?: unknown }) =>
    context === sourceContext && notifyTags('provider');
  return [
    () => languages.disconnect(),
    listen(reducedMotion, { change: () => notifyTags('motion') }),
    listen(
      windowOf(page),
      { 'context-provider': provided, scroll: recordScroll },
      { capture: true },
    ),
  ];
}

export function registerTag(tag: Tag) {
  const page = tag.ownerDocument;
  if (!pages.has(page)) pages.set(page, { tags: new Set(), stops: watchPage(page) });
  pages.get(page)!.tags.add(tag);
}

/** A tag that is being moved already belongs to its next document. */
export function unregisterTag(tag: Tag) {
  for (const [page, { tags, stops }] of pages) {
    if (!tags.delete(tag) || tags.size) continue;
    pages.delete(page);
    for (const stop of stops) stop();
  }
}
