import { nothing, type PropertyValues } from 'lit';
import { property, state } from 'lit/decorators.js';
import type { Bytes } from '../../bytes/base64.js';
import { MAX_RELAYED_BYTES, mayBeInline } from '../../bytes/limits.js';
import { sniff, SVG } from '../../bytes/sniff.js';
import { toXmppError, XmppError } from '../../error.js';
import { isError, readError } from '../../protocol/core/stanza.js';
import { fileAt, type SharedFile } from '../../protocol/file/shared-file.js';
import { readSource } from '../../protocol/file/sources.js';
import type { Progress } from '../../source/core/data-source.js';
import { combineUndos } from '../../utils/watchers.js';
import { attr } from '../../xml/element.js';
import { hasChanged } from '../core/change-controller.js';
import { FocusController } from '../core/focus-controller.js';
import { languageOf, translator } from '../core/localize.js';
import { LoadingController, type MediaState } from '../core/media/loading-controller.js';
import type { MediaView } from '../core/media/media-view.js';
import { OffscreenCache } from '../core/media/offscreen-cache.js';
import { budgetsOf } from '../core/media/pixel-budget.js';
import { NO_MEDIA, type Plan } from '../core/media/plan.js';
import { Player } from '../core/media/player.js';
import { ViewportController } from '../core/media/viewport-controller.js';
import { SourceElement } from '../core/source-element.js';
import { StatusController } from '../core/status-controller.js';
import { controlStyles } from '../core/styles.js';
import { styles } from './attachment.styles.js';
import { fetchFile } from './fetch-file.js';
import { MessageFiles } from './message-files.js';
import { type FileContext, planFile, planPreview } from './plan.js';
import { directUrlOf, save } from './save.js';
import { strings } from './strings.js';
import { renderFile, type Shape, shapeOfMedia, titleOf } from './view.js';

const MAX_OFFSCREEN_BYTES = 64 * 1024 * 1024;

const offscreen = {
  cache: new OffscreenCache(MAX_OFFSCREEN_BYTES),
  sizeOf(media?: MediaView) {
    const { width = 0, height = 0 } = media?.size ?? {};
    return Math.max(media?.info?.size ?? 0, width * height, MAX_RELAYED_BYTES);
  },
};

/**
 * One shared file (XEP-0066, XEP-0385, XEP-0447, XEP-0454): a picture, a sound, a video, or a card
 * with its name, its size and a download link.
 *
 * @tag xmpp-attachment
 * @csspart image - A picture.
 * @csspart audio - A sound.
 * @csspart video - A video.
 * @csspart thumbnail - The preview that the stanza carries.
 * @csspart consent - The button that loads the file, where the policy asks.
 * @csspart play - The button that fetches and plays a large file that cannot stream.
 * @csspart progress - The bar that shows while bytes are read.
 * @csspart name - The file's name.
 * @csspart size - Its size.
 * @csspart download - The link that saves it.
 * @csspart error - Why it cannot be shown.
 * @csspart retry - The button that tries again after a failure.
 * @cssprop [--xmpp-attachment-width=20rem] - The width of a card, and the most that a picture gets.
 * @cssprop [--xmpp-media-max-height=32rem] - How tall a picture or a video can be.
 * @fires {CustomEvent} xmpp-load - The media has loaded.
 * @fires {CustomEvent} xmpp-error - It cannot be shown. `detail.error` is an `XmppError`.
 * @cssstate idle - Nothing has been asked for yet.
 * @cssstate loading - The media is on its way.
 * @cssstate loaded - The media shows.
 * @cssstate empty - There is none.
 * @cssstate blocked - The policy denies it, or asks first.
 * @cssstate error - It failed.
 */
export class XmppAttachment extends SourceElement {
  static override styles = [controlStyles, styles];

  /** Which of the stanza's files, counted from 0. */
  @property({ type: Number }) index = 0;

  /** In place of a stanza, the file's `https:` or `aesgcm:` URL. */
  @property() src?: string;

  /** Who sent it, for the policy. By default, the stanza's sender. */
  @property() from?: string;

  /**
   * What `<xmpp-message-body>` has read already, perhaps from a text that is not in the stanza.
   * @internal
   */
  @property({ attribute: false }) found?: SharedFile;

  /** A lazy tag asks its source only once it is near the viewport. */
  @property() loading: 'lazy' | 'eager' = 'lazy';

  /** Also a custom state, for `:state()`. */
  @state() state: MediaState = 'idle';

