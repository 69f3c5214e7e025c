import { html, nothing, type PropertyValues } from 'lit';
import { property, state } from 'lit/decorators.js';
import { guard } from 'lit/directives/guard.js';
import { readSha1 } from '../../bytes/hash.js';
import { optional } from '../../error.js';
import { displayJid, displayParts } from '../../protocol/address/display.js';
import { readOwner, readPicture } from '../../protocol/avatar/avatar-stanza.js';
import { colorOf } from '../../protocol/avatar/color.js';
import type { Photo } from '../../protocol/avatar/vcard.js';
import { cidOf } from '../../protocol/bob/data.js';
import { bare, isBare, normalizeJid, splitJid, validJid } from '../../protocol/core/jid.js';
import { combineUndos } from '../../utils/watchers.js';
import { webCandidate } from '../core/media/alternatives.js';
import { LoadingController, type MediaState } from '../core/media/loading-controller.js';
import type { MediaView } from '../core/media/media-view.js';
import { OffscreenCache } from '../core/media/offscreen-cache.js';
import { type Candidate, NO_MEDIA, type Plan, readContent } from '../core/media/plan.js';
import { ViewportController } from '../core/media/viewport-controller.js';
import { prefersReducedMotion } from '../core/page.js';
import { SourceElement } from '../core/source-element.js';
import { StatusController } from '../core/status-controller.js';
import { styles } from './avatar.styles.js';
import { initialsOf } from './initials.js';

const MAX_OFFSCREEN_BYTES = 4 * 1024 * 1024;
/** An avatar counts as at least this size, since its DOM takes memory too. */
const MIN_AVATAR_BYTES = 16 * 1024;

const offscreen = {
  cache: new OffscreenCache(MAX_OFFSCREEN_BYTES),
  sizeOf: (media?: MediaView) => Math.max(media?.info?.size ?? 0, MIN_AVATAR_BYTES),
};

/**
 * The picture of a contact, a room or an occupant (XEP-0153, XEP-0084), kept up to date. Without
 * one, initials on the XEP-0392 colour.
 *
 * @tag xmpp-avatar
 * @slot badge - Sits on the lower corner, such as a presence dot.
 * @slot fallback - Shows in place of the initials.
 * @csspart image - The picture.
 * @csspart initials - The initials and their background.
 * @cssprop [--xmpp-avatar-size=2.5rem] - The width and height.
 * @cssprop --xmpp-avatar-color - One background for all initials, in place of each person's.
 * @fires {CustomEvent} xmpp-load - The media has loaded.
 * @fires {CustomEvent} xmpp-error - It cannot be shown. `detail.error` is an `XmppError`.
 * @cssstate idle - Nothing has been asked for yet.
 * @cssstate loading - The media is on its way.
 * @cssstate loaded - The media shows.
 * @cssstate empty - There is none.
 * @cssstate blocked - The policy denies it, or asks first.
 * @cssstate error - It failed.
 */
export class XmppAvatar extends SourceElement {
  static override styles = styles;

  /** Whose picture. A full JID stands for its bare JID, unless it is an occupant's. */
  @property() jid?: string;

  /** Shows the picture with this SHA-1, in place of the latest. */
  @property() hash?: string;

  /** For the initials and the accessible name. By default, from the JID. */
  @property() name?: string;

  /** The JID is a room occupant's, even if the source does not know the room. */
  @property({ type: Boolean }) occupant = false;

  /** The outline. A circle by default. */
  @property({ reflect: true }) shape?: 'circle' | 'rounded' | 'square';

  /** Shows one frame of an animation, as every avatar does with reduced motion. */
  @property({ type: Boolean }) still = false;

  /** Hides it from assistive technology, for a row that has the name beside it. */
  @property({ type: Boolean }) decorative = false;

  /** A lazy tag asks its source only once it is near the viewport. */
  @property() loading: 'lazy' | 'eager' = 'lazy';

  /** Also a custom state, for `:state()`. */
  @state() state: MediaState = 'idle';

