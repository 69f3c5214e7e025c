import type { PanzoomObject } from '@panzoom/panzoom';
import Panzoom from '@panzoom/panzoom/dist/panzoom.es.js';
import type { Undo } from '../../utils/watchers.js';
import { listen } from '../core/events.js';

const MIN_MAX_SCALE = 4;
const DOUBLE_CLICK_SCALE = 2.5;
const KEY_SCALE_FACTOR = 1.5;
const KEY_PAN_PX = 80;
const DISMISS_DRAG_PX = 100;
const MAX_CLICK_DRAG_PX = 4;

const clamp = (value: number, limit: number) => Math.max(-limit, Math.min(limit, value));

/** Zooms and pans a picture. Its parent, the stage, fills the slide and takes the gestures. */
export class Zoom {
  readonly image: HTMLImageElement;

  readonly #stage: HTMLElement;
  readonly #panzoom: PanzoomObject;
  readonly #unlisten: Undo;
  readonly #onDismiss: () => void;
  /** The start of a gesture with one pointer, on a picture that is not zoomed. */
  #press?: { x: number; y: number; isOnImage: boolean };

  /** `onDismiss` is called for a drag downwards, and for a click beside the picture. */
  constructor(image: HTMLImageElement, onDismiss: () => void) {
    this.image = image;
    this.#onDismiss = onDismiss;
    this.#stage = image.parentElement!;
    // Panzoom would listen on the document that loaded it, and the viewer may be in another.
    const options = { noBind: true, handleStartEvent() {}, cursor: '', touchAction: '' };
    this.#panzoom = Panzoom(this.#stage, {
      ...options,
      minScale: 1,
      step: 0.6,
      panOnlyWhenZoomed: true,
    });
    const listeners = {
      pointerdown: (event: PointerEvent) => this.#handleDown(event),
      pointermove: (event: PointerEvent) => this.#change(() => this.#panzoom.handleMove(event)),
      pointerup: (event: PointerEvent) => this.#handleUp(event),
      pointercancel: (event: PointerEvent) => this.#panzoom.handleUp(event),
      wheel: (event: WheelEvent) => this.#handleWheel(event),
      dblclick: (event: MouseEvent) => this.#toggle(event),
      dragstart: (event: Event) => event.preventDefault(),
    };
    this.#unlisten = listen(this.#stage, listeners, { passive: false });
  }

  get #isZoomed() {
    return this.#panzoom.getScale() > 1;
  }

  /** Returns whether the key is one for zooming or panning. */
  handleKey({ key, shiftKey }: KeyboardEvent): boolean {
    const panzoom = this.#panzoom;
    const power = { '+': 1, '=': 1, '-': -1 }[key];
    const x = (shiftKey && { ArrowLeft: 1, ArrowRight: -1 }[key]) || 0;
    const y = { ArrowUp: 1, ArrowDown: -1 }[key] ?? 0;
    const scale = panzoom.getScale();
    const step = KEY_PAN_PX / scale;
    this.#change(() => {
      if (power) panzoom.zoom(scale * KEY_SCALE_FACTOR ** power);
      else panzoom.pan(x * step, y * step, { relative: true });
    });
    return !!(power ?? (x || y));
  }

  destroy() {
    this.#unlisten();
    this.#panzoom.reset({ animate: false });
    this.#stage.classList.remove('zoomed');
  }

  /** Keeps the picture on the screen. Panzoom can only contain the stage, which is larger. */
  #change(change: () => void) {
    const [panzoom, stage, { offsetWidth, offsetHeight, naturalWidth }] = [
      this.#panzoom,
      this.#stage,
      this.image,
    ];
    panzoom.setOptions({
      maxScale: Math.max(MIN_MAX_SCALE, (2 * naturalWidth) / offsetWidth || 0),
    });
    change();
    const [{ x, y }, scale] = [panzoom.getPan(), panzoom.getScale()];
    const limit = (shown: number, room: number) => Math.max(0, (shown - room / scale) / 2);
    panzoom.pan(
      clamp(x, limit(offsetWidth, stage.offsetWidth)),
      clamp(y, limit(offsetHeight, stage.offsetHeight)),
      { force: true },
    );
    stage.classList.toggle('zoomed', this.#isZoomed);
  }

  #handleDown(event: PointerEvent) {
    const { button, isPrimary, clientX: x, clientY: y, target, pointerId, isTrusted } = event;
    this.#press = undefined;
    if (button) return;
    if (isPrimary && !this.#isZoomed) this.#press = { x, y, isOnImage: target === this.image };
    if (isTrusted) this.#stage.setPointerCapture(pointerId);
    this.#panzoom.handleDown(event);
  }

  #handleUp(event: PointerEvent) {
    this.#panzoom.handleUp(event);
    const press = this.#press;
    this.#press = undefined;
    if (!press) return;
    const [right, down] = [event.clientX - press.x, event.clientY - press.y];
    const isClick = event.pointerType === 'mouse' && Math.hypot(right, down) < MAX_CLICK_DRAG_PX;
    if (isClick ? !press.isOnImage : down > Math.max(DISMISS_DRAG_PX, Math.abs(right)))
      this.#onDismiss();
  }

  /** A sideways swipe on a touchpad is left to the browser, which steps with it. */
  #handleWheel(event: WheelEvent) {
    const isSideways = Math.abs(event.deltaX) > Math.abs(event.deltaY);
    if (isSideways && !this.#isZoomed) return;
    event.preventDefault();
    const panzoom = this.#panzoom;
    this.#change(() =>
      isSideways
        ? panzoom.pan(-event.deltaX / panzoom.getScale(), 0, { relative: true })
        : panzoom.zoomWithWheel(event),
    );
  }

  /** A long screenshot is zoomed to the width of the screen, so that it can be read. */
  #toggle(point: MouseEvent) {
    const { naturalWidth, offsetWidth } = this.image;
    const fullWidth = Math.min(naturalWidth, this.#stage.offsetWidth) / offsetWidth;
    const scale = this.#isZoomed ? 1 : Math.max(DOUBLE_CLICK_SCALE, fullWidth || 0);
    this.#change(() => this.#panzoom.zoomToPoint(scale, point));
  }
}
