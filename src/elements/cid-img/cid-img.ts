import { html, nothing } from 'lit';
import { property } from 'lit/decorators.js';
import { optional, quote, XmppError } from '../../error.js';
import { findData, readCid } from '../../protocol/bob/data.js';
import { isError, readError } from '../../protocol/core/stanza.js';
import { type Dimensions, type Media, readUri } from '../../protocol/form/media-element.js';
import { findImage } from '../../protocol/message/image.js';
import { attr } from '../../xml/element.js';
import { translator } from '../core/localize.js';
import { planAlternatives } from '../core/media/alternatives.js';
import { boxStyle, boxStyles } from '../core/media/box-style.js';
import { consentButton } from '../core/media/consent-button.js';
import { MediaTag } from '../core/media/media-tag.js';
import { budgetsOf } from '../core/media/pixel-budget.js';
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
 */
export class XmppCidImg extends MediaTag {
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

  readonly #t = translator(this, mediaStrings);
  #media?: Media;

  protected get subject() {
    return [this.cid, this.src, this.from, this.tree];
  }

  protected readonly inputs = [];

  protected get loaderOptions() {
    return { budgetFor: () => budgetsOf(this.tree).items };
  }

  protected plan() {
    this.#media = undefined;
    const stanza = this.readMessage();
    const cid = readCid(this.cid ?? '');
    if (cid) {
      const told = stanza && optional(() => findImage(stanza, cid));
      this.#media = { ...told, alternatives: [{ cid, data: stanza && findData(stanza, cid) }] };
    } else if (this.src) {
      const target = readUri(this.src, stanza);
      if (!target)
        throw new XmppError('invalid', `${quote(this.src)} is no cid:, data: or web URL.`);
      this.#media = { alternatives: [target] };
    } else if (stanza) {
      if (isError(stanza)) throw readError(stanza);
      this.#media = findImage(stanza);
      if (!this.#media) return { candidates: [{ carried: () => null }] };
    }
    const from = this.from || attr(stanza, 'from');
    return planAlternatives(
      this.#media?.alternatives ?? [],
      { from, author: this.authorAt(from) },
      this.activeSource,
    );
  }

  protected override render() {
    const { picture } = this.loader;
    const alt = this.alt ?? this.#media?.alt;
    const size: Dimensions = this.width || this.height ? this : (this.#media ?? {});
    const box = boxStyle({ width: Number(size.width), height: Number(size.height) });
    // With no stanza, the height is the host's own word.
    const style = this.height && !this.tree ? `--_tallest: ${Number(this.height)}px; ${box}` : box;
    if (picture) {
      // Its header holds its place until it is decoded.
      const reserved = picture.isLoaded ? '' : boxStyle(picture.info ?? {});
      return picture.render(alt ?? this.#t('media.image'), style || reserved);
    }
    const cause = this.error ? this.#t(`error.${this.error.code}`) : undefined;
    if (!alt && !style && !cause && this.state !== 'blocked') return nothing;
    return html`<span
      class="placeholder"
      title=${cause ?? nothing}
      aria-busy=${this.state === 'loading'}
      .style=${style}
      ><span part="alt">${alt ?? this.#t('media.image')}</span>${consentButton(this.loader, this.#t)}<span
        class="unseen"
        role="status"
        >${cause}</span
      ></span
    >`;
  }
}
