import { calmFor, noteMove } from '../shared/page.js';

/** How far outside the viewport counts as near, in pixels. */
const MARGIN = 100;
/** A tag that scrolls in is near once scrolling has paused this long, or it has stayed that long. */
const [PAUSE, STAY] = [100, 400];

export interface Viewer {
  /** It is about to be painted, so it should show what it has. */
  appear(): void;
  /** It has stayed long enough to be worth a request. */
  approach(): void;
  leave(): void;
}

const viewers = new Map<Element, Viewer>();
const unreported = new Set<Element>();
/** Since when each has been in view, while it is not sure that it will stay. */
const passing = new Map<Element, number>();
let observer: IntersectionObserver | undefined;
let timer: ReturnType<typeof setTimeout> | undefined;

function report(entries: IntersectionObserverEntry[]) {
  for (const { target, isIntersecting } of entries) {
    const viewer = viewers.get(target);
    // A page does not hear what scrolls inside a shadow root.
    if (viewer && !unreported.delete(target)) noteMove();
    if (!isIntersecting) {
      passing.delete(target);
      viewer?.leave();
    } else if (viewer) {
      viewer.appear();
      if (!holdBack(target)) viewer.approach();
    }
  }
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

/** While the page is scrolling, puts off an element's `approach`, and says so. */
export function holdBack(element: Element): boolean {
  if (calmFor() >= PAUSE) return false;
  passing.set(element, performance.now());
  timer ??= setTimeout(settle, PAUSE / 2);
  return true;
}

// An observer reports only after a paint, which is too late for a picture that is at hand.
let newcomers: Element[] = [];

function beforePaint() {
  const connected = newcomers.filter((element) => viewers.has(element));
  newcomers = [];
  const [width, height] = [innerWidth, innerHeight];
  const onScreen = connected.filter((element) => {
    const { top, bottom, left, right } = element.getBoundingClientRect();
    return bottom > 0 && top < height && right > 0 && left < width;
  });
  for (const element of onScreen) viewers.get(element)?.appear();
}

/** So many tags a frame appear without being measured. */
const FEW = 64;

export function watchNearness(element: Element, viewer: Viewer) {
  const margin = `${MARGIN}px`;
  observer ??= new IntersectionObserver(report, { rootMargin: margin, scrollMargin: margin });
  viewers.set(element, viewer);
  unreported.add(element);
  observer.observe(element);
  if (newcomers.push(element) === 1) requestAnimationFrame(beforePaint);
  if (newcomers.length <= FEW) viewer.appear();
}

export function unwatchNearness(element: Element) {
  viewers.delete(element);
  unreported.delete(element);
  passing.delete(element);
  observer?.unobserve(element);
}
