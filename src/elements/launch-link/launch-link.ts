import { html, nothing } from 'lit';
import { property, state } from 'lit/decorators.js';
import { guard } from 'lit/directives/guard.js';
import { displayJid } from '../../protocol/address/display.js';
import { unwrap } from '../../protocol/core/stanza.js';
import { formatLaunchFile, LAUNCH_TYPE, readLaunchFile } from '../../protocol/launch/file.js';
import { type Invitation, readInvitation } from '../../protocol/launch/invitation.js';
import { type GivenLaunch, readLaunch } from '../../protocol/launch/parse.js';
import type { Launch, LaunchAction } from '../../protocol/launch/types.js';
import { formatLaunchUri, parseLaunchUri } from '../../protocol/launch/uri.js';
import { withAddresses } from '../core/address.js';
import { ChangeController } from '../core/change-controller.js';
import { listen } from '../core/events.js';
import { emitLaunch, launchLabel, launchText } from '../core/launch.js';
import { translator } from '../core/localize.js';
import { windowOf } from '../core/page.js';
import { StanzaElement } from '../core/stanza-element.js';
import { StatusController } from '../core/status-controller.js';
import { controlStyles } from '../core/styles.js';
import { styles } from './launch-link.styles.js';
import { qrCode } from './qr-code.js';
import { strings } from './strings.js';

interface Link extends Invitation {
  uri: string;
  /** The URI, or the `data:` URL of a launch file. */
  href: string;
}

const COPIED_LABEL_MS = 2000;

/**
 * A link that starts a chat, adds a contact, joins a room or registers: an `xmpp:` URI, or an
 * XEP-0081 file.
 *
 * @tag xmpp-launch-link
 * @slot - The label. By default the link words its own.
 * @slot help - Help for visitors who have no XMPP client.
 * @fires {CustomEvent} xmpp-launch - Cancelable. The link was clicked; `detail` is the launch.
 * @fires {CustomEvent} xmpp-load - The link shows.
 * @fires {CustomEvent} xmpp-error - The address is not valid, so there is no link.
 * @csspart link - The link.
 * @csspart card - The box around an invitation, or a link with its code.
 * @csspart inviter - Who invites.
 * @csspart reason - What they wrote.
 * @csspart qr - The QR code.
 * @csspart copy - The copy button.
 * @csspart error - What shows in place of an invalid link.
 * @cssprop [--xmpp-qr-size=11rem] - The width of the QR code.
 * @cssstate idle - There is no address.
 * @cssstate loaded - The link shows.
 * @cssstate error - The address is not valid.
 */
export class XmppLaunchLink extends StanzaElement {
  static override styles = [controlStyles, styles];

  /** The address. */
  @property() jid?: string;

  /** What to do with `jid`: `message`, `chat` (the default), `subscribe`, `groupchat` or `register`. */
  @property() action?: LaunchAction;

  /** An `xmpp:` URI, in place of `jid` and `action`. It is linked as it is written. */
  @property() href?: string;

  /** `file` downloads an `application/jabber+xml` file. A URI by default. */
  @property() format?: 'uri' | 'file';

  /** Adds a QR code and a copy button. */
  @property({ type: Boolean, reflect: true }) qr = false;

  /** Also a custom state, for `:state()`. */
  @state() state: 'idle' | 'loaded' | 'error' = 'idle';

  @state() private copyLabel: 'link.copy' | 'link.copied' | 'link.not-copied' = 'link.copy';

  readonly #t = translator(this, strings);
  readonly #status = new StatusController<XmppLaunchLink['state']>(this, this.internals);
  #link?: Link;

  constructor() {
    super();
    const inputs = () => [this.jid, this.action, this.href, this.format, this.tree];
    new ChangeController(this, inputs, () => {
      this.#link = this.#status.load(() => this.#readLink(), 'idle');
    });
  }

  override focus(options?: FocusOptions) {
    this.renderRoot?.querySelector('a')?.focus(options);
  }

