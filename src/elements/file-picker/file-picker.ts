import { html, nothing } from 'lit';
import { property, state } from 'lit/decorators.js';
import { repeat } from 'lit/directives/repeat.js';
import { XmppError } from '../../error.js';
import { safeName } from '../../protocol/file/naming.js';
import type { Undo } from '../../utils/watchers.js';
import { emit } from '../core/events.js';
import { FocusController } from '../core/focus-controller.js';
import { elementFor } from '../core/for-attribute.js';
import { formatSize } from '../core/format-size.js';
import { icon, iconStyles } from '../core/icons.js';
import { languageOf, translator } from '../core/localize.js';
import { progressStyles, renderProgress } from '../core/progress.js';
import { SourceElement } from '../core/source-element.js';
import { StatusController } from '../core/status-controller.js';
import { withServerText } from '../core/strings.js';
import { controlStyles } from '../core/styles.js';
import { styles } from './file-picker.styles.js';
import { Item } from './item.js';
import { strings } from './strings.js';
import { watchTransfers } from './transfers.js';

/**
 * The attach button of a composer, with the tray of what was picked, pasted or dropped. Nothing leaves the device
 * before `upload()`. Photos are cleaned and scaled to 1920 pixels, unless the user chooses the original.
 *
 * @tag xmpp-file-picker
 * @fires {CustomEvent} xmpp-upload - A file is uploaded, and leaves the tray. `detail` is `{ url, elements, file }`, for the host to send.
 * @fires {CustomEvent} xmpp-error - A file was refused or has failed. It stays in the tray, with the reason.
 * @fires {Event} change - `files` has changed.
 * @csspart choose - The button that opens the file dialog.
 * @csspart tray - The list of files.
 * @csspart item - Each file.
 * @csspart thumbnail - Its picture, or an icon.
 * @csspart name - Its name.
 * @csspart size - Its size.
 * @csspart original - The checkbox that sends a photo as it is.
 * @csspart progress - The bar that shows while it is uploaded.
 * @csspart remove - The button that takes it out of the tray, and cancels its upload.
 * @csspart retry - The button that uploads it again.
 * @csspart error - Why it was not uploaded.
 * @cssstate idle - The tray is empty.
 * @cssstate ready - Files wait in it.
 * @cssstate uploading - A file is on its way.
 * @cssstate error - None is on its way, and one has failed.
 * @cssstate dragover - Beside one of the above: the user drags files over the tag, or over the element that `for` names.
 */
export class XmppFilePicker extends SourceElement {
  static override styles = [controlStyles, iconStyles, progressStyles, styles];

  /** The id of the element whose pasted and dropped files it takes. */
  @property() for?: string;

  /** The types and extensions that it takes, as on an `<input>`. */
  @property() accept?: string;

  /** Encrypts each file (XEP-0454). The host then sends `url` inside its own encryption. */
  @property({ type: Boolean }) encrypt = false;

  /** Also a custom state, for `:state()`. */
  @state() state: 'idle' | 'ready' | 'uploading' | 'error' = 'idle';

  readonly #t = translator(this, strings);
  readonly #status = new StatusController<XmppFilePicker['state']>(this, this.internals);
  readonly #reported = new WeakSet<XmppError>();
  #items: Item[] = [];
  /** The file that was added or has failed last, which the tray is to scroll to. */
  #latest?: Item;
  #unwatch?: Undo;

  constructor() {
    super();
    new FocusController(this);
  }

  /** What is in the tray. */
  get files(): File[] {
    return this.#items.map(({ file }) => file);
  }

