import { nothing } from 'lit';
import { property } from 'lit/decorators.js';
import type { Bytes } from '../../bytes/base64.js';
import { sniff, SVG } from '../../bytes/sniff.js';
import { toXmppError, XmppError } from '../../error.js';
import { isError, readError } from '../../protocol/core/stanza.js';
import { kindOfFile } from '../../protocol/file/naming.js';
import { previewsOf } from '../../protocol/file/previews.js';
import { fileAt, type SharedFile } from '../../protocol/file/shared-file.js';
import { readSource } from '../../protocol/file/sources.js';
import type { Progress } from '../../source/core/web.js';
import { shelfOf } from '../../source/file/file-cache.js';
import { attr } from '../../xml/element.js';
import { languageOf, translator } from '../core/localize.js';
import { planAlternatives } from '../core/media/alternatives.js';
import type { Plan } from '../core/media/candidate.js';
import { MediaLoader } from '../core/media/media-loader.js';
import { MediaTag } from '../core/media/media-tag.js';
import { Parking } from '../core/media/parking.js';
import { budgetsOf } from '../core/media/pixel-budget.js';
import { controlStyles } from '../core/styles.js';
import { styles } from './attachment.styles.js';
import { filesOf, type MessageFiles } from './message-files.js';
import { bestSourceOf, planFile, type Showing } from './plan.js';
import { needsFetching, save } from './save.js';
import { strings } from './strings.js';
import { renderFile, type Shape, shapeOfPicture, titleOf } from './view.js';

const parking = new Parking(64 * 1024 * 1024);

/** Servers relay no larger stanza, so larger bytes cannot have come in one. */
const MAX_INLINE_BYTES = 512 * 1024;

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
 * @csspart progress - The bar that shows while bytes are read.
 * @csspart name - The file's name.
 * @csspart size - Its size.
 * @csspart download - The link that saves it.
 * @csspart error - Why it cannot be shown.
 * @cssprop [--xmpp-attachment-width=20rem] - The width of a card, and the most that a picture gets.
 * @cssprop [--xmpp-media-max-height=32rem] - How tall a picture or a video can be.
 */
export class XmppAttachment extends MediaTag {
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

  readonly #t = translator(this, strings);
  readonly #preview = new MediaLoader(() => this.requestUpdate());
  #showing?: Showing;
  /** Counts what other messages have said of the file. */
  #news = 0;
  #isAwake = false;
  #progress?: Progress;
  #lastShape?: Shape;
  #saving?: AbortController;

