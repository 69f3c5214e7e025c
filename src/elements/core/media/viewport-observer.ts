import { memoize } from '../../../utils/memoize.js';
import { msSinceScroll, recordScroll, windowOf } from '../page.js';
import { isOnScreen, viewportOf } from './geometry.js';

/** How far outside the viewport still counts as inside. */
const MARGIN_PX = 100;
/** Scrolling has stopped when nothing has moved for this long. */
const SCROLL_END_MS = 100;
/** A tag that stays in view for this long is near, even if the page still scrolls. */
const MAX_PASSING_MS = 400;
/** How long the rest of a new list waits at most for its first screen to load. */
const FIRST_SCREEN_TIMEOUT_MS = 600;
const POLL_MS = 50;
/** If no more tags than this are added in one frame, they render without being measured first. */
const MAX_UNMEASURED = 64;
/** How many tags are handed to the IntersectionObserver in one task. */
const BATCH_SIZE = 500;

export interface ViewportListener {
  readonly element: Element & { state: string };
  /** The tag is about to be painted, so it should show what is in memory. */
  onVisible(): void;
  /** The tag has stayed long enough to be worth a request. */
  onNear(): void;
  onLeave(): void;
}

/** Tells the tags of one window when they enter and leave its viewport. */
export class ViewportObserver {
  /** A pop-out's frames and timers run while those of its hidden opener do not. */
  readonly #window: typeof window;
  readonly #listeners = new Map<Element, ViewportListener>();
  /** The tags that were added since the last frame. */
  readonly #added = new Set<ViewportListener>();
  /** The tags that the IntersectionObserver has not reported on yet. */
  readonly #unreported = new Set<ViewportListener>();
  /** The tags that came into view during a scroll, each with the time at which it did. */
  readonly #passing = new Map<ViewportListener, number>();
  #intersections?: IntersectionObserver;
  #isFrameRequested = false;
  #isPolling = false;

  constructor(view: typeof window) {
    this.#window = view;
  }

  observe(listener: ViewportListener) {
    this.#listeners.set(listener.element, listener);
    this.#added.add(listener);
    this.#unreported.add(listener);
    if (!this.#isFrameRequested) this.#window.requestAnimationFrame(() => this.#measureAdded());
    this.#isFrameRequested = true;
  }

  unobserve(listener: ViewportListener) {
    this.#listeners.delete(listener.element);
    for (const all of [this.#added, this.#unreported, this.#passing]) all.delete(listener);
    this.#intersections?.unobserve(listener.element);
  }

  /** Whether a tag was just added with so few others that it need not wait to be measured. */
  mayRenderAtOnce(listener: ViewportListener): boolean {
    return this.#added.size <= MAX_UNMEASURED && this.#added.has(listener);
  }

  /** While the page scrolls, puts off a tag's `onNear` and returns true. */
  deferWhileScrolling(listener: ViewportListener): boolean {
    if (msSinceScroll() >= SCROLL_END_MS) return false;
    this.#passing.set(listener, performance.now());
    this.#pollForScrollEnd();
    return true;
  }

  #pollForScrollEnd() {
    // Scroll events come with frames, so a timer alone would take one slow frame for a pause.
    const checkInFrame = () => this.#window.requestAnimationFrame(() => this.#checkPassing());
    if (!this.#isPolling) this.#window.setTimeout(checkInFrame, POLL_MS);
    this.#isPolling = true;
  }

  #checkPassing() {
    this.#isPolling = false;
    for (const [listener, since] of this.#passing) {
      if (msSinceScroll() < SCROLL_END_MS && performance.now() - since < MAX_PASSING_MS) continue;
      this.#passing.delete(listener);
      listener.onNear();
    }
    if (this.#passing.size) this.#pollForScrollEnd();
  }

  #enter(listener: ViewportListener) {
    listener.onVisible();
    if (!this.deferWhileScrolling(listener)) listener.onNear();
  }

  /** An IntersectionObserver reports only after the paint, which is too late for a cached picture. */
  #measureAdded() {
    const viewport = viewportOf(this.#window);
    const added = [...this.#added];
    this.#added.clear();
    this.#isFrameRequested = false;
    const onScreen = added.filter(({ element }) => isOnScreen(element, viewport));
    for (const listener of onScreen) this.#enter(listener);

    // Observing thousands of tags is slow, so a long list loads its first screen before that.
    const firstScreen = added.length > MAX_UNMEASURED ? onScreen : [];
    const deadline = performance.now() + FIRST_SCREEN_TIMEOUT_MS;
    const observeAfterFirstScreen = () => {
      const isLoading = firstScreen.some(({ element }) => element.state === 'loading');
      const canWait = msSinceScroll() >= SCROLL_END_MS && performance.now() < deadline;
      if (isLoading && canWait) this.#window.setTimeout(observeAfterFirstScreen, POLL_MS);
      else this.#observeInBatches(added);
    };
    this.#window.setTimeout(observeAfterFirstScreen);
  }

  #observeInBatches(listeners: ViewportListener[]) {
    const margin = `${MARGIN_PX}px`;
    this.#intersections ??= new this.#window.IntersectionObserver(
      (entries) => this.#handleIntersections(entries),
      { rootMargin: margin, scrollMargin: margin },
    );
    for (const { element } of listeners.splice(0, BATCH_SIZE)) {
      if (this.#listeners.has(element)) this.#intersections.observe(element);
    }
    if (listeners.length) this.#window.setTimeout(() => this.#observeInBatches(listeners));
  }

  #handleIntersections(entries: IntersectionObserverEntry[]) {
    for (const { target, isIntersecting } of entries) {
      const listener = this.#listeners.get(target);
      if (!listener) continue;
      // Scroll events do not leave a shadow root, so any later report counts as a scroll.
      if (!this.#unreported.delete(listener)) recordScroll();
      if (isIntersecting) {
        this.#enter(listener);
      } else {
        this.#passing.delete(listener);
        listener.onLeave();
      }
    }
  }
}

export const viewportObserverOf = memoize((page: Document) => new ViewportObserver(windowOf(page)));