  protected override render() {
    const t = this.#t;
    if (!this.#link) {
      const invalid = t('link.invalid');
      const problem = html` <span part="error" class="problem" role="alert">${invalid}</span>`;
      return html`<slot></slot>${this.error ? problem : nothing}`;
    }
    const { launch, uri, href, inviter, reason } = this.#link;
    const qrLabel = t('link.qr', { label: launchText(launch, t) });
    const isFile = href !== uri;
    const link = html`<a
      part="link"
      href=${href}
      type=${isFile ? LAUNCH_TYPE : nothing}
      download=${isFile ? fileName(launch) : nothing}
      @click=${(event: MouseEvent) => emitLaunch(this, event, parseLaunchUri(uri))}
      >${this.#hasLabel() ? html`<slot></slot>` : launchLabel(launch, t)}</a
    >`;
    const help = html`<slot name="help"></slot>`;
    if (!this.qr && !inviter && !reason) return html`<span>${link}${help}</span>`;

    const invitedBy = inviter && withAddresses(t, 'link.invited', inviter);
    // prettier-ignore
    const copyButton = html`<button part="copy" type="button" aria-live="polite"
      @click=${() => this.#copy(uri)}>${t(this.copyLabel)}</button>`;
    return html`<span part="card" class="card">
      ${invitedBy ? html`<span part="inviter" class="hint">${invitedBy}</span>` : nothing}
      ${reason ? html`<q part="reason" dir="auto">${reason}</q>` : nothing}
      ${this.qr ? guard([uri, qrLabel], () => qrCode(uri, qrLabel)) : nothing} ${link}
      ${this.qr ? copyButton : nothing} ${help}
    </span>`;
  }

  #readLink(): Link | undefined {
    const target = this.#readTarget();
    if (!target) return undefined;
    const uri = target.uri ?? formatLaunchUri(target.launch);
    const file = this.format === 'file' && formatLaunchFile(target.launch);
    const href = file ? `data:${LAUNCH_TYPE};charset=utf-8,${encodeURIComponent(file)}` : uri;
    return { ...target, launch: parseLaunchUri(uri), uri, href };
  }

  #readTarget(): (Invitation & GivenLaunch) | undefined {
    if (this.href) return readLaunch(this.href);
    if (this.jid) {
      const launch = { action: this.action || 'chat', jid: this.jid.trim(), params: {} };
      return { launch: withMessageType(launch) };
    }
    const stanza = this.readTree();
    if (stanza?.name === 'message') return readInvitation(unwrap(stanza));
    return stanza && { launch: withMessageType(readLaunchFile(stanza)) };
  }

  /** Whitespace or a `<script>` child would count as content, and hide a slot's fallback. */
  #hasLabel(): boolean {
    return [...this.childNodes].some((node) =>
      node.nodeType === Node.ELEMENT_NODE
        ? (node as Element).localName !== 'script' && !(node as Element).slot
        : node.nodeType === Node.TEXT_NODE && node.textContent?.trim(),
    );
  }

  async #copy(uri: string) {
    const isCopied = await copyText(uri, windowOf(this.ownerDocument));
    this.copyLabel = isCopied ? 'link.copied' : 'link.not-copied';
    setTimeout(() => (this.copyLabel = 'link.copy'), COPIED_LABEL_MS);
  }
}

const fileName = ({ action, jid }: Launch) =>
  `${action}-${displayJid(jid).replace(/[^\p{L}\d@.-]/gu, '_')}.xmpp`;

/** Adds a message's `type`, since clients disagree on what a link without one means. */
function withMessageType(launch: Launch): Launch {
  const type = launch.action === 'chat' ? 'chat' : launch.action === 'message' && 'normal';
  return type ? { ...launch, params: { type } } : launch;
}

/** Resolves to whether the text was copied. Only the window that has the focus may copy. */
async function copyText(text: string, { document, navigator }: Window): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    // The clipboard API is missing on plain http, and the browser may refuse it elsewhere.
    const copy = (event: ClipboardEvent) => {
      event.clipboardData?.setData('text/plain', text);
      event.preventDefault();
    };
    const stop = listen(document, { copy }, { capture: true });
    const isCopied = document.execCommand('copy');
    stop();
    return isCopied;
  }
}
