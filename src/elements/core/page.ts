import { sourceContext } from '../../source/core/context.js';
import { listen } from './events.js';

export type PageChange = 'provider' | 'language' | 'motion';

interface Tag {
  pageChanged(change: PageChange): void;
}

// One set of listeners serves all the tags, and goes with the last of them.
const tags = new Set<Tag>();
let stops: (() => void)[] = [];
let reducedMotion: MediaQueryList | undefined;
let lastMove = -Infinity;

export const prefersReducedMotion = () => !!reducedMotion?.matches;

/** For how many milliseconds nothing has scrolled. */
export const calmFor = () => performance.now() - lastMove;

export function noteMove() {
  lastMove = performance.now();
}

export function tellTags(change: PageChange) {
  for (const tag of [...tags]) tag.pageChanged(change);
}

export function joinPage(tag: Tag) {
  if (tags.add(tag).size > 1) return;
  reducedMotion = matchMedia('(prefers-reduced-motion: reduce)');
  const languages = new MutationObserver(() => tellTags('language'));
  languages.observe(document, { subtree: true, attributeFilter: ['lang'] });
  const provided = ({ context }: { context?: unknown }) =>
    context === sourceContext && tellTags('provider');
  stops = [
    () => languages.disconnect(),
    listen(reducedMotion, { change: () => tellTags('motion') }),
    listen(window, { 'context-provider': provided, scroll: noteMove }, { capture: true }),
  ];
}

export function leavePage(tag: Tag) {
  if (tags.delete(tag) && !tags.size) stops.forEach((stop) => stop());
}