  readonly #viewport: ViewportController = new ViewportController(this);
  readonly #loader: LoadingController = new LoadingController(this.#viewport, {
    status: new StatusController<MediaState>(this, this.internals),
    source: () => this.activeSource,
    subject: () => {
      const { jid, occupant } = this.#owner;
      return [jid, occupant, !jid && this.tree];
    },
    inputs: () => [this.hash, this.tree, this.#isStill],
    plan: () => ({ ...this.#plan(), still: this.#isStill }),
    isEnabled: () => !this.#isFar,
    isLive: true,
    offscreen,
  });

  /** Asks the policy and the source again, as after a failure or when a stranger becomes a contact. */
  reload() {
    this.#loader.reload();
  }

  protected override shouldUpdate(changed: PropertyValues) {
    const label = (this.#isFar && !this.decorative && this.#label()) || null;
    this.internals.role = label && 'img';
    this.internals.ariaLabel = label;
    this.internals.ariaHidden = this.decorative ? 'true' : null;
    return !this.#isFar || this.hasUpdated || changed.has('shape');
  }

  protected override render() {
    if (this.#isFar) return nothing;
    const label = this.decorative ? '' : this.#label();
    const picture = this.#loader.media?.render(label) ?? this.#renderFallback(label);
    return html`${picture}<slot name="badge"></slot>`;
  }

  /** Far from the viewport, an avatar has its size and its name, and renders nothing. */
  get #isFar() {
    return this.#viewport.position === 'far';
  }

  get #isStill() {
    return this.still || prefersReducedMotion();
  }

  #plan(): Plan {
    const stanza = this.readMessage();
    const inline = stanza ? readPicture(stanza) : {};
    const { occupant } = this.#owner;
    const source = this.activeSource;
    const fullJid = this.#owner.jid && normalizeJid(this.#owner.jid);
    // A source that knows rooms recognizes an occupant's JID by itself.
    const jid = fullJid && (occupant || source.isRoom ? fullJid : bare(fullJid));
    if (inline.photo !== undefined)
      return { candidates: [this.#inlineCandidate(inline.photo, jid)] };

    const hash = readSha1(this.hash) ?? inline.hash;
    const cid = hash && cidOf(hash);
    // Without a message, the tag shows whoever holds the nick now.
    const author = stanza?.name === 'message' ? this.authorAt(jid) : undefined;
    const candidates: Candidate[] = [];
    if (jid) {
      const request = { jid, hash, occupant, author };
      candidates.push({
        peek: (signal) => source.peekAvatar?.({ ...request, signal }),
        fetch: async ({ signal, retry }) =>
          readContent(await source.resolveAvatar({ ...request, signal, retry })),
      });
    } else if (cid) {
      candidates.push({
        peek: () => source.peekCid?.({ cid }),
        fetch: async ({ signal, retry }) =>
          readContent(await source.resolveCid({ cid, signal, retry })),
      });
    } else if (this.name) {
      candidates.push(NO_MEDIA);
    }
    return {
      candidates,
      watch: (changed) =>
        combineUndos([
          jid ? source.watchAvatar?.(jid, changed, occupant, author) : undefined,
          cid ? source.watchCid?.(cid, changed) : undefined,
        ]),
    };
  }

  #inlineCandidate(photo: Photo, from: string | undefined): Candidate {
    if (photo instanceof URL) return webCandidate(photo, { from }, this.activeSource);
    return photo ? { policyRequest: { from }, peek: () => photo } : NO_MEDIA;
  }

  /** Without a picture, the tag shows the host's own content, or else initials on a colour. */
  #renderFallback(label: string) {
    const { jid = '', name } = this.#owner;
    const address = bare(validJid(jid) ?? jid);
    const nick = this.#nick();
    const { local, domain } = displayParts(address);
    const displayName = name ?? nick ?? local?.replace(/[._]/g, ' ') ?? domain;
    const colorKey = nick ?? (address || this.#label());
    // A tag renders several times while it loads, and computing the colour takes a hash.
    const initials = guard([displayName, colorKey], () => {
      const style = `--_color: ${colorOf(colorKey)}`;
      return html`<span part="initials" .style=${style}>${initialsOf(displayName)}</span>`;
    });
    return html`<span
      class="fallback"
      role=${label ? 'img' : nothing}
      aria-label=${label || nothing}
      aria-hidden=${this.decorative || nothing}
      ><slot name="fallback">${initials}</slot></span
    >`;
  }

  /** Whose avatar it is. The stanza supplies what the attributes leave out. */
  get #owner() {
    const stanza = this.tree && optional(() => this.readMessage());
    const inStanza = stanza && readOwner(stanza);
    const jid = `${this.jid ?? ''}`.trim() || inStanza?.jid;
    return {
      jid,
      name: `${this.name ?? ''}`.trim() || inStanza?.name,
      occupant: this.occupant || (!!inStanza?.occupant && jid === inStanza.jid),
    };
  }

  #nick(): string | undefined {
    const { jid, occupant } = this.#owner;
    const isOccupant = jid && !isBare(jid) && (occupant || this.activeSource.isRoom?.(jid));
    return isOccupant ? splitJid(jid).resource : undefined;
  }

  #label(): string {
    const { jid = '', name } = this.#owner;
    return name ?? this.#nick() ?? displayJid(bare(jid));
  }
}
