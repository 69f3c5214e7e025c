import { html, nothing } from 'lit';
import { property, state } from 'lit/decorators.js';
import { optional, quote, XmppError } from '../../error.js';
import { findData, readCid } from '../../protocol/bob/data.js';
import { isError, readError } from '../../protocol/core/stanza.js';
import { type Dimensions, type Media, readUri } from '../../protocol/form/media-element.js';
import { findImage } from '../../protocol/message/image.js';
import { attr } from '../../xml/element.js';
import { FocusController } from '../core/focus-controller.js';
import { translator } from '../core/localize.js';
import { planAlternatives } from '../core/media/alternatives.js';
import { boxStyle, boxStyles } from '../core/media/box-style.js';
import { renderConsent } from '../core/media/consent.js';
import { LoadingController, type MediaState } from '../core/media/loading-controller.js';
import { budgetsOf } from '../core/media/pixel-budget.js';
import { NO_MEDIA, type Plan } from '../core/media/plan.js';
import { ViewportController } from '../core/media/viewport-controller.js';
import { SourceElement } from '../core/source-element.js';
import { StatusController } from '../core/status-controller.js';
import { mediaStrings } from '../core/strings.js';
import { controlStyles } from '../core/styles.js';
import { styles } from './cid-img.styles.js';

/**
 * An image that is named by a content id (XEP-0231): from its stanza, the cache or its sender.
 *
 * @tag xmpp-cid-img
 * @csspart image - The image.
 * @csspart alt - The text that stands in for it.
 * @csspart consent - The button that loads it, where the policy asks.
 * @cssprop [--xmpp-media-max-height=32rem] - How tall a sender can make it.
 * @fires {CustomEvent} xmpp-load - The media has loaded.
 * @fires {CustomEvent} xmpp-error - It cannot be shown. `detail.error` is an `XmppError`.
 * @cssstate idle - Nothing has been asked for yet.
 * @cssstate loading - The media is on its way.
 * @cssstate loaded - The media shows.
 * @cssstate empty - There is none.
 * @cssstate blocked - The policy denies it, or asks first.
 * @cssstate error - It failed.
 */
export class XmppCidImg extends SourceElement {
  static override styles = [controlStyles, boxStyles, styles];

  /** With or without `cid:`. By default, the stanza's first image. */
  @property() cid?: string;

  /** In place of `cid`, a `cid:`, `data:` or web URL as XHTML-IM has them. The policy decides on the web. */
  @property() src?: string;

  /** Whom to ask for it: the sender's full JID. */
  @property() from?: string;

  /** The text that stands in for the image. */
  @property() alt?: string;

  /** In pixels. With `height`, it holds the image's place while it loads. */
  @property({ type: Number }) width?: number;

  /** In pixels. */
  @property({ type: Number }) height?: number;

  /** A lazy tag asks its source only once it is near the viewport. */
  @property() loading: 'lazy' | 'eager' = 'lazy';

  /** Also a custom state, for `:state()`. */
  @state() state: MediaState = 'idle';

  readonly #t = translator(this, mediaStrings);
  readonly #loader: LoadingController = new LoadingController(new ViewportController(this), {
    status: new StatusController<MediaState>(this, this.internals),
    source: () => this.activeSource,
    subject: () => [this.cid, this.src, this.from, this.tree],
    plan: () => ({ ...this.#plan(), budgetFor: () => budgetsOf(this.tree).inline }),
  });
  #image?: Media;

  constructor() {
    super();
    new FocusController(this);
  }

  /** Asks the policy and the source again, as after a failure or when a stranger becomes a contact. */
  reload() {
    this.#loader.reload();
  }

  #plan(): Plan {
    this.#image = undefined;
    const stanza = this.readMessage();
    const cid = readCid(this.cid ?? '');
    if (cid) {
      const inStanza = stanza && optional(() => findImage(stanza, cid));
      this.#image = { ...inStanza, alternatives: [{ cid, data: stanza && findData(stanza, cid) }] };
    } else if (this.src) {
      const target = readUri(this.src, stanza);
      if (!target)
        throw new XmppError('invalid', `${quote(this.src)} is no cid:, data: or web URL.`);
      this.#image = { alternatives: [target] };
    } else if (stanza) {
      if (isError(stanza)) throw readError(stanza);
      this.#image = findImage(stanza);
      if (!this.#image) return { candidates: [NO_MEDIA] };
    }
    const from = this.from || attr(stanza, 'from');
    const sender = { from, author: this.authorAt(from) };
    return planAlternatives(this.#image?.alternatives ?? [], sender, this.activeSource);
  }

  protected override render() {
    const { media } = this.#loader;
    const alt = this.alt ?? this.#image?.alt;
    const size: Dimensions = this.width || this.height ? this : (this.#image ?? {});
    const box = boxStyle({ width: Number(size.width), height: Number(size.height) });
    // Without a stanza, the height comes from the host, so the limit for senders does not apply.
    const style = this.height && !this.tree ? `--_tallest: ${Number(this.height)}px; ${box}` : box;
    if (media) {
      // The size from the image's header reserves its space until it is decoded.
      const reserved = media.isLoaded ? '' : boxStyle(media.info ?? {});
      return media.render(alt ?? this.#t('media.image'), style || reserved);
    }
    const errorText = this.error ? this.#t(`error.${this.error.code}`) : undefined;
    if (!alt && !style && !errorText && this.state !== 'blocked') return nothing;
    return html`<span
      class="placeholder"
      title=${errorText ?? nothing}
      aria-busy=${this.state === 'loading'}
      .style=${style}
      ><span part="alt">${alt ?? this.#t('media.image')}</span
      >${renderConsent(this.#loader, this.#t)}<span class="unseen" role="status"
        >${errorText}</span
      ></span
    >`;
  }
}