  /** @internal */
  override appear() {
    parking.unpark(this);
    if (this.#isAwake) return;
    this.#isAwake = true;
    if (!this.#showing) return;
    this.#showPreview(this.#showing);
    if (this.state === 'idle') this.loader.refresh();
  }

  /** @internal */
  override approach() {
    super.approach();
    this.#preview.setNear(true);
  }

  /** @internal */
  override leave() {
    super.leave();
    if (this.loading === 'eager') return;
    this.#preview.setNear(false);
    const { picture } = this.loader;
    // A sound may be playing.
    if (!this.#isAwake || (picture && picture.kind !== 'image')) return;
    const { width = 0, height = 0 } = picture?.size ?? {};
    parking.park(this, Math.max(picture?.info?.size ?? 0, width * height, MAX_INLINE_BYTES));
  }

  /** @internal */
  sleep() {
    const { picture } = this.loader;
    this.#lastShape = picture && shapeOfPicture(picture);
    this.#isAwake = false;
    this.#preview.stop();
    if (picture) this.loader.refresh();
  }

  protected override unload() {
    parking.unpark(this);
    this.#forget();
    this.#isAwake = false;
    super.unload();
  }

  protected get subject() {
    return [this.src, this.from, this.index, this.tree, this.found];
  }

  protected get inputs() {
    return [this.#news];
  }

  protected get loaderOptions() {
    return { playable: true, budgetFor: (found: Bytes | URL) => this.#budgetFor(found) };
  }

  protected plan(): Plan {
    this.#forget();
    const message = this.readMessage();
    if (message && isError(message)) throw readError(message);
    const source = this.activeSource;
    const authorAt = (jid: string | undefined) => this.authorAt(jid);
    const given = this.found ?? this.#fileAtSrc();
    const all: MessageFiles = given ? { files: [given] } : filesOf(message, source, { authorAt });
    const file = given ?? all.files[this.index || 0];
    const watchPair = () =>
      all.watch?.(() => {
        this.#news++;
        this.requestUpdate();
      });
    if (!file)
      return { candidates: message ? [{ carried: () => null }] : [], watch: () => [watchPair()] };

    const from = this.from || attr(message, 'from');
    this.#showing = {
      file,
      message,
      source,
      sender: { from, author: authorAt(from) },
      isAwake: () => this.#isAwake || this.loading === 'eager',
      onProgress: (progress) => {
        this.#progress = progress;
        this.requestUpdate();
      },
    };
    if (this.#showing.isAwake()) this.#showPreview(this.#showing);
    const plan = planFile(this.#showing);
    return { ...plan, watch: (changed) => [watchPair(), ...(plan.watch?.(changed) ?? [])] };
  }

  protected override willUpdate() {
    super.willUpdate();
    if (this.state !== 'loading' && !this.#saving) this.#progress = undefined;
  }

  protected override render() {
    if (!this.#showing) return nothing;
    const { file } = this.#showing;
    const from = bestSourceOf(file);
    return renderFile({
      file,
      state: this.state,
      error: this.error,
      loader: this.loader,
      preview: this.#preview.picture,
      lastShape: this.#lastShape,
      progress: this.#progress,
      save: from && needsFetching(this.#showing, from) ? () => void this.#save() : undefined,
      language: languageOf(this),
      t: this.#t,
    });
  }

  #fileAtSrc(): SharedFile | undefined {
    const source = readSource(this.src);
    // The message does not quote it, since it may hold a key.
    if (this.src && !source) throw new XmppError('invalid', 'The src is no URL of a file.');
    return source && fileAt(source);
  }

  #showPreview({ file, message, sender, source }: Showing) {
    const kind = kindOfFile(file);
    if (kind !== 'image' && kind !== 'video') return;
    // Where the web may be asked for a picture's thumbnail, it is asked for the picture.
    const previews = previewsOf(file, message).filter(({ url }) => !url || kind === 'video');
    const budget = budgetsOf(this.tree).items;
    if (this.loading === 'eager') this.#preview.setNear(true);
    this.#preview.start(planAlternatives(previews, sender, source), {
      policy: source.policy?.bind(source),
      budgetFor: () => budget,
    });
  }

  /** A sender could put bytes in the cache by a stanza, and then name them as a file. */
  #budgetFor(found: Bytes | URL) {
    const { items, files } = budgetsOf(this.tree);
    if (found instanceof URL) return files;
    const mayBeInline =
      found.length <= MAX_INLINE_BYTES && !shelfOf(this.activeSource).transferred.has(found);
    return mayBeInline || sniff(found) === SVG ? items : files;
  }

  async #save() {
    const showing = this.#showing;
    if (!showing || this.#saving) return;
    const { signal } = (this.#saving = new AbortController());
    showing.onProgress({ loaded: 0, total: 0 });
    try {
      const link = this.ownerDocument.createElement('a');
      link.download = titleOf(showing.file, this.#t);
      await save(showing, bestSourceOf(showing.file)!, link, signal);
      if (this.error) this.loader.refresh();
    } catch (error) {
      if (!signal.aborted) this.loader.fail(toXmppError(error, 'not-found'));
    }
    if (!signal.aborted) this.#saving = undefined;
    this.requestUpdate();
  }

  #forget() {
    this.#preview.stop();
    this.#saving?.abort();
    this.#showing = this.#saving = this.#progress = this.#lastShape = undefined;
  }
}
