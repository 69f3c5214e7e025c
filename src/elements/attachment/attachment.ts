import { nothing } from 'lit';
import { property, state } from 'lit/decorators.js';
import { MAX_RELAYED_BYTES } from '../../bytes/limits.js';
import { XmppError } from '../../error.js';
import { isError, readError } from '../../protocol/core/stanza.js';
import { kindOfFile } from '../../protocol/file/naming.js';
import { fileAt, type SharedFile } from '../../protocol/file/shared-file.js';
import { readSource } from '../../protocol/file/sources.js';
import { combineUndos } from '../../utils/watchers.js';
import { attr } from '../../xml/element.js';
import { hasChanged } from '../core/change-controller.js';
import { emit } from '../core/events.js';
import { FocusController } from '../core/focus-controller.js';
import { iconStyles } from '../core/icons.js';
import type { MediaState } from '../core/media/loading-controller.js';
import type { MediaView } from '../core/media/media-view.js';
import { OffscreenCache } from '../core/media/offscreen-cache.js';
import { NO_MEDIA, type Plan } from '../core/media/plan.js';
import { ViewportController } from '../core/media/viewport-controller.js';
import { progressStyles } from '../core/progress.js';
import { SourceElement } from '../core/source-element.js';
import { StatusController } from '../core/status-controller.js';
import { controlStyles } from '../core/styles.js';
import { overlayStyles, styles } from './attachment.styles.js';
import { fetchFile } from './fetch-file.js';
import { FileController } from './file-controller.js';
import { MessageFiles } from './message-files.js';
import type { FileContext } from './plan.js';
import { renderFile } from './view.js';
import { openInViewer, type Viewable, viewersOf } from './viewers.js';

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
 * @csspart frame - The box of a picture or a video.
 * @csspart card - The box of any other file, and of one that cannot be shown.
 * @csspart icon - The icon on a card.
 * @csspart caption - The name, the size and the link, on a picture or a video.
 * @csspart image - A picture.
 * @csspart audio - A sound.
 * @csspart video - A video.
 * @csspart thumbnail - The preview that the stanza carries.
 * @csspart consent - The button that loads the file, where the policy asks.
 * @csspart play - The button that fetches and plays a large file that cannot stream.
 * @csspart pause - The button that stops and starts an animation.
 * @csspart view - The button that opens the viewer, while the page has an `<xmpp-viewer>`.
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
 * @fires {CustomEvent} xmpp-view - Cancelable. The viewer is about to open. `detail.attachment` is the tag.
 * @cssstate idle - Nothing has been asked for yet.
 * @cssstate loading - The media is on its way.
 * @cssstate loaded - The media shows.
 * @cssstate empty - There is none.
 * @cssstate blocked - The policy denies it, or asks first.
 * @cssstate error - It failed.
 */
export class XmppAttachment extends SourceElement {
  static override styles = [controlStyles, iconStyles, progressStyles, overlayStyles, styles];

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

  readonly #viewport: ViewportController = new ViewportController(this);
  readonly #file: FileController = new FileController(this.#viewport, {
    status: new StatusController<MediaState>(this, this.internals),
    source: () => this.activeSource,
    subject: () => this.#subject,
    inputs: () => [this.#pairVersion],
    allowedHosts: () => (this.#allowedHosts = new Set()),
    plan: () => this.#plan(),
    offscreen,
  });
  #plannedSubject?: unknown[];
  /** Goes up when another message has said something of the file. */
  #pairVersion = 0;
  #allowedHosts = new Set<string>();
  #viewable?: Viewable;
  /** The viewer's media, for the moment in which the tag copies it. */
  #offered?: MediaView;

  constructor() {
    super();
    new FocusController(this);
  }

  override disconnectedCallback() {
    super.disconnectedCallback();
    // A tag that is only being moved goes on saving.
    queueMicrotask(() => this.isConnected || this.#file.clear());
  }

  /** Asks the policy and the source again, as after a failure or when a stranger becomes a contact. */
  reload() {
    this.#file.loader.reload();
  }

  /**
   * Resolves to the file's checked, decrypted bytes, which outlive the tag. It fetches them if the
   * policy or the user allows, and else rejects with an `XmppError`.
   */
  async blob(): Promise<Blob> {
    if (this.isConnected) this.performUpdate();
    const { context, loader } = this.#file;
    if (!context) throw this.error ?? new XmppError('not-found', 'The tag has no file.');
    const file = await fetchFile(
      { ...context, onProgress: undefined },
      {
        signal: new AbortController().signal,
        shown: loader.media?.blob,
        hasConsent: (request) => loader.hasConsent(request),
      },
    );
    if (!(file instanceof URL)) return file;
    throw new XmppError('not-found', 'The source gave a URL, and not the bytes.', {
      condition: 'cors',
    });
  }

  /**
   * What a viewer needs, if the file is a picture or a video.
   * @internal
   */
  get viewable(): Viewable | undefined {
    if (this.isConnected) this.performUpdate();
    const { context } = this.#file;
    if (!context || !this.#isViewable) return undefined;
    if (this.#viewable?.context !== context) this.#viewable = this.#createViewable(context);
    return this.#viewable;
  }

  protected override render() {
    const { view } = this.#file;
    const canOpen = this.#isViewable && viewersOf(this).length > 0;
    return view ? renderFile(view, canOpen ? this.#open : undefined) : nothing;
  }

  get #isViewable() {
    const { context, loader } = this.#file;
    if (!context || context.file.isSticker || loader.isDenied) return false;
    const kind = loader.media?.kind ?? (context.file.sources.length && kindOfFile(context.file));
    return kind === 'image' || kind === 'video';
  }

  readonly #open = () => {
    if (emit(this, 'xmpp-view', { attachment: this }, { cancelable: true })) openInViewer(this);
  };

  #createViewable(context: FileContext): Viewable {
    const { loader } = this.#file;
    const isCurrent = () => this.#file.context === context;
    return {
      context,
      allowedHosts: this.#allowedHosts,
      shown: () => (isCurrent() ? loader.media : undefined),
      offer: (media) => {
        if (!isCurrent() || loader.media || this.#viewport.position !== 'near') return;
        this.#offered = media;
        loader.retry();
        this.#offered = undefined;
      },
      focus: () => {
        if (isCurrent()) this.renderRoot.querySelector<HTMLElement>('[part=view]')?.focus();
      },
    };
  }

  get #subject() {
    return [this.src, this.from, this.index, this.tree, this.found, this.activeSource];
  }

  #plan(): Plan {
    if (hasChanged(this.#plannedSubject, this.#subject)) this.#file.clear();
    this.#plannedSubject = this.#subject;
    this.#file.context = undefined;
    const message = this.readMessage();
    if (message && isError(message)) throw readError(message);
    const source = this.activeSource;
    const authorAt = (jid: string | undefined) => this.authorAt(jid);
    const given = this.found ?? this.#fileAtSrc();
    const inMessage = given ? undefined : new MessageFiles(message, source, { authorAt });
    const file = given ?? inMessage?.files[this.index || 0];
    const from = this.from || attr(message, 'from');
    const onPaired = () => {
      this.#pairVersion++;
      this.requestUpdate();
    };

    const sender = { from, author: authorAt(from) };
    const plan: Plan = file
      ? this.#file.plan({ file, message, source, sender, shownElsewhere: () => this.#offered })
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
}
