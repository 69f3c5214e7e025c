import { html, nothing } from 'lit';
import { property, state } from 'lit/decorators.js';
import { attempt, attemptSafely, optional, XmppError } from '../../error.js';
import { displayParts, revealed } from '../../protocol/address/display.js';
import { bare, splitJid } from '../../protocol/core/jid.js';
import { isEncrypted, isError, readError, wrappedIn } from '../../protocol/core/stanza.js';
import { kindOfFile } from '../../protocol/file/naming.js';
import {
  hasEncryptedFile,
  hasTooManyFiles,
  isCopy,
  readOutOfBand,
} from '../../protocol/file/read-files.js';
import type { SharedFile } from '../../protocol/file/shared-file.js';
import { readUri } from '../../protocol/form/media-element.js';
import { parseLaunchUri } from '../../protocol/launch/uri.js';
import { hasPlainBody, isTextAlone, readBody, readSpoiler } from '../../protocol/message/body.js';
import { type LinkPreview, readLinkPreviews } from '../../protocol/message/link-previews.js';
import type { RichImage } from '../../protocol/message/nodes.js';
import { isFromRoom } from '../../protocol/room/muc.js';
import type { DataSource } from '../../source/core/data-source.js';
import { attr, childText, type Element as Stanza } from '../../xml/element.js';
import { prune } from '../../xml/prune.js';
import type { StanzaInput } from '../../xml/read-stanza.js';
import type { XmppAttachment } from '../attachment/attachment.js';
import { MessageFiles } from '../attachment/message-files.js';
import { ChangeController } from '../core/change-controller.js';
import { emitLaunch } from '../core/launch.js';
import { LINK_REL } from '../core/links.js';
import { languageOf, translator } from '../core/localize.js';
import { SourceElement } from '../core/source-element.js';
import { StatusController } from '../core/status-controller.js';
import { controlStyles } from '../core/styles.js';
import { trackBacklog } from './backlog.js';
import { buildBody, type RenderText } from './build-body.js';
import { styles } from './message-body.styles.js';
import { strings } from './strings.js';

/** The depth of `<body>` in a message, and in one wrapped in a carbon or an archive result. */
const PLAIN_BODY_DEPTHS = [2, 5];

const FILE_PARTS =
  'frame, card, icon, caption, image, audio, video, thumbnail, consent, play, pause, view, ' +
  'progress, name, size, download, error, retry';

const isPicture = (file: SharedFile) => kindOfFile(file) === 'image' && !file.isSticker;

/** Most messages are only text, and skipping the search for a source speeds up a long history. */
function needsSource(tree: Stanza | XmppError | undefined, text: string | undefined): boolean {
  if (tree instanceof XmppError) return false;
  const body = text ?? childText(tree, 'body') ?? '';
  return body.startsWith('/me ') || hasEncryptedFile(body) || (!!tree && !isTextAlone(tree));
}

interface Content {
  body?: HTMLElement;
  isEmoji?: boolean;
  previews: LinkPreview[];
  files: SharedFile[];
  hasMoreFiles: boolean;
  /** The hint of a spoiler. */
  spoiler?: string;
}

/**
 * All that a person sent: their text, styled (XEP-0393) or rich (XEP-0071), and their files.
 *
 * @tag xmpp-message-body
 * @fires {CustomEvent} xmpp-load - The message shows. Each image and file fires its own.
 * @fires {CustomEvent} xmpp-error - The stanza cannot be read. Each image and file fires its own.
 * @fires {CustomEvent} xmpp-launch - Cancelable. An `xmpp:` link was clicked.
 * @csspart body - The text.
 * @csspart link - Each link.
 * @csspart link-target - The real host, after a link whose text names another.
 * @csspart mark - Each styling mark, such as the asterisks around bold text.
 * @csspart quote - Each quotation.
 * @csspart code - Code, inline or in a block.
 * @csspart preview - The card of a link preview (XEP-0511).
 * @csspart error - Why the message, or a file in it, cannot be shown.
 * @csspart sender - The name that stands for `/me`.
 * @csspart spoiler - The button that shows and hides a spoiler.
 * @csspart attachment - Each file. The parts of `<xmpp-attachment>` are forwarded too.
 * @csspart grid - The box around two or more pictures.
 * @csspart image - Each image.
 * @csspart alt - The text that stands in for an image.
 * @csspart consent - The button that loads an image or a file, where the policy asks.
 * @cssprop [--xmpp-media-max-height=32rem] - How tall a sender can make an image.
 * @cssprop [--xmpp-sticker-size=10rem] - The most that a sticker is wide and high.
 * @cssstate idle - There is no stanza and no text.
 * @cssstate loaded - The message shows.
 * @cssstate empty - It has nothing to show.
 * @cssstate error - The stanza cannot be read.
 * @cssstate only-files - Beside `loaded`: it has files, and no text.
 * @cssstate only-emoji - Beside `loaded`: it is at most three emoji, which show large.
 * @cssstate backlog - Beside one of the above: it is deep in a long history, and is laid out only near the viewport.
 */
