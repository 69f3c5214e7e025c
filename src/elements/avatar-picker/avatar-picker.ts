import { html, nothing, type PropertyValues } from 'lit';
import { property, state } from 'lit/decorators.js';
import { live } from 'lit/directives/live.js';
import { ref } from 'lit/directives/ref.js';
import { toXmppError, XmppError } from '../../error.js';
import { decodePhoto } from '../../image/decode-photo.js';
import { bare } from '../../protocol/core/jid.js';
import { Lifetime } from '../../utils/lifetime.js';
import type { XmppAvatar } from '../avatar/avatar.js';
import { errorKey } from '../core/error-words.js';
import { emit } from '../core/events.js';
import { translator } from '../core/localize.js';
import { problemNotice, statusNotice } from '../core/notices.js';
import { SourceElement } from '../core/source-element.js';
import { StatusController } from '../core/status-controller.js';
import { withServerText } from '../core/strings.js';
import { controlStyles, formStyles } from '../core/styles.js';
import { styles } from './avatar-picker.styles.js';
import { Crop, MAX_ZOOM } from './crop.js';
import { cropGestures } from './crop-gestures.js';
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
 * @csspart preview - The avatar to be.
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

  /** What the published picture stays under, counted after base64. 8,000 by default. */
  @property({ type: Number, attribute: 'max-bytes' }) maxBytes?: number;

  /** Also a custom state, for `:state()`. */
  @state() state: 'idle' | 'editing' | 'publishing' | 'error' = 'idle';

  @state() private editor?: { crop: Crop; gestures: ReturnType<typeof cropGestures> };
  @state() private notice?: 'picker.saving' | 'picker.saved' | 'picker.removed';
  @state() private isDraggedOver = false;
  @state() private hasNoPicture = false;

  readonly #t = translator(this, strings);
  readonly #status = new StatusController<XmppAvatarPicker['state']>(this, this.internals);
  #isFileAtFault = false;
  /** Ends when the picker turns to another account or room. */
  readonly #target = new Lifetime();
  /** Ends with the target, and with each edit, so that a slow file cannot replace a later one. */
  readonly #opening = new Lifetime(this.#target);
  /** Who was last signed in, so that the avatar outlasts a lost connection. */
  #account?: string;
  #unwatchConnection?: () => void;

  constructor() {
    super();
    this.addEventListener('paste', (event) => this.#take(event, event.clipboardData));
    this.addEventListener('drop', (event) => this.#take(event, event.dataTransfer));
    this.addEventListener('dragleave', () => (this.isDraggedOver = false));
    this.addEventListener('dragover', (event) => {
      this.isDraggedOver = !!event.dataTransfer?.types.includes('Files');
      if (this.isDraggedOver) event.preventDefault();
    });
  }

  override disconnectedCallback() {
    super.disconnectedCallback();
    this.requestUpdate();
  }

  protected override willUpdate(changed: PropertyValues) {
    const { jid } = this.activeSource;
    const account = jid ? bare(jid) : this.#account;
    const isOtherAccount = !!this.#account && account !== this.#account;
    // What was chosen or said for one account or room is not meant for another.
    if (changed.has('jid') || isOtherAccount) this.#reset();
    this.#account = account;
    const rest = this.error ? 'error' : this.editor ? 'editing' : 'idle';
    this.#status.set(this.notice === 'picker.saving' ? 'publishing' : rest, this.error);
    this.#unwatchConnection?.();
    this.#unwatchConnection = this.isConnected
      ? this.activeSource.watchConnection?.(() => this.requestUpdate())
      : undefined;
  }

  protected override updated(changed: PropertyValues) {
    for (const canvas of this.renderRoot.querySelectorAll('canvas')) this.editor?.crop.draw(canvas);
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
          ${ref(this.#followAvatar)}
          @xmpp-error=${(event: Event) => event.stopPropagation()}
        ></xmpp-avatar>`;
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
      ${editor ? this.#renderEditor(editor) : nothing}
      ${problemNotice(this.error && this.#describe(this.error))}
      ${statusNotice(notice && html`${t(notice)}${isBusy ? html`<progress aria-label=${t(notice)}></progress>` : nothing}`)}
      <div class="actions">
        <button
          part="remove"
          type="button"
          ?hidden=${this.hasNoPicture}
          aria-disabled=${isBusy}
          @click=${() => this.#publish(null)}
        >
          ${t('picker.remove')}
        </button>
        ${editor ? html`<button part="cancel" type="button" ?disabled=${isBusy} @click=${() => this.#edit(undefined)}>${t('cancel')}</button>` : nothing}
        <button
          part="submit"
          type="button"
          class="primary"
          aria-disabled=${isBusy || !editor}
          @click=${() => editor && this.#publish(editor.crop)}
        >
          ${t('picker.save')}
        </button>
      </div>
    </div>`;
  }

  #renderEditor({ crop, gestures }: NonNullable<typeof this.editor>) {
    const t = this.#t;
    const zoom = ({ target }: Event) => {
      crop.zoom = (target as HTMLInputElement).valueAsNumber;
      this.requestUpdate();
    };
    return html`<div class="field">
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

  readonly #followAvatar = (element?: Element) => {
    const avatar = element as XmppAvatar | undefined;
    avatar?.addController({
      hostUpdated: () => {
        this.hasNoPicture = avatar.state === 'empty';
        if (this.hasNoPicture && this.renderRoot.querySelector('[part=remove]:focus'))
          this.renderRoot.querySelector('input')!.focus();
      },
    });
  };

  #describe(error: XmppError): string {
    const t = this.#t;
    if (!this.#isFileAtFault)
      return withServerText(`${t('picker.not-saved')} ${t(errorKey(error))}`, error);
    const key = `picker.${error.condition ?? error.code}`;
    return t(key in strings ? (key as Key) : 'picker.undecodable');
  }

  #handleChoice({ target }: Event) {
    const input = target as HTMLInputElement;
    const file = input.files?.[0];
    // So that choosing the same file again is a change.
    input.value = '';
    if (file) void this.#open(file);
  }

  #take(event: Event, transfer: DataTransfer | null) {
    this.isDraggedOver = false;
    const file = transfer?.files[0];
    if (!file) return;
    event.preventDefault();
    void this.#open(file);
  }

  async #open(file: File) {
    // A `jid` that was set just before must not count as a change while the file is read.
    this.performUpdate();
    if (this.state === 'publishing') return;
    this.#opening.restart();
    const { signal } = this.#opening;
    try {
      const crop = new Crop(await decodePhoto(file));
      if (signal.aborted) crop.close();
      else this.#edit(crop);
    } catch (error) {
      if (!signal.aborted) this.#fail(error, { isFileAtFault: true });
    }
  }

  #reset() {
    this.#target.restart();
    if (this.editor ?? this.notice ?? this.error) this.#edit(undefined);
  }

  #edit(crop: Crop | undefined) {
    this.editor?.crop.close();
    this.editor = crop && { crop, gestures: cropGestures(crop, () => this.requestUpdate()) };
    this.#opening.restart();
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
    const { signal } = this.#target;
    this.error = undefined;
    this.notice = 'picker.saving';
    try {
      if (!source.publishAvatar)
        throw new XmppError('forbidden', 'The data source cannot publish.');
      const photo = crop && (await crop.toBlob());
      if (signal.aborted) return;
      const hash = await source.publishAvatar(photo, options);
      if (!signal.aborted) {
        this.#edit(undefined);
        this.notice = crop ? 'picker.saved' : 'picker.removed';
      }
      emit(this, 'xmpp-publish', { hash });
    } catch (error) {
      if (!signal.aborted) this.#fail(error, { isFileAtFault: false });
      else emit(this, 'xmpp-error', { error: toXmppError(error, 'invalid') });
    }
  }

  #fail(error: unknown, { isFileAtFault }: { isFileAtFault: boolean }) {
    this.#isFileAtFault = isFileAtFault;
    this.error = toXmppError(error, 'invalid');
    this.notice = undefined;
  }
}
