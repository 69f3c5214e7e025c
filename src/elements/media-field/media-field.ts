import { html, nothing, type PropertyValues } from 'lit';
import { property, state } from 'lit/decorators.js';
import { XmppError } from '../../error.js';
import type { Field } from '../../protocol/form/field.js';
import { findField, readMediaField } from '../../protocol/form/form-stanza.js';
import { type Media, readMedia } from '../../protocol/form/media-element.js';
import { filesOf } from '../../source/default-files.js';
import { attr, type Element } from '../../xml/element.js';
import { ChangeController } from '../core/change-controller.js';
import { errorKey } from '../core/error-strings.js';
import { FocusController } from '../core/focus-controller.js';
import { externalLink } from '../core/links.js';
import { translator } from '../core/localize.js';
import { planAlternatives } from '../core/media/alternatives.js';
import { boxStyle, boxStyles } from '../core/media/box-style.js';
import { renderConsent } from '../core/media/consent.js';
import { LoadingController, type MediaState } from '../core/media/loading-controller.js';
import { budgetsOf } from '../core/media/pixel-budget.js';
import { NO_MEDIA, type Plan } from '../core/media/plan.js';
import { ViewportController } from '../core/media/viewport-controller.js';
import { StatusController } from '../core/status-controller.js';
import { controlStyles, formStyles } from '../core/styles.js';
import { MediaControl } from './media-control.js';
import { styles } from './media-field.styles.js';
import { mayBeShown } from './playable.js';
import { strings } from './strings.js';

/**
 * A form field with a picture, sound or video (XEP-0221), such as a CAPTCHA, and the input for its
 * answer. It is a control of the `<form>` around it.
 *
 * @tag xmpp-media-field
 * @fires {Event} input - The answer is being typed.
 * @fires {Event} change - The answer has changed.
 * @csspart label - The field's label.
 * @csspart media - The box around the media.
 * @csspart image - A picture.
 * @csspart audio - A sound.
 * @csspart video - A video.
 * @csspart alt - The text that stands in for the media.
 * @csspart consent - The button that loads it, where the policy asks.
 * @csspart link - The link to media on the web.
 * @csspart error - Why the media cannot be shown.
 * @csspart retry - The button that tries again.
 * @csspart input - The answer.
 * @csspart problem - The message beside it.
 * @cssprop [--xmpp-media-max-height=32rem] - How tall a sender can make the media.
 * @fires {CustomEvent} xmpp-load - The media has loaded.
 * @fires {CustomEvent} xmpp-error - It cannot be shown. `detail.error` is an `XmppError`.
 * @cssstate idle - Nothing has been asked for yet.
 * @cssstate loading - The media is on its way.
 * @cssstate loaded - The media shows.
 * @cssstate empty - There is none.
 * @cssstate blocked - The policy denies it, or asks first.
 * @cssstate error - It failed.
 */
export class XmppMediaField extends MediaControl {
  static override styles = [controlStyles, formStyles, boxStyles, styles];

  /** Which field of the form. By default, the first with media. */
  @property() var?: string;

  /** Whom to ask for a cid. By default, the stanza's sender. */
  @property() from?: string;

  /** Shows the media without label and input, for a field that has another kind of control. */
  @property({ type: Boolean, attribute: 'media-only' }) mediaOnly = false;

  /** A message about the answer, shown beside it. */
  @property() problem?: string;

  /**
   * What `<xmpp-data-form>` has read already, so that its fields do not each read the whole stanza.
   * @internal
   */
  @property({ attribute: false }) found?: { stanza: Element; media: Element };

  /** A lazy tag asks its source only once it is near the viewport. */
  @property() loading: 'lazy' | 'eager' = 'lazy';

  /** Also a custom state, for `:state()`. */
  @state() state: MediaState = 'idle';

  readonly #t = translator(this, strings);
  readonly #loader: LoadingController = new LoadingController(new ViewportController(this), {
    status: new StatusController<MediaState>(this, this.internals),
    source: () => this.activeSource,
    subject: () => [this.var, this.from, this.tree],
    plan: () => ({ ...this.#plan(), playable: true, budgetFor: () => budgetsOf(this.tree).inline }),
  });
  #field?: Field;
  #media?: Media;

  constructor() {
    super();
    new FocusController(this);
    const clearAnswer = () => this.hasUpdated && this.formResetCallback();
    new ChangeController(this, () => [this.var, this.tree], clearAnswer);
  }

  protected override get tree() {
    return this.found?.stanza ?? super.tree;
  }