export class XmppMessageBody extends SourceElement {
  static override styles = [controlStyles, styles];

  /** Shows in place of the stanza's bodies, or with no stanza: a decrypted or corrected message. */
  @property() text?: string;

  /** The sender's name, for `/me`. By default their nick in a room, or their address's local part. */
  @property() name?: string;

  /** Namespaces, separated by spaces, whose fallback text (XEP-0428) the host shows in its own way. */
  @property({ attribute: 'hide-fallback' }) hideFallback?: string;

  /** Is called for each run of text outside links and code, and returns what shows in its place. */
  @property({ attribute: false }) renderText?: RenderText;

  /** When its images and files ask for their bytes. */
  @property() loading: 'lazy' | 'eager' = 'lazy';

  /** Also a custom state, for `:state()`. */
  @state() state: 'idle' | 'loaded' | 'empty' | 'error' = 'idle';

  @state() private isRevealed?: boolean;

  readonly #status = new StatusController<XmppMessageBody['state']>(this, this.internals);
  #needsSource = false;
  /** The stanza was cut down to size. Its fallbacks lost their ranges, and would hide all text. */
  #isPruned = false;
  #content?: Content;
  #extraState?: string;
  #files?: MessageFiles;

  constructor() {
    super();
    new ChangeController(
      this,
      () => [this.tree, this.text],
      () => (this.#needsSource = needsSource(this.tree, this.text)),
    );
    new ChangeController(
      this,
      () => [this.tree, this.text, this.#source],
      () => this.#readFiles(),
    );
    new ChangeController(
      this,
      () => this.#contentInputs,
      () => this.#readContent(),
    );
  }

  override connectedCallback() {
    super.connectedCallback();
    trackBacklog(this.internals.states);
  }

  /** Calls `reload()` on each of its images and files. */
  reload() {
    const selector = 'xmpp-attachment, xmpp-cid-img';
    for (const tag of this.shadowRoot?.querySelectorAll<XmppAttachment>(selector) ?? [])
      tag.reload();
  }

  protected override parse(input: StanzaInput) {
    const tree = attempt(() => super.parse(input));
    this.#isPruned = tree instanceof XmppError;
    if (!(tree instanceof XmppError)) return tree;
    for (const depth of tree.code === 'too-large' ? PLAIN_BODY_DEPTHS : []) {
      const shallow = optional(() => super.parse(prune(input, depth)));
      if (shallow && hasPlainBody(shallow)) return shallow;
    }
    throw tree;
  }

  protected override subscribe() {
    return this.#files?.watch(() => this.requestUpdate());
  }

  protected override render() {
    if (this.error)
      return this.#renderNote(this.error.condition ? 'message.undelivered' : 'message.unreadable');
    if (!this.#content) return nothing;
    const { body, previews, files, hasMoreFiles, spoiler } = this.#content;
    if (!files.length && !previews.length && spoiler === undefined) return body;
    const content = [
      body,
      previews.map((preview) => this.#renderPreview(preview)),
      this.#renderFiles(files),
      hasMoreFiles ? this.#renderNote('message.more-files') : nothing,
    ];
    if (spoiler === undefined) return content;
    return html`<button
        part="spoiler"
        type="button"
        aria-expanded=${!!this.isRevealed}
        @click=${() => (this.isRevealed = !this.isRevealed)}
      >
        <bdi>${spoiler || translator(this, strings)('message.spoiler')}</bdi></button
      >${this.isRevealed ? content : nothing}`;
  }

  get #source(): DataSource | undefined {
    return this.#needsSource ? this.activeSource : undefined;
  }

  get #contentInputs() {
    const { tree, text, name, hideFallback, loading, renderText } = this;
    const files = this.#files;
    return [
      tree,
      text,
      name,
      hideFallback,
      loading,
      renderText,
      languageOf(this),
      files,
      files?.version,
    ];
  }

  #readFiles() {
    const source = this.#source;
    const options = { text: this.text ?? undefined, authorAt: (jid: string) => this.authorAt(jid) };
    this.isRevealed = undefined;
    const files =
      source && attemptSafely(() => new MessageFiles(this.readMessage(), source, options));
    this.#files = files instanceof XmppError ? undefined : files;
  }

  #readContent() {
    const isGiven = !!this.tree || typeof this.text === 'string';
    this.#content = this.#status.load(() => this.#read(), isGiven ? 'empty' : 'idle');
    const { states } = this.internals;
    if (this.#extraState) states.delete(this.#extraState);
    this.#extraState = this.#content && extraStateOf(this.#content);
    if (this.#extraState) states.add(this.#extraState);
  }

  #read(): Content | undefined {
    const language = languageOf(this);
    const message = this.#needsSource ? this.readMessage() : this.readTree();
    if (message && isError(message)) throw readError(message);
    const { files = [], named = [] } = this.#files ?? {};
    const read = readBody(message, {
      language,
      text: this.text ?? undefined,
      files: message && isCopy(message) ? [...named, ...readOutOfBand(message)] : named,
      hiddenFallbacks: (!this.#isPruned && this.hideFallback?.match(/\S+/g)) || [],
      name: () => this.name || senderName(message, this.activeSource),
    });
    const body =
      read &&
      buildBody(read, {
        renderText: this.renderText,
        buildImage: (image) => this.#buildImage(image),
        onLaunch: (click, href) => this.#emitLaunch(click, href),
      });
    if (!body && !files.length) {
      if (!message || !wrappedIn(message)) return undefined;
      throw new XmppError('forbidden', "The copy of a message is not from the user's account.");
    }
    const hasPreviews = read && this.#needsSource && !isEncrypted(message);
    return {
      body,
      isEmoji: read?.isEmoji,
      previews: hasPreviews ? readLinkPreviews(message, read.nodes, language) : [],
      files,
      hasMoreFiles: files.length > 0 && hasTooManyFiles(message),
      spoiler: readSpoiler(message, language),
    };
  }

  #renderNote(key: keyof typeof strings) {
    return html`<p part="error" class="hint">${translator(this, strings)(key)}</p>`;
  }

  /** The host comes first, since it is all that the sender cannot choose. */
  #renderPreview({ href, host, title, description, image }: LinkPreview) {
    return html`<div part="preview">
      <a href=${href} target="_blank" rel=${LINK_REL}>
        <bdi class="hint">${host}</bdi>
        ${title ? html`<b dir="auto">${title}</b>` : nothing}
        ${description ? html`<span dir="auto">${description}</span>` : nothing}
      </a>
      ${image ? this.#buildImage({ src: image, alt: '' }) : nothing}
    </div>`;
  }