  override connectedCallback() {
    super.connectedCallback();
    const { states } = this.internals;
    this.#unwatch = watchTransfers(this.getRootNode(), {
      isOnTarget: (event) =>
        event.composedPath().some((node) => node === this || node === elementFor(this)),
      onFiles: (files) => this.add(files),
      onDrag: (isOver) => (isOver ? states.add('dragover') : states.delete('dragover')),
    });
  }

  override disconnectedCallback() {
    super.disconnectedCallback();
    this.#unwatch?.();
    // Off the page, the user could not cancel an upload. A tag that is only being moved goes on.
    // The last stops first, since a file that is uploaded would be handed over once none is before it.
    queueMicrotask(
      () => this.isConnected || this.#items.toReversed().forEach((item) => item.stop()),
    );
  }

  /** Puts more files in the tray. */
  add(files: Iterable<File>) {
    const added = Array.from(files, (file) => {
      if (!(file?.size >= 0)) throw new XmppError('invalid', 'add() takes a list of files.');
      return file.name === undefined ? new File([file], '', { type: file.type }) : file;
    }).map((file) => new Item(file, this.accept ?? undefined, () => this.#handleChange()));
    this.#latest = added.at(-1);
    if (added.length) this.#setItems([...this.#items, ...added]);
  }

  /** Starts all that waits. Resolves when each file has been uploaded, has failed or was removed. */
  async upload(): Promise<void> {
    for (const item of this.#items) if (item.state === 'waiting') this.#start(item);
    while (this.#items.some(isUploading)) await this.#items.find(isUploading)!.ended;
  }

  /** It does not call the base class, which would fire a second event for a file's error. */
  protected override updated() {
    const rows = this.renderRoot.querySelectorAll('li');
    const row = this.#latest && rows[this.#items.indexOf(this.#latest)];
    this.#latest = undefined;
    // `scrollIntoView` would move the host's page too.
    if (row) row.parentElement!.scrollTop = row.offsetTop;
  }

  protected override render() {
    const t = this.#t;
    const items = repeat(
      this.#items,
      (item) => item,
      (item) => this.#renderItem(item),
    );
    return html`<ul part="tray" aria-label=${t('upload.tray')} ?hidden=${!this.#items.length}>
        ${items}
      </ul>
      <button
        part="choose"
        type="button"
        class="round"
        aria-label=${t('upload.choose')}
        title=${t('upload.choose')}
        @click=${() => this.renderRoot.querySelector<HTMLElement>('[type=file]')!.click()}
      >
        ${icon('attach')}
      </button>
      <input
        type="file"
        multiple
        hidden
        accept=${this.accept ?? nothing}
        @change=${this.#handleChoice}
      />`;
  }

  #renderItem(item: Item) {
    const t = this.#t;
    const { file, error, isBusy } = item;
    const name = safeName(file.name) || t('upload.unnamed');
    const original = html`<label class="hint" title=${t('upload.original-hint')}>
      <input
        part="original"
        type="checkbox"
        aria-description=${t('upload.original-hint')}
        .checked=${item.isOriginal}
        ?disabled=${isBusy}
        @change=${() => item.setOriginal(!item.isOriginal)}
      />${t('upload.original')}
    </label>`;
    const retry = html`<button part="retry" type="button" @click=${() => this.#start(item)}>
      ${t('retry')}
    </button>`;
    const warning = html`<p class="hint">${t('upload.original-hint')}</p>`;
    return html`<li part="item">
      <span part="thumbnail" aria-hidden="true">${item.thumbnail ?? icon(item.kind)}</span>
      <div class="about">
        <bdi part="name" title=${name}>${name}</bdi>
        <div class="details">
          <bdi part="size" class="hint">${formatSize(file.size, languageOf(this))}</bdi>
          ${item.hasOriginal ? original : nothing}
        </div>
      </div>
      <button
        part="remove"
        type="button"
        class="round"
        aria-label=${t('upload.remove', { name })}
        @click=${() => this.#remove(item)}
      >
        ${icon('close')}
      </button>
      ${item.isOriginal && !error ? warning : nothing}
      ${error ? html`<p part="error" class="problem" role="alert">${this.#errorText(error)}</p>` : nothing}
      ${item.canRetry ? retry : nothing} ${isBusy ? renderProgress(item.progress, name) : nothing}
    </li>`;
  }

  #errorText(error: XmppError): string {
    const t = this.#t;
    const { code, condition, limit } = error;
    if (limit) return t('upload.over-limit', { limit: formatSize(limit, languageOf(this)) });
    if (condition === 'accept' || condition === 'no-crypto') return t(`upload.${condition}`);
    if (condition === 'no-https' || condition === 'mixed-content') return t('upload.no-https');
    return withServerText(t(code === 'undecodable' ? 'upload.invalid' : `upload.${code}`), error);
  }

  #handleChoice({ target }: Event) {
    const input = target as HTMLInputElement;
    this.add(input.files!);
    // Clearing the input makes it fire `change` when the same file is chosen again.
    input.value = '';
  }

  #start(item: Item) {
    item.upload(this.activeSource, this.encrypt);
  }

  #remove(item: Item) {
    item.dispose();
    this.#setItems(this.#items.filter((each) => each !== item));
  }

  #setItems(items: Item[]) {
    this.#items = items;
    this.#handleChange();
    this.dispatchEvent(new Event('change', { bubbles: true }));
  }

  #handleChange() {
    const items = this.#items;
    const errors = items.flatMap(({ error }) => error ?? []);
    const resting = errors.length ? 'error' : items.length ? 'ready' : 'idle';
    this.#status.set(items.some(isUploading) ? 'uploading' : resting, errors[0]);
    this.requestUpdate();
    for (const item of items) {
      const { error } = item;
      if (!error || this.#reported.has(error)) continue;
      this.#latest = item;
      this.#reported.add(error);
      emit(this, 'xmpp-error', { error, element: this });
    }
    this.#handOverNext();
  }

  /** An uploaded file waits for those before it that are on their way, and for no others. */
  #handOverNext() {
    const item = this.#items.find(({ isBusy }) => isBusy);
    if (item?.state !== 'uploaded') return;
    this.#items = this.#items.filter((each) => each !== item);
    emit(this, 'xmpp-upload', { ...item.result!, file: item.file });
    this.#remove(item);
  }
}

const isUploading = ({ state }: Item) => state === 'uploading';
