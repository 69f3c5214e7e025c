import { nothing } from 'lit';
import { property, state } from 'lit/decorators.js';
import { attempt, optional, XmppError } from '../../error.js';
import { readUri } from '../../protocol/form/media-element.js';
import { parseLaunchUri } from '../../protocol/launch/uri.js';
import { hasPlainBody, readBody } from '../../protocol/message/body.js';
import type { RichImage } from '../../protocol/message/rich-text.js';
import { prune } from '../../xml/prune.js';
import type { StanzaInput } from '../../xml/read-stanza.js';
import { changeDetector } from '../core/change-detector.js';
import { emit } from '../core/events.js';
import { offerLaunch } from '../core/launch-click.js';
import { languageOf } from '../core/localize.js';
import { SourceElement } from '../core/source-element.js';
import { controlStyles } from '../core/styles.js';
import { buildBody } from './build-body.js';
import { styles } from './message-body.styles.js';

/** How deep the plain body lies: in a message, and in one inside a carbon or an archive result. */
const PLAIN_DEPTHS = [2, 5];

/**
 * A message's text: its XHTML-IM (XEP-0071) with its images, else its plain body with links.
 *
 * @tag xmpp-message-body
 * @fires {CustomEvent} xmpp-load - The text shows. Each image fires its own.
 * @fires {CustomEvent} xmpp-error - The stanza cannot be read. Each image fires its own.
 * @fires {CustomEvent} xmpp-launch - Cancelable. An `xmpp:` link was clicked.
 * @csspart body - The text.
 * @csspart link - Each link.
 * @csspart link-target - The real host, after a link whose text names another.
 * @csspart image - Each image.
 * @csspart alt - The text that stands in for an image.
 * @csspart consent - The button that loads an image, where the policy asks.
 * @cssprop [--xmpp-media-max-height=32rem] - How tall a sender can make an image.
 * @cssstate idle - There is no stanza.
 * @cssstate loaded - The text shows.
 * @cssstate empty - The message has no body.
 * @cssstate error - The stanza cannot be read.
 */
export class XmppMessageBody extends SourceElement {
  static override styles = [controlStyles, styles];

  /** When its images ask for their bytes. */
  @property() loading: 'lazy' | 'eager' = 'lazy';

  /** Also a custom state, for `:state()`. */
  @state() state: 'idle' | 'loaded' | 'empty' | 'error' = 'idle';

  readonly #inputsChanged = changeDetector();
  #body?: HTMLElement;

  protected override parse(input: StanzaInput) {
    const tree = attempt(() => super.parse(input));
    if (!(tree instanceof XmppError)) return tree;
    for (const depth of tree.code === 'too-large' ? PLAIN_DEPTHS : []) {
      const shallow = optional(() => super.parse(prune(input, depth)));
      if (shallow && hasPlainBody(shallow)) return shallow;
    }
    throw tree;
  }

  protected override willUpdate() {
    const language = languageOf(this);
    if (!this.#inputsChanged(this.tree, this.activeSource, this.loading, language)) return;
    const body = attempt(() => {
      const message = this.readMessage();
      return message && readBody(message, language);
    });
    this.error = body instanceof XmppError ? body : undefined;
    this.#body =
      body instanceof XmppError
        ? undefined
        : body && buildBody(body, (image) => this.#buildImage(image));
    this.#body?.addEventListener('click', (event) => this.#handleClick(event));
    this.state = this.error ? 'error' : this.#body ? 'loaded' : this.tree ? 'empty' : 'idle';
    this.showState(this.state);
    if (this.#body) void this.updateComplete.then(() => emit(this, 'xmpp-load', null));
  }

  protected override render() {
    return this.#body ?? nothing;
  }

  #buildImage({ src, alt, width, height }: RichImage) {
    if (!readUri(src, undefined)) return alt ?? '';
    const image = document.createElement('xmpp-cid-img');
    const { tree: stanza, activeSource: source, loading } = this;
    image.setAttribute('exportparts', 'image, alt, consent');
    // Its buttons speak the page's language, not the message's.
    image.lang = languageOf(this);
    return Object.assign(image, { src, alt, width, height, stanza, source, loading });
  }

  #handleClick(event: MouseEvent) {
    const href = (event.target as Element).closest('a')?.href;
    const launch = href && optional(() => parseLaunchUri(href));
    if (launch) offerLaunch(this, event, launch);
  }
}