  #renderFiles(files: SharedFile[]) {
    const pictures = files.filter(isPicture);
    if (pictures.length < 2) return files.map((file) => this.#renderFile(file));
    const tiles = pictures.map((file) => this.#renderFile(file, { isTile: true }));
    const others = files.filter((file) => !isPicture(file)).map((file) => this.#renderFile(file));
    return html`<div part="grid">${tiles}</div>
      ${others}`;
  }

  #renderFile(file: SharedFile, { isTile = false } = {}) {
    return html`<xmpp-attachment
      part="attachment"
      exportparts=${FILE_PARTS}
      ?tile=${isTile}
      .found=${file}
      .stanza=${this.tree}
      .source=${this.activeSource}
      .loading=${this.loading}
    ></xmpp-attachment>`;
  }

  #buildImage({ src, alt, width, height, role }: RichImage) {
    if (!readUri(src, undefined)) return alt ?? '';
    const image = document.createElement('xmpp-cid-img');
    const { tree: stanza, activeSource: source, loading } = this;
    image.setAttribute('exportparts', 'image, alt, consent');
    if (role) image.className = role;
    // The image's buttons are in the page's language, not the message's.
    image.lang = languageOf(this);
    return Object.assign(image, { src, alt, width, height, stanza, source, loading });
  }

  #emitLaunch(click: MouseEvent, href: string) {
    const launch = optional(() => parseLaunchUri(href));
    if (launch) emitLaunch(this, click, launch);
  }
}

function extraStateOf({ body, isEmoji, files, spoiler }: Content): string | undefined {
  if (spoiler !== undefined) return undefined;
  if (!body) return 'only-files';
  return isEmoji && !files.length ? 'only-emoji' : undefined;
}

const MAX_JID_LENGTH = 3072;

/** Returns the sender's nick if they are in a room, and else the local part of their address. */
function senderName(message: Stanza | undefined, source: DataSource): string | undefined {
  const from = message && (attr(message, 'from') ?? source.jid);
  if (!message || !from) return undefined;
  const jid = from.slice(0, MAX_JID_LENGTH);
  const { local, domain } = displayParts(bare(jid));
  const nick = splitJid(jid).resource;
  const isOwn = !!source.jid && bare(from) === bare(source.jid);
  const isOccupant = !isOwn && (isFromRoom(message) || source.isRoom?.(from));
  return (isOccupant && nick && revealed(nick)) || (local ?? domain);
}
