import { html, nothing, type PropertyValues } from 'lit';
import { property, query, state } from 'lit/decorators.js';
import { repeat } from 'lit/directives/repeat.js';
import type { Undo } from '../../utils/watchers.js';
import type { XmppAttachment } from '../attachment/attachment.js';
import { overlayStyles } from '../attachment/attachment.styles.js';
import { renderLink, renderPause, titleOf } from '../attachment/controls.js';
import { addViewer, removeViewer, type Viewable } from '../attachment/viewers.js';
import { listen } from '../core/events.js';
import { FocusController } from '../core/focus-controller.js';
import { elementFor } from '../core/for-attribute.js';
import { icon, iconStyles } from '../core/icons.js';
import { translator } from '../core/localize.js';
import { progressStyles } from '../core/progress.js';
import { StanzaElement } from '../core/stanza-element.js';
import { StatusController } from '../core/status-controller.js';
import { controlStyles } from '../core/styles.js';
import { Slide } from './slide.js';
import { strings } from './strings.js';
import { attachmentsIn, keepCurrent, viewablesIn } from './viewables.js';
import { styles } from './viewer.styles.js';
import { Zoom } from './zoom.js';

/**
 * Shows the pictures and videos of attachments full screen, with stepping, zoom and saving. While it is
 * on the page, each loaded picture is a button that opens it.
 *
 * @tag xmpp-viewer
 * @csspart dialog - The modal dialog.
 * @csspart bar - The row with the name and the buttons.
 * @csspart image - A picture.
 * @csspart video - A video.
 * @csspart thumbnail - The preview of what has not loaded.
 * @csspart prev - The button that steps back.
 * @csspart next - The button that steps on.
 * @csspart name - The file's name.
 * @csspart position - Its place among the others.
 * @csspart download - The link that saves it.
 * @csspart consent - The button that loads it, where the policy asks.
 * @csspart play - The button that fetches and plays a large video that cannot stream.
 * @csspart pause - The button that stops and starts an animation.
 * @csspart progress - The bar that shows while bytes are read.
 * @csspart error - Why it cannot be shown.
 * @csspart retry - The button that tries again after a failure.
 * @csspart close - The button that closes the viewer.
 * @cssstate idle - It is closed.
 * @cssstate open - It is open.
 */
export class XmppViewer extends StanzaElement {
  static override styles = [controlStyles, iconStyles, progressStyles, overlayStyles, styles];

  /** The id of the element whose pictures and videos it steps through. By default, the document. */
  @property() for?: string;

  /** Also a custom state, for `:state()`. */
  @state() state: 'idle' | 'open' = 'idle';

  @state() private viewables: Viewable[] = [];
  @state() private current?: Viewable;

  @query('dialog') private dialog?: HTMLDialogElement;
  @query('.track') private track?: HTMLElement;

  readonly #t = translator(this, strings);
  readonly #status = new StatusController<XmppViewer['state']>(this, this.internals);
  /** One for the current file and one for each neighbour, so that a step shows no gap. */
  readonly #slides = [1, 2, 3].map(() => new Slide(this));
  #opener?: Viewable;
  #zoom?: Zoom;
  #unlisten?: Undo;
  #isListStale = false;
  #isScrollDue = false;

  constructor() {
    super();
    new FocusController(this);
  }

  override connectedCallback() {
    super.connectedCallback();
    addViewer(this);
  }

  override disconnectedCallback() {
    super.disconnectedCallback();
    removeViewer(this);
    this.close();
  }

