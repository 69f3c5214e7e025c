import { html } from 'lit';
import { live } from 'lit/directives/live.js';
import type { Translate } from '../core/localize.js';
import { type Crop, MAX_ZOOM } from './crop.js';
import type { Key } from './strings.js';

const MOVE_STEP_FRACTION = 0.05;
const ZOOM_STEP_FACTOR = 1.15;

const KEY_ACTIONS: Record<string, (crop: Crop) => void> = {
  ArrowLeft: (crop) => crop.move(-MOVE_STEP_FRACTION, 0),
  ArrowRight: (crop) => crop.move(MOVE_STEP_FRACTION, 0),
  ArrowUp: (crop) => crop.move(0, -MOVE_STEP_FRACTION),
  ArrowDown: (crop) => crop.move(0, MOVE_STEP_FRACTION),
  '+': (crop) => (crop.zoom *= ZOOM_STEP_FACTOR),
  '=': (crop) => (crop.zoom *= ZOOM_STEP_FACTOR),
  '-': (crop) => (crop.zoom /= ZOOM_STEP_FACTOR),
};

const distance = (a: PointerEvent, b: PointerEvent) =>
  Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY);

/** Returns a function that renders the crop area and its zoom slider. */
export function cropEditor(crop: Crop, t: Translate<Key>, onChange: () => void) {
  const gestures = cropGestures(crop, onChange);
  const zoom = ({ target }: Event) => {
    crop.zoom = (target as HTMLInputElement).valueAsNumber;
    onChange();
  };
  return () =>
    html`<div class="field">
      <div
        part="crop"
        role="application"
        tabindex="0"
        aria-label=${t('picker.crop')}
        aria-describedby="crop-hint"
        @pointerdown=${gestures.down}
        @pointermove=${gestures.move}
        @pointerup=${gestures.up}
        @pointercancel=${gestures.up}
        @wheel=${gestures.wheel}
        @keydown=${gestures.key}
      >
        <canvas width="768" height="768"></canvas>
      </div>
      <p id="crop-hint" class="hint">${t('picker.crop-hint')}</p>
      <label class="zoom">
        <span class="label">${t('picker.zoom')}</span>
        <input
          part="zoom"
          type="range"
          min="1"
          max=${MAX_ZOOM}
          step="0.05"
          .valueAsNumber=${live(crop.zoom)}
          @input=${zoom}
        />
      </label>
    </div>`;
}

/** Turns drags, pinches, the wheel and keys into changes of a crop. */
function cropGestures(crop: Crop, onChange: () => void) {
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
      onChange();
    },
    /** A tap centres the crop on that spot, for users who cannot drag. */
    up(event: PointerEvent) {
      if (!pointers.delete(event.pointerId) || hasDragged || event.type !== 'pointerup') return;
      const { left, top, width } = (event.currentTarget as Element).getBoundingClientRect();
      crop.move(0.5 - (event.clientX - left) / width, 0.5 - (event.clientY - top) / width);
      onChange();
    },
    wheel(event: WheelEvent) {
      event.preventDefault();
      crop.zoom *= ZOOM_STEP_FACTOR ** -Math.max(-1, Math.min(1, event.deltaY / 50));
      onChange();
    },
    key(event: KeyboardEvent) {
      const action = KEY_ACTIONS[event.key];
      if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
      event.preventDefault();
      action(crop);
      onChange();
    },
  };
}
