import { sourceContext } from '../../source/core/context.js';
import { listen } from './events.js';

export type PageChange = 'provider' | 'language' | 'motion';

interface Tag extends Element {
  pageChanged(change: PageChange): void;
}

/** One set of listeners serves all the tags of a document, and goes with the last of them. */
const pages = new Map<Document, { tags: Set<Tag>; stops: (() => void)[] }>();
let reducedMotion: MediaQueryList | undefined;
let lastMove = -Infinity;

/** A host may move a tag into an iframe or a pop-out, which has a window of its own. */
export const windowOf = (page: Document) => page.defaultView ?? window;

export const prefersReducedMotion = () => !!reducedMotion?.matches;

/** For how many milliseconds nothing has scrolled. */
export const calmFor = () => performance.now() - lastMove;

export function noteMove() {
  lastMove = performance.now();
}

export function tellTags(change: PageChange) {
  for (const tag of [...pages.values()].flatMap(({ tags }) => [...tags])) tag.pageChanged(change);
}

function watchPage(page: Document) {
  reducedMotion = matchMedia('(prefers-reduced-motion: reduce)');
  const languages = new MutationObserver(() => tellTags('language'));
  languages.observe(page, { subtree: true, attributeFilter: ['lang'] });
  const provided = ({ context }: { context?: unknown }) =>
    context === sourceContext && tellTags('provider');
  return [
    () => languages.disconnect(),
    listen(reducedMotion, { change: () => tellTags('motion') }),
    listen(windowOf(page), { 'context-provider': provided, scroll: noteMove }, { capture: true }),
  ];
}

export function joinPage(tag: Tag) {
  const page = tag.ownerDocument;
  if (!pages.has(page)) pages.set(page, { tags: new Set(), stops: watchPage(page) });
  pages.get(page)!.tags.add(tag);
}

/** A tag that is being moved already belongs to its next document. */
export function leavePage(tag: Tag) {
  for (const [page, { tags, stops }] of pages) {
    if (!tags.delete(tag) || tags.size) continue;
    pages.delete(page);
    for (const stop of stops) stop();
  }
}