  /** Shows an attachment's picture or video. It does nothing for another kind of file. */
  open(attachment: XmppAttachment) {
    const { viewable } = attachment;
    // A hidden modal dialog would leave the page inert, with nothing to close.
    if (!viewable || !this.checkVisibility()) return;
    const found = viewablesIn(this.#scope);
    this.viewables = found.includes(viewable) ? found : [viewable];
    this.current = this.#opener = viewable;
    attachment.shadowRoot?.querySelector('video')?.pause();
    this.#unlisten?.();
    this.#unlisten = found.includes(viewable)
      ? listen(this.#scope, { 'xmpp-load': () => this.#refresh() })
      : undefined;
    this.#isScrollDue = true;
    this.performUpdate();
  }

  /** Closes it, and returns the focus to the picture that opened it. */
  close() {
    if (!this.current) return;
    const opener = this.#opener;
    this.#unlisten?.();
    this.viewables = [];
    this.current = this.#opener = this.#unlisten = undefined;
    this.dialog?.close();
    this.performUpdate();
    opener?.focus();
  }

  /** @internal */
  covers(attachment: XmppAttachment): boolean {
    return [...attachmentsIn(this.#scope)].includes(attachment);
  }

  protected override willUpdate() {
    if (this.#isListStale && this.current) {
      const { index } = this;
      this.viewables = keepCurrent(viewablesIn(this.#scope), this.viewables, this.current);
      this.#isScrollDue ||= index !== this.index;
    }
    this.#isListStale = false;
    this.#status.set(this.current ? 'open' : 'idle');

    const wanted = this.viewables.slice(Math.max(0, this.index - 1), this.index + 2);
    const missing = wanted.filter((viewable) => !this.#slideOf(viewable));
    for (const slide of this.#slides) {
      const isWanted = slide.viewable && wanted.includes(slide.viewable);
      if (!isWanted) slide.show(missing.pop());
    }
  }

  protected override updated(changed: PropertyValues) {
    const { dialog, track } = this;
    if (dialog && !dialog.open) dialog.showModal();
    if (track && this.#isScrollDue)
      track.scrollLeft = this.#direction * this.index * this.#slideWidth;
    this.#isScrollDue = false;
    for (const slide of this.#slides) slide.handleUpdate();
    for (const video of this.renderRoot.querySelectorAll<HTMLVideoElement>('[inert] video'))
      video.pause();
    // The focus may have been on a slide that is now inert.
    const focused = this.shadowRoot!.activeElement;
    if (!focused || focused.closest('[inert]')) track?.focus();

    const image = this.renderRoot.querySelector<HTMLImageElement>('.slide:not([inert]) .stage img');
    if (image !== (this.#zoom?.image ?? null)) {
      this.#zoom?.destroy();
      this.#zoom = image ? new Zoom(image, () => this.close()) : undefined;
    }
    super.updated(changed);
  }

  protected override render() {
    if (!this.current) return nothing;
    const t = this.#t;
    // Every file has a box to snap to, and only three of the boxes have anything in them.
    const slides = repeat(
      this.viewables,
      (viewable) => viewable,
      (viewable) =>
        html`<div class="slide" ?inert=${viewable !== this.current}>
          ${this.#slideOf(viewable)?.render()}
        </div>`,
    );
    return html`<dialog
      part="dialog"
      aria-label=${t('viewer.label')}
      @cancel=${this.close}
      @close=${this.#handleClose}
      @keydown=${this.#handleKey}
    >
      <div
        class="track"
        tabindex="0"
        role="group"
        aria-labelledby="about"
        autofocus
        @scroll=${this.#handleScroll}
      >
        ${slides}
      </div>
      ${this.#renderStep('prev', -1)} ${this.#renderStep('next', 1)} ${this.#renderBar()}
    </dialog>`;
  }

  #renderBar() {
    const t = this.#t;
    const view = this.#slideOf(this.current)?.view;
    const count = this.viewables.length;
    const position = t('viewer.position', { position: this.index + 1, count });
    return html`<div part="bar">
      <div id="about" role="status">
        <bdi part="name">${view && titleOf(view.file, view.t)}</bdi>
        <bdi part="position" class="hint" ?hidden=${count < 2}>${position}</bdi>
      </div>
      ${view && renderPause(view)} ${view && renderLink(view)}
      <button
        part="close"
        type="button"
        class="round"
        aria-label=${t('viewer.close')}
        @click=${() => this.close()}
      >
        ${icon('close')}
      </button>
    </div>`;
  }

  /** At either end the button is not `disabled`, which would take the focus from it. */
  #renderStep(name: 'prev' | 'next', by: number) {
    return html`<button
      part=${name}
      type="button"
      class="round step"
      aria-label=${this.#t(`viewer.${name}`)}
      aria-disabled=${!this.viewables[this.index + by]}
      ?hidden=${this.viewables.length < 2}
      @click=${() => this.#goTo(this.index + by)}
    >
      ${icon(name)}
    </button>`;
  }

  private get index() {
    return this.viewables.indexOf(this.current!);
  }

  get #scope(): Element {
    return elementFor(this) ?? this.ownerDocument.documentElement;
  }

  get #direction() {
    return getComputedStyle(this).direction === 'rtl' ? -1 : 1;
  }

  get #slideWidth() {
    return this.track!.getBoundingClientRect().width;
  }

  #slideOf(viewable: Viewable | undefined) {
    return this.#slides.find((slide) => slide.viewable === viewable);
  }

  #refresh() {
    this.#isListStale = true;
    this.requestUpdate();
  }

  #goTo(index: number) {
    this.current = this.viewables[index] ?? this.current;
    this.#isScrollDue = true;
    this.requestUpdate();
  }

  #handleScroll() {
    if (!this.track || this.#isScrollDue) return;
    const index = Math.round(Math.abs(this.track.scrollLeft) / this.#slideWidth);
    this.current = this.viewables[index] ?? this.current;
  }

  /** The event comes a task late, when the viewer may have opened again in a new dialog. */
  #handleClose({ target }: Event) {
    if (target === this.dialog) this.close();
  }

  #handleKey(event: KeyboardEvent) {
    const { key, ctrlKey, metaKey, altKey, target } = event;
    // The keys of a modal dialog are none of the host's shortcuts.
    if (key === 'Escape') return event.stopPropagation();
    // A player seeks with the arrow keys.
    if (ctrlKey || metaKey || altKey || (target as Element).localName === 'video') return;
    const { index, viewables } = this;
    const step = this.#direction;
    const next = {
      ArrowLeft: index - step,
      ArrowRight: index + step,
      Home: 0,
      End: viewables.length - 1,
    }[key];
    if (!this.#zoom?.handleKey(event)) {
      if (next === undefined) return;
      this.#goTo(next);
    }
    event.preventDefault();
    event.stopPropagation();
  }
}
