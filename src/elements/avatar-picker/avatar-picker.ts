import { html, nothing, type PropertyValues } from 'lit';
import { property, state } from 'lit/decorators.js';
import { ref } from 'lit/directives/ref.js';
import { toXmppError, XmppError } from '../../error.js';
import { decodePhoto } from '../../image/decode-photo.js';
import { bare } from '../../protocol/core/jid.js';
import { Lifetime } from '../../utils/lifetime.js';
import type { XmppAvatar } from '../avatar/avatar.js';
import { errorKey } from '../core/error-strings.js';
import { emit } from '../core/events.js';
import { translator } from '../core/localize.js';
import { problemNotice, statusNotice } from '../core/notices.js';
import { SourceElement } from '../core/source-element.js';
import { StatusController } from '../core/status-controller.js';
import { withServerText } from '../core/strings.js';
import { controlStyles, formStyles } from '../core/styles.js';
import { styles } from './avatar-picker.styles.js';
import { Crop } from './crop.js';
import { cropEditor } from './crop-editor.js';
import { type Key, strings } from './strings.js';

/**
 * Lets the user choose, drop or paste a picture, crop it, and publish it as their avatar or a
 * room's.
 *
 * @tag xmpp-avatar-picker
 * @fires {CustomEvent} xmpp-publish - The server has it. `detail.hash` is empty if it was removed.
 * @fires {CustomEvent} xmpp-error - The file cannot be read, or the server refused it.
 * @csspart zone - The drop zone.
 * @csspart avatar - The current avatar.
 * @csspart preview - A preview of the new avatar.
 * @csspart choose - The button that opens the file dialog.
 * @csspart crop - The photo that is moved.
 * @csspart zoom - The zoom slider.
 * @csspart error - What went wrong.
 * @csspart status - Progress and success.
 * @csspart submit - The button that publishes.
 * @csspart remove - The button that removes the avatar. It is hidden while there is none.
 * @csspart cancel - The button that drops the chosen photo.
 * @cssstate idle - No photo is chosen.
 * @cssstate editing - A photo is being cropped.
 * @cssstate publishing - It is on its way.
 * @cssstate error - Something went wrong.
 */
export class XmppAvatarPicker extends SourceElement {
  static override styles = [controlStyles, formStyles, styles];

  /** A room that the user owns. By default, the picture is the user's own. */
  @property() jid?: string;

  /** For the initials of the current avatar. */
  @property() name?: string;

  /** The side of the published square, in pixels. 96 by default. */
  @property({ type: Number }) size?: number;

  /** The most bytes that the published picture has, counted after base64. 8,000 by default. */
  @property({ type: Number, attribute: 'max-bytes' }) maxBytes?: number;

  /** Also a custom state, for `:state()`. */
  @state() state: 'idle' | 'editing' | 'publishing' | 'error' = 'idle';

  @state() private editor?: { crop: Crop; render: () => unknown };
  @state() private notice?: 'picker.saving' | 'picker.saved' | 'picker.removed';
  @state() private isDraggedOver = false;
  @state() private hasNoPicture = false;

  readonly #t = translator(this, strings);
  readonly #status = new StatusController<XmppAvatarPicker['state']>(this, this.internals);
  #isFileError = false;
  /** Ends when the account or room whose avatar is being changed is replaced by another. */
  readonly #ownerLifetime = new Lifetime();
  /** Also ends with each new file or crop, so that a slow decode cannot replace a later one. */
  readonly #decodeLifetime = new Lifetime(this.#ownerLifetime);
  /** The last account that was signed in, so that its avatar still shows while offline. */
  #account?: string;

