import { memoized } from '../../../protocol/core/memoized.js';
import { calmFor, noteMove, windowOf } from '../page.js';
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

export interface Viewer extends Element {
  readonly state: string;
  /** It is about to be painted, so it should show what it has. */
  appear(): void;
  /** It has stayed long enough to be worth a request. */
  approach(): void;
  leave(): void;
}

/** Tells the tags of one window when they are near its viewport. */
export class Nearness {
  /** Its frames and timers run while those of a hidden opener do not. */
  readonly #window: typeof window;
  readonly #viewers = new Set<Viewer>();
  /** A hidden tab has no frames, so those that leave must not wait here for one. */
  readonly #newcomers = new Set<Viewer>();
  readonly #unreported = new Set<Viewer>();
  /** Since when each has been in view, while it is not sure that it will stay. */
  readonly #passing = new Map<Viewer, number>();
  #observer?: IntersectionObserver;
  #awaitsFrame = false;
  #isSettling = false;

  constructor(view: typeof window) {
    this.#window = view;
  }

  watch(viewer: Viewer) {
    const newcomers = this.#newcomers.add(viewer);
    this.#viewers.add(viewer);
    this.#unreported.add(viewer);
    if (!this.#awaitsFrame) this.#window.requestAnimationFrame(() => this.#beforePaint());
    this.#awaitsFrame = true;
    if (newcomers.size <= FEW) queueMicrotask(() => newcomers.size <= FEW && viewer.appear());
  }

  unwatch(viewer: Viewer) {
    for (const all of [this.#viewers, this.#newcomers, this.#unreported, this.#passing])
      all.delete(viewer);
    this.#observer?.unobserve(viewer);
  }

  /** Puts off a viewer's `approach` while the page scrolls. False if it is not scrolling. */
  holdBack(viewer: Viewer): boolean {
    if (calmFor() >= PAUSE) return false;
    this.#passing.set(viewer, performance.now());
    this.#settleSoon();
    return true;
  }

  #settleSoon() {
    // Scroll events come with frames, so a timer alone would take one slow frame for a pause.
    const settleInFrame = () => this.#window.requestAnimationFrame(() => this.#settle());
    if (!this.#isSettling) this.#window.setTimeout(settleInFrame, PAUSE / 2);
    this.#isSettling = true;
  }

  #settle() {
    this.#isSettling = false;
    for (const [viewer, since] of this.#passing) {
      if (calmFor() < PAUSE && performance.now() - since < STAY) continue;
      this.#passing.delete(viewer);
      viewer.approach();
    }
    if (this.#passing.size) this.#settleSoon();
  }

  #arrive(viewer: Viewer) {
    viewer.appear();
    if (!this.holdBack(viewer)) viewer.approach();
  }

  /** An observer reports only after a paint, which is too late for a picture that is at hand. */
  #beforePaint() {
    const box = viewport(this.#window);
    const all = [...this.#newcomers];
    this.#newcomers.clear();
    this.#awaitsFrame = false;
    const onScreen = all.filter((viewer) => isOnScreen(viewer, box));
    for (const viewer of onScreen) this.#arrive(viewer);
    const firstScreen = all.length > FEW ? onScreen : [];
    const since = performance.now();
    const observeAfterFirstScreen = () => {
      const isLoading = firstScreen.some(({ state }) => state === 'loading');
      const canWait = calmFor() >= PAUSE && performance.now() - since < HEAD_START;
      if (isLoading && canWait) this.#window.setTimeout(observeAfterFirstScreen, PAUSE / 2);
      else this.#observe(all);
    };
    this.#window.setTimeout(observeAfterFirstScreen);
  }

  #observe(viewers: Viewer[]) {
    const margin = `${MARGIN}px`;
    this.#observer ??= new this.#window.IntersectionObserver((entries) => this.#report(entries), {
      rootMargin: margin,
      scrollMargin: margin,
    });
    for (const viewer of viewers.splice(0, BATCH)) {
      if (this.#viewers.has(viewer)) this.#observer.observe(viewer);
    }
    if (viewers.length) this.#window.setTimeout(() => this.#observe(viewers));
  }

  #report(entries: IntersectionObserverEntry[]) {
    for (const { target, isIntersecting } of entries) {
      const viewer = target as Viewer;
      if (!this.#viewers.has(viewer)) continue;
      // A page does not hear what scrolls inside a shadow root.
      if (!this.#unreported.delete(viewer)) noteMove();
      if (isIntersecting) {
        this.#arrive(viewer);
      } else {
        this.#passing.delete(viewer);
        viewer.leave();
      }
    }
  }
}

export const nearnessIn = memoized((page: Document) => new Nearness(windowOf(page)));
