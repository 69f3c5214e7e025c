import type { ReactiveController, ReactiveElement } from 'lit';
import { callSafely } from '../../../error.js';
import {
  type ViewportListener,
  type ViewportObserver,
  viewportObserverOf,
} from './viewport-observer.js';

/**
 * - `far`: it has not been in view, or it has released its media since.
 * - `visible`: it is in view, but may only be scrolling past.
 * - `near`: it is in view to stay, or it is eager. Only this is worth a request.
 * - `left`: it has scrolled out of view, and still has its media.
 */
export type Position = 'far' | 'visible' | 'near' | 'left';

type Host = ReactiveElement & { state: string; loading: 'lazy' | 'eager' };

/** What a loading controller needs to know of where its tag is. */
export interface Viewport {
  readonly element: ReactiveElement;
  readonly position: Position;
  /** Called when the position changes, and when the tag has left the page. */
  readonly listeners: (() => void)[];
  release(): void;
  deferWhileScrolling(): void;
}

/** Knows where a tag is in relation to the viewport. */
export class ViewportController implements ReactiveController, Viewport, ViewportListener {
  readonly element: Host;
  readonly listeners: (() => void)[] = [];

  #observer?: ViewportObserver;
  #position: Position = 'far';

  constructor(host: Host) {
    this.element = host;
    host.addController(this);
  }

  get position(): Position {
    // This is decided at the first update, since only then is it known how many tags came at once.
    if (this.#position === 'far' && this.#observer?.mayRenderAtOnce(this))
      this.#position = 'visible';
    return this.element.loading === 'eager' ? 'near' : this.#position;
  }

  hostConnected() {
    const observer = viewportObserverOf(this.element.ownerDocument);
    if (observer === this.#observer) return;
    this.#observer?.unobserve(this);
    this.#observer = observer;
    observer.observe(this);
  }

  hostDisconnected() {
    // A tag that is only being moved keeps its position, and with that its media.
    queueMicrotask(() => {
      if (this.element.isConnected) return;
      this.#observer?.unobserve(this);
      this.#observer = undefined;
      this.#moveTo('far');
    });
  }

  onVisible() {
    if (this.#position === 'far' || this.#position === 'left') this.#moveTo('visible');
  }

  onNear() {
    this.#moveTo('near');
  }

  onLeave() {
    if (this.#position === 'visible' || this.#position === 'near') this.#moveTo('left');
  }

  /** Called by the offscreen cache when it has no room for this tag any more. */
  release() {
    this.#moveTo('far');
  }

  /** A virtual list gives one tag row after row while it scrolls, and each row must wait anew. */
  deferWhileScrolling() {
    if (this.#position === 'near' && this.#observer?.deferWhileScrolling(this)) {
      this.#position = 'visible';
    }
  }

  #moveTo(position: Position) {
    this.#position = position;
    this.listeners.forEach(callSafely);
  }
}