  constructor() {
    super();
    this.addEventListener('paste', (event) => this.#handleTransfer(event, event.clipboardData));
    this.addEventListener('drop', (event) => this.#handleTransfer(event, event.dataTransfer));
    this.addEventListener('dragleave', () => (this.isDraggedOver = false));
    this.addEventListener('dragover', (event) => {
      this.isDraggedOver = !!event.dataTransfer?.types.includes('Files');
      if (this.isDraggedOver) event.preventDefault();
    });
  }

  protected override subscribe() {
    return this.activeSource.watchConnection?.(() => this.requestUpdate());
  }

  protected override willUpdate(changed: PropertyValues) {
    const { jid } = this.activeSource;
    const account = jid ? bare(jid) : this.#account;
    const isOtherAccount = !!this.#account && account !== this.#account;
    // A photo or a notice for one account or room must not carry over to another.
    if (changed.has('jid') || isOtherAccount) this.#reset();
    this.#account = account;
    const restingState = this.error ? 'error' : this.editor ? 'editing' : 'idle';
    this.#status.set(this.notice === 'picker.saving' ? 'publishing' : restingState, this.error);
  }

  protected override updated(changed: PropertyValues) {
    for (const canvas of this.renderRoot.querySelectorAll('canvas'))
      this.editor?.crop.draw(canvas.getContext('2d')!);
    super.updated(changed);
  }

  protected override render() {
    const t = this.#t;
    const { editor, notice, activeSource: source } = this;
    const isBusy = this.state === 'publishing';
    const picture = editor
      ? html`<canvas
          part="preview"
          role="img"
          aria-label=${t('picker.preview')}
          width="192"
          height="192"
        ></canvas>`
      : html`<xmpp-avatar
          part="avatar"
          .jid=${this.jid || this.#account}
          .name=${this.name}
          .source=${source}
          ${ref(this.#observeAvatar)}
          @xmpp-error=${(event: Event) => event.stopPropagation()}
        ></xmpp-avatar>`;
    const progress =
      notice && isBusy ? html`<progress aria-label=${t(notice)}></progress>` : nothing;
    return html`<div class="stack" tabindex="-1">
      <div part="zone" class="zone ${this.isDraggedOver ? 'over' : ''}">
        ${picture}
        <div class="field">
          <label part="choose" class="button">
            ${t('picker.choose')}
            <input class="unseen" type="file" accept="image/*" @change=${this.#handleChoice} />
          </label>
          <p class="hint">${t('picker.hint')}</p>
        </div>
      </div>
      ${editor?.render() ?? nothing} ${problemNotice(this.error && this.#errorText(this.error))}
      ${statusNotice(notice && html`${t(notice)}${progress}`)} ${this.#renderButtons(isBusy)}
    </div>`;
  }

  #renderButtons(isBusy: boolean) {
    const t = this.#t;
    const { editor } = this;
    // prettier-ignore
    const cancel = html`<button part="cancel" type="button" ?disabled=${isBusy}
      @click=${() => this.#resetEditor(undefined)}>${t('cancel')}</button>`;
    // prettier-ignore
    return html`<div class="actions">
      <button part="remove" type="button" ?hidden=${this.hasNoPicture} aria-disabled=${isBusy}
        @click=${() => this.#publish(null)}>${t('picker.remove')}</button>
      ${editor ? cancel : nothing}
      <button part="submit" type="button" class="primary" aria-disabled=${isBusy || !editor}
        @click=${() => editor && this.#publish(editor.crop)}>${t('picker.save')}</button>
    </div>`;
  }

  /** Hides the Remove button while there is no picture, and moves the focus off it. */
  readonly #observeAvatar = (element?: Element) => {
    const avatar = element as XmppAvatar | undefined;
    avatar?.addController({
      hostUpdated: () => {
        this.hasNoPicture = avatar.state === 'empty';
        if (this.hasNoPicture && this.renderRoot.querySelector('[part=remove]:focus'))
          this.renderRoot.querySelector('input')!.focus();
      },
    });
  };

  #errorText(error: XmppError): string {
    const t = this.#t;
    if (!this.#isFileError && error.condition !== 'canvas')
      return withServerText(`${t('picker.not-saved')} ${t(errorKey(error))}`, error);
    const key = `picker.${error.condition ?? error.code}`;
    return t(key in strings ? (key as Key) : 'picker.undecodable');
  }

  #handleChoice({ target }: Event) {
    const input = target as HTMLInputElement;
    const file = input.files?.[0];
    // Clearing the input makes it fire `change` when the same file is chosen again.
    input.value = '';
    if (file) void this.#open(file);
  }

  #handleTransfer(event: Event, transfer: DataTransfer | null) {
    this.isDraggedOver = false;
    const file = transfer?.files[0];
    if (!file) return;
    event.preventDefault();
    void this.#open(file);
  }

  async #open(file: File) {
    // A pending change of `jid` is applied first, or it would cancel the decoding of this file.
    this.performUpdate();
    if (this.state === 'publishing') return;
    this.#decodeLifetime.restart();
    const { signal } = this.#decodeLifetime;
    try {
      const crop = new Crop(await decodePhoto(file));
      if (signal.aborted) crop.close();
      else this.#resetEditor(crop);
    } catch (error) {
      if (!signal.aborted) this.#fail(error, { isFileError: true });
    }
  }

  #reset() {
    this.#ownerLifetime.restart();
    if (this.editor ?? this.notice ?? this.error) this.#resetEditor(undefined);
  }

  #resetEditor(crop: Crop | undefined) {
    this.editor?.crop.close();
    this.editor = crop && { crop, render: cropEditor(crop, this.#t, () => this.requestUpdate()) };
    this.#decodeLifetime.restart();
    this.error = this.notice = undefined;
  }

  async #publish(crop: Crop | null) {
    if (this.notice === 'picker.saving') return;
    const source = this.activeSource;
    const options = {
      jid: this.jid || undefined,
      size: this.size ?? undefined,
      maxBytes: this.maxBytes ?? undefined,
    };
    const { signal } = this.#ownerLifetime;
    this.error = undefined;
    this.notice = 'picker.saving';
    try {
      if (!source.publishAvatar)
        throw new XmppError('forbidden', 'The data source cannot publish.');
      const photo = crop && (await crop.toBlob());
      if (signal.aborted) return;
      const hash = await source.publishAvatar(photo, options);
      if (!signal.aborted) {
        this.#resetEditor(undefined);
        this.notice = crop ? 'picker.saved' : 'picker.removed';
      }
      emit(this, 'xmpp-publish', { hash });
    } catch (error) {
      if (!signal.aborted) this.#fail(error, { isFileError: false });
      else emit(this, 'xmpp-error', { error: toXmppError(error, 'invalid'), element: this });
    }
  }

  #fail(error: unknown, { isFileError }: { isFileError: boolean }) {
    this.#isFileError = isFileError;
    this.error = toXmppError(error, 'invalid');
    this.notice = undefined;
  }
}
