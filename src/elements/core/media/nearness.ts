import { calmFor, noteMove } from '../page.js';
import { isOnScreen, viewport } from './geometry.js';

/** How far outside the viewport counts as near, in pixels. */
const MARGIN = 100;
/** A tag that scrolls in is near once scrolling has paused this long, or it has stayed that long. */
const [PAUSE, STAY] = [100, 400];
/** The longest that the rest of a list lets its first screen have the network and the processor. */
const HEAD_START = 600;
/** Where no more tags than this come in a frame, they appear without being measured. */
const FEW = 64;
/** How many tags are handed to the observer in one task. */
const BATCH = 500;

export interface Viewer {
  readonly state: string;
  /** It is about to be painted, so it should show what it has. */
  appear(): void;
  /** It has stayed long enough to be worth a request. */
  approach(): void;
  leave(): void;
}

const viewers = new Map<Element, Viewer>();
/** A hidden tab has no frames, so those that leave must not wait here for one. */
const newcomers = new Set<Element>();
let frame: number | undefined;
const unreported = new Set<Element>();
/** Since when each has been in view, while it is not sure that it will stay. */
const passing = new Map<Element, number>();
let observer: IntersectionObserver | undefined;
let timer: ReturnType<typeof setTimeout> | undefined;

export function watchNearness(element: Element, viewer: Viewer) {
  viewers.set(element, viewer);
  unreported.add(element);
  newcomers.add(element);
  frame ??= requestAnimationFrame(beforePaint);
  if (newcomers.size <= FEW) queueMicrotask(() => newcomers.size <= FEW && viewer.appear());
}

export function unwatchNearness(element: Element) {
  viewers.delete(element);
  newcomers.delete(element);
  unreported.delete(element);
  passing.delete(element);
  observer?.unobserve(element);
}

/** Puts off an element's `approach` while the page scrolls. False if it is not scrolling. */
export function holdBack(element: Element): boolean {
  if (calmFor() >= PAUSE) return false;
  passing.set(element, performance.now());
  timer ??= setTimeout(settle, PAUSE / 2);
  return true;
}

function settle() {
  timer = undefined;
  for (const [element, since] of passing) {
    if (calmFor() < PAUSE && performance.now() - since < STAY) continue;
    passing.delete(element);
    viewers.get(element)?.approach();
  }
  if (passing.size) timer = setTimeout(settle, PAUSE / 2);
}

function arrive(element: Element) {
  const viewer = viewers.get(element);
  viewer?.appear();
  if (!holdBack(element)) viewer?.approach();
}

/** An observer reports only after a paint, which is too late for a picture that is at hand. */
function beforePaint() {
  const window = viewport();
  const all = [...newcomers];
  newcomers.clear();
  frame = undefined;
  const onScreen = all.filter((element) => isOnScreen(element, window));
  onScreen.forEach(arrive);
  const firstScreen = all.length > FEW ? onScreen : [];
  setTimeout(observeAfter, 0, firstScreen, all, performance.now());
}

function observeAfter(firstScreen: Element[], all: Element[], since: number) {
  const isLoading = firstScreen.some((element) => viewers.get(element)?.state === 'loading');
  const canWait = calmFor() >= PAUSE && performance.now() - since < HEAD_START;
  if (isLoading && canWait) setTimeout(observeAfter, PAUSE / 2, firstScreen, all, since);
  else observe(all);
}

function observe(elements: Element[]) {
  const margin = `${MARGIN}px`;
  observer ??= new IntersectionObserver(report, { rootMargin: margin, scrollMargin: margin });
  for (const element of elements.splice(0, BATCH)) {
    if (viewers.has(element)) observer.observe(element);
  }
  if (elements.length) setTimeout(observe, 0, elements);
}

function report(entries: IntersectionObserverEntry[]) {
  for (const { target, isIntersecting } of entries) {
    // A page does not hear what scrolls inside a shadow root.
    if (!unreported.delete(target) && viewers.has(target)) noteMove();
    if (isIntersecting) {
      arrive(target);
    } else {
      passing.delete(target);
      viewers.get(target)?.leave();
    }
  }
}
