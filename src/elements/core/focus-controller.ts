import type { ReactiveController, ReactiveElement } from 'lit';

/** In this order: the user's next step, a player, what the tag has to say, and any other control. */
const NEXT_TARGETS = [
  '[part=retry], [part=play], [part=consent]',
  '[controls]',
  '[part=status], [part=error]',
  'button, a, input:enabled, xmpp-data-form',
  '*',
];

/** Keeps the focus in a tag when an update removes the element that has it. */
export class FocusController implements ReactiveController {
  readonly #host: ReactiveElement;
  #focused?: Element | null;

  constructor(host: ReactiveElement) {
    this.#host = host;
    host.addController(this);
  }

  hostUpdate() {
    const { shadowRoot, ownerDocument } = this.#host;
    // What a host has put in a slot goes away too, when the slot does.
    this.#focused =
      shadowRoot?.activeElement ??
      (this.#host.contains(ownerDocument.activeElement) ? ownerDocument.activeElement : null);
  }

  hostUpdated() {
    const root = this.#host.shadowRoot;
    const focused = this.#focused;
    this.#focused = undefined;
    if (!root || !focused || focused.checkVisibility()) return;
    const isShown = (element: Element) => element.checkVisibility();
    const target = NEXT_TARGETS.flatMap((selector) => [
      ...root.querySelectorAll<HTMLElement>(selector),
    ]).find(isShown);
    if (target && target.tabIndex < 0) target.tabIndex = -1;
    target?.focus({ preventScroll: true });
  }
}
