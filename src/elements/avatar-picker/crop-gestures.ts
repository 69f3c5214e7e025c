import type { Crop } from './crop.js';

const STEP = 0.05;
const ZOOM_STEP = 1.15;

const KEYS: Record<string, (crop: Crop) => void> = {
  ArrowLeft: (crop) => crop.move(-STEP, 0),
  ArrowRight: (crop) => crop.move(STEP, 0),
  ArrowUp: (crop) => crop.move(0, -STEP),
  ArrowDown: (crop) => crop.move(0, STEP),
  '+': (crop) => (crop.zoom *= ZOOM_STEP),
  '=': (crop) => (crop.zoom *= ZOOM_STEP),
  '-': (crop) => (crop.zoom /= ZOOM_STEP),
};

const distance = (a: PointerEvent, b: PointerEvent) =>
  Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY);

/** Turns drags, pinches, the wheel and keys into changes of a crop. */
export function cropGestures(crop: Crop, changed: () => void) {
  const pointers = new Map<number, PointerEvent>();
  let hasDragged = false;
  return {
    down(event: PointerEvent) {
      if (event.button) return;
      hasDragged = pointers.size > 0;
      pointers.set(event.pointerId, event);
      // An event made by a script has no pointer to capture.
      if (event.isTrusted) (event.currentTarget as Element).setPointerCapture(event.pointerId);
    },
    move(event: PointerEvent) {
      const last = pointers.get(event.pointerId);
      if (!last || !distance(event, last)) return;
      const other = [...pointers.values()].find(({ pointerId }) => pointerId !== event.pointerId);
      const side = (event.currentTarget as Element).clientWidth * pointers.size;
      crop.move((event.clientX - last.clientX) / side, (event.clientY - last.clientY) / side);
      if (other && distance(last, other))
        crop.zoom *= distance(event, other) / distance(last, other);
      pointers.set(event.pointerId, event);
      hasDragged = true;
      changed();
    },
    /** A tap brings its spot to the middle, for those who cannot drag. */
    up(event: PointerEvent) {
      if (!pointers.delete(event.pointerId) || hasDragged || event.type !== 'pointerup') return;
      const { left, top, width } = (event.currentTarget as Element).getBoundingClientRect();
      crop.move(0.5 - (event.clientX - left) / width, 0.5 - (event.clientY - top) / width);
      changed();
    },
    wheel(event: WheelEvent) {
      event.preventDefault();
      crop.zoom *= ZOOM_STEP ** -Math.max(-1, Math.min(1, event.deltaY / 50));
      changed();
    },
    key(event: KeyboardEvent) {
      const action = KEYS[event.key];
      if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      action(crop);
      changed();
    },
  };
}