  /** Asks the policy and the source again, as after a failure or when a stranger becomes a contact. */
  reload() {
    this.#loader.reload();
  }

  #plan(): Plan {
    this.#field = this.#media = undefined;
    const { found } = this;
    const stanza = found?.stanza ?? this.readMessage();
    if (!stanza) return { candidates: [] };
    const { field, media } = found
      ? { ...found, field: found.media.parent }
      : findField(stanza, this.var);
    this.#field = readMediaField(field ?? undefined, media);
    this.#media = media && readMedia(media, stanza);
    if (!this.#media) return { candidates: [NO_MEDIA] };

    const alternatives = this.#media.alternatives.filter(mayBeShown);
    if (!alternatives.length) {
      throw new XmppError('unsupported-type', 'The field has no media that this browser can play.');
    }
    const from = this.from || attr(stanza, 'from');
    const source = this.activeSource;
    const sender = { from, author: this.authorAt(from) };
    return planAlternatives(alternatives, sender, source, filesOf(source));
  }

  protected get control() {
    const field = this.#field;
    return {
      name: this.name || this.var,
      senderName: field?.var,
      isRequired: this.required || !!field?.required,
      defaultValue: this.getAttribute('value') ?? field?.values[0] ?? '',
      extraValues: field?.values.slice(1) ?? [],
      missingMessage: this.#t('required'),
    };
  }

  protected override updated(changed: PropertyValues) {
    this.sync();
    super.updated(changed);
  }

  protected override render() {
    const label = this.#field?.label ?? this.#t('media.answer');
    const media = html`<div part="media" aria-busy=${this.state === 'loading'}>
      ${this.#renderMedia(label)}
    </div>`;
    if (this.mediaOnly) return media;
    const { name, senderName, isRequired } = this.control;
    const desc = this.#field?.desc;
    const problem = this.problem
      ? html`<p id="problem" part="problem" class="problem" role="alert">${this.problem}</p>`
      : nothing;
    return html`<div class="field">
      <label part="label" class="label" for="input" dir="auto">${label}</label>
      ${desc ? html`<p id="desc" class="hint" dir="auto">${desc}</p>` : nothing} ${media}
      <input
        id="input"
        part="input"
        class="input"
        dir="auto"
        autocomplete="off"
        autocapitalize="off"
        spellcheck="false"
        aria-describedby="desc further problem"
        aria-invalid=${!!this.problem}
        name=${name || senderName || nothing}
        type=${this.#field?.type === 'text-private' ? 'password' : 'text'}
        ?required=${isRequired}
        ?disabled=${this.isDisabled}
        @input=${this.handleInput}
        @change=${this.handleChange}
        @keydown=${this.handleKey}
      />
      ${this.#renderExtraValues()} ${problem}
    </div>`;
  }

  #renderExtraValues() {
    const { extraValues } = this.control;
    if (!extraValues.length) return nothing;
    const isMasked = this.#field?.type === 'text-private';
    const values = extraValues.map((value) => (isMasked ? '••••••' : `“${value}”`)).join(', ');
    return html`<p id="further" class="hint">${this.#t('media.further', { values })}</p>`;
  }

  #renderMedia(label: string) {
    const { media, isDenied } = this.#loader;
    const alt = this.#media?.alt;
    const style = boxStyle(this.#media ?? {});
    if (media) return media.render(alt ?? label, style);
    if (!this.#media && !this.error) return nothing;

    const isStopped = this.state === 'error' || this.state === 'blocked';
    const url = this.#media?.alternatives.find((alternative) => alternative.url)?.url;
    const statusText = isDenied ? this.#t('media.blocked') : !isStopped && this.#t('loading');
    const status = statusText ? html`<span>${statusText}</span>` : nothing;
    const link = url && externalLink(url.href, this.#t('media.open', { host: url.host }));
    return html`<div
      class="placeholder ${isStopped || !style ? 'roomy' : ''}"
      .style=${isStopped ? '' : style}
    >
      ${isStopped && alt ? html`<span part="alt" dir="auto">${alt}</span>` : nothing}
      <span class="hint live" role="status">${status}</span>
      ${this.error ? this.#renderError(this.error) : renderConsent(this.#loader, this.#t)}
      ${link && isStopped && !isDenied ? link : nothing}
    </div>`;
  }

  #renderError(error: XmppError) {
    const text = this.#t(errorKey(error));
    const retry = () => this.#loader.retry();
    return html`
      <span part="error" class="problem" role="alert" title=${error.message}>${text}</span>
      <button part="retry" type="button" @click=${retry}>${this.#t('retry')}</button>
    `;
  }
}
