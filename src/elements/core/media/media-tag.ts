import type { PropertyValues } from 'lit';
import { property, state } from 'lit/decorators.js';
import { attempt, XmppError } from '../../../error.js';
import { changeDetector } from '../change-detector.js';
import { emit } from '../events.js';
import { SourceElement } from '../source-element.js';
import { failing, type Plan } from './candidate.js';
import { type LoaderOptions, MediaLoader, type MediaState } from './media-loader.js';
import { type Nearness, nearnessIn } from './nearness.js';

/**
 * A tag that shows media. A subclass says what, and renders it.
 *
 * @fires {CustomEvent} xmpp-load - The media has loaded.
 * @fires {CustomEvent} xmpp-error - It cannot be shown. `detail.error` is an `XmppError`.
 * @cssstate idle - Nothing has been asked for yet.
 * @cssstate loading - The media is on its way.
 * @cssstate loaded - The media shows.
 * @cssstate empty - There is none.
 * @cssstate blocked - The policy denies it, or asks first.
 * @cssstate error - It failed.
 */
export abstract class MediaTag extends SourceElement {
  /** A lazy tag asks its source only once it is near the viewport. */
  @property() loading: 'lazy' | 'eager' = 'lazy';

  /** Also a custom state, for `:state()`. */
  @state() state: MediaState = 'idle';

  #loader?: MediaLoader;
  #nearness?: Nearness;
  #isNear = false;
  #subjectChanged?: (...values: unknown[]) => boolean;
  #inputsChanged?: (...values: unknown[]) => boolean;

  /** Whose media this is. When any of it changes, the old picture goes at once. */
  protected abstract get subject(): unknown[];
  /** What else the plan depends on. */
  protected abstract get inputs(): unknown[];
  /** May throw an `XmppError`. */
  protected abstract plan(): Plan;
  protected abstract get loaderOptions(): LoaderOptions;

  protected get loader(): MediaLoader {
    return (this.#loader ??= new MediaLoader((state, error) => {
      this.state = state;
      this.error = error;
      this.showState(state);
      this.requestUpdate();
    }));
  }

  override connectedCallback() {
    // First, so that a tag among few has appeared by its first update.
    const nearness = nearnessIn(this.ownerDocument);
    if (nearness !== this.#nearness) {
      this.#nearness?.unwatch(this);
      nearness.watch(this);
      this.#nearness = nearness;
    }
    super.connectedCallback();
    this.showState(this.state);
  }

  override disconnectedCallback() {
    super.disconnectedCallback();
    // A tag that is only being moved keeps its picture.
    queueMicrotask(() => {
      if (this.isConnected) return;
      this.#isNear = false;
      this.#nearness?.unwatch(this);
      this.#nearness = undefined;
      this.unload();
    });
  }

  /** @internal */
  appear() {}

  /** @internal */
  approach() {
    this.#isNear = true;
    // Ahead of its update, so that a screen's requests all leave before any of its tags renders.
    if (this.#loader) this.#loader.setNear(true);
    else this.willUpdate();
  }

  /** @internal */
  leave() {
    this.#isNear = false;
    this.#loader?.setNear(this.loading === 'eager');
  }

  /** Lets go of the picture and the source until the next update. */
  protected unload() {
    this.#loader?.stop();
    this.#loader = this.#subjectChanged = this.#inputsChanged = undefined;
  }

  protected override willUpdate() {
    if (!this.isConnected) return;
    const { loader, activeSource } = this;
    const isNewSubject = (this.#subjectChanged ??= changeDetector())(activeSource, ...this.subject);
    const isNewPlan = (this.#inputsChanged ??= changeDetector())(...this.inputs);
    if (isNewSubject) {
      loader.stop();
      // A virtual list hands its tags to one row after another while it scrolls.
      if (this.#isNear && this.#nearness?.holdBack(this)) this.#isNear = false;
    }
    loader.setNear(this.#isNear || this.loading === 'eager');
    if (!isNewSubject && !isNewPlan) return;

    const plan = attempt(() => this.plan());
    loader.start(plan instanceof XmppError ? { candidates: [failing(plan)] } : plan, {
      ...this.loaderOptions,
      policy: activeSource.policy?.bind(activeSource),
      untilReady: activeSource.untilReady?.bind(activeSource),
    });
  }

  protected override updated(changed: PropertyValues) {
    super.updated(changed);
    if (changed.has('state') && this.state === 'loaded') emit(this, 'xmpp-load', null);
  }
}