  readonly #t = translator(this, strings);
  readonly #viewport: ViewportController = new ViewportController(this);
  readonly #loader: LoadingController = new LoadingController(this.#viewport, {
    status: new StatusController<MediaState>(this, this.internals),
    source: () => this.activeSource,
    subject: () => this.#subject,
    inputs: () => [this.#pairVersion],
    plan: () => ({
      ...this.#plan(),
      playable: true,
      budgetFor: (content) => this.#budgetFor(content),
    }),
    offscreen,
  });
  readonly #preview: LoadingController = new LoadingController(this.#viewport, {
    source: () => this.activeSource,
    subject: () => [this.#context],
    plan: () => ({ ...planPreview(this.#context!), budgetFor: () => budgetsOf(this.tree).inline }),
    isEnabled: () => !!this.#context && this.#viewport.position !== 'far',
  });
  #plannedSubject?: unknown[];
  #context?: FileContext;
  /** Goes up when another message has said something of the file. */
  #pairVersion = 0;
  #progress?: Progress;
  #lastShape?: Shape;
  #saving?: AbortController;
  #saveError?: XmppError;

  constructor() {
    super();
    new FocusController(this);
  }

  override disconnectedCallback() {
    super.disconnectedCallback();
    // A tag that is only being moved goes on saving.
    queueMicrotask(() => this.isConnected || this.#clearFile());
  }

  /** Asks the policy and the source again, as after a failure or when a stranger becomes a contact. */
  reload() {
    this.#loader.reload();
  }

  /**
   * Resolves to the file's checked, decrypted bytes, which outlive the tag. It fetches them if the
   * policy or the user allows, and else rejects with an `XmppError`.
   */
  async blob(): Promise<Blob> {
    if (this.isConnected) this.performUpdate();
    if (!this.#context) throw this.error ?? new XmppError('not-found', 'The tag has no file.');
    const file = await fetchFile(
      { ...this.#context, onProgress() {} },
      {
        signal: new AbortController().signal,
        shown: this.#loader.media?.blob,
        hasConsent: (request) => this.#loader.hasConsent(request),
      },
    );
    if (!(file instanceof URL)) return file;
    throw new XmppError('not-found', 'The source gave a URL, and not the bytes.', {
      condition: 'cors',
    });
  }

  protected override updated(changed: PropertyValues) {
    const { media } = this.#loader;
    if (media) this.#lastShape = shapeOfMedia(media);
    super.updated(changed);
  }

  protected override render() {
    const context = this.#context;
    if (!context) return nothing;
    const { media } = this.#loader;
    const player = media instanceof Player ? media : undefined;
    const isBusy = this.state === 'loading' || !!this.#saving || !!player?.isFetching;
    if (!isBusy) this.#progress = undefined;
    return renderFile({
      file: context.file,
      state: this.state,
      error: this.error,
      loader: this.#loader,
      preview: this.#preview.media,
      lastShape: this.#lastShape,
      player,
      progress: isBusy ? (this.#progress ?? { loaded: 0, total: 0 }) : undefined,
      directUrl: directUrlOf(context),
      save: () => void this.#save(),
      language: languageOf(this),
      t: this.#t,
    });
  }

  get #subject() {
    return [this.src, this.from, this.index, this.tree, this.found, this.activeSource];
  }

  #plan(): Plan {
    if (hasChanged(this.#plannedSubject, this.#subject)) this.#clearFile();
    this.#plannedSubject = this.#subject;
    this.#context = undefined;
    const message = this.readMessage();
    if (message && isError(message)) throw readError(message);
    const source = this.activeSource;
    const authorAt = (jid: string | undefined) => this.authorAt(jid);
    const given = this.found ?? this.#fileAtSrc();
    const inMessage = given ? undefined : new MessageFiles(message, source, { authorAt });
    const file = given ?? inMessage?.files[this.index || 0];
    const from = this.from || attr(message, 'from');
    const onProgress = (progress: Progress) => {
      this.#progress = progress;
      this.requestUpdate();
    };
    const onPaired = () => {
      this.#pairVersion++;
      this.requestUpdate();
    };

    const sender = { from, author: authorAt(from) };
    this.#context = file && { file, message, source, sender, onProgress };
    const plan = this.#context
      ? planFile(this.#context)
      : { candidates: message ? [NO_MEDIA] : [] };
    return {
      ...plan,
      watch: (changed) => combineUndos([inMessage?.watch(onPaired), plan.watch?.(changed)]),
    };
  }

  #fileAtSrc(): SharedFile | undefined {
    const source = readSource(this.src);
    // The error does not quote the URL, because that may hold a key.
    if (this.src && !source) throw new XmppError('invalid', 'The src is no URL of a file.');
    return source && fileAt(source);
  }

  /** A sender could cache bytes by a stanza and then name them as a file, to get a file's limits. */
  #budgetFor(content: Bytes | URL) {
    const { inline, files } = budgetsOf(this.tree);
    if (content instanceof URL) return files;
    return mayBeInline(content) || sniff(content) === SVG ? inline : files;
  }

  async #save() {
    const context = this.#context;
    if (this.#saving || !context) return;
    const { signal } = (this.#saving = new AbortController());
    this.requestUpdate();
    try {
      const link = this.ownerDocument.createElement('a');
      link.download = titleOf(context.file, this.#t);
      await save(context, link, signal, this.#loader.media?.blob);
      // The user may have pressed the link again in place of the retry button.
      if (this.error && this.error === this.#saveError) this.#loader.recover();
    } catch (error) {
      if (signal.aborted) return;
      this.#saveError = toXmppError(error, 'not-found');
      this.#loader.fail(this.#saveError, () => void this.#save());
    }
    this.#saving = undefined;
    this.requestUpdate();
  }

  #clearFile() {
    this.#saving?.abort();
    this.#context = this.#saving = this.#progress = this.#lastShape = undefined;
  }
}
