import { html, nothing, type PropertyValues } from 'lit';
import { property } from 'lit/decorators.js';
import { guard } from 'lit/directives/guard.js';
import { readSha1 } from '../../bytes/hash.js';
import { optional } from '../../error.js';
import { readOwner, readPicture } from '../../protocol/avatar/avatar-stanza.js';
import { colorOf } from '../../protocol/avatar/color.js';
import type { Photo } from '../../protocol/avatar/vcard.js';
import { cidOf } from '../../protocol/bob/data.js';
import {
  bare,
  displayJid,
  isBare,
  normalizeJid,
  splitJid,
  validJid,
} from '../../protocol/core/jid.js';
import type { Candidate, Plan } from '../core/media/candidate.js';
import { MediaTag } from '../core/media/media-tag.js';
import { Parking } from '../core/media/parking.js';
import { prefersReducedMotion } from '../core/page.js';
import { styles } from './avatar.styles.js';
import { initialsOf } from './initials.js';

const parking = new Parking(4 * 1024 * 1024);
/** What a parked avatar costs at the least, since it is rendered too. */
const MIN_BYTES = 16 * 1024;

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
 */
export class XmppAvatar extends MediaTag {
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

  /** Far from the viewport an avatar has its size and its name, and renders nothing. */
  #isAwake = false;

  /** @internal */
  override appear() {
    parking.unpark(this);
    if (this.#isAwake) return;
    this.#isAwake = true;
    this.requestUpdate();
  }

  /** @internal */
  override leave() {
    super.leave();
    if (!this.#isAwake || this.loading === 'eager') return;
    parking.park(this, Math.max(this.loader.picture?.info?.size ?? 0, MIN_BYTES));
  }

  /** @internal */
  sleep() {
    this.unload();
  }

  protected override unload() {
    parking.unpark(this);
    this.#isAwake = false;
    super.unload();
  }

  protected get subject() {
    const { jid, occupant } = this.#owner;
    return [jid, occupant, !jid && this.tree];
  }

  protected get inputs() {
    return [this.hash, this.tree, this.loaderOptions.still];
  }

  protected get loaderOptions() {
    return { live: true, still: this.still || prefersReducedMotion() };
  }

  protected plan(): Plan {
    const stanza = this.readMessage();
    const carried = stanza ? readPicture(stanza) : {};
    const { occupant } = this.#owner;
    const source = this.activeSource;
    const full = this.#owner.jid && normalizeJid(this.#owner.jid);
    // A source that knows rooms can tell an occupant by itself.
    const jid = full && (occupant || source.isRoom ? full : bare(full));
    if (carried.photo !== undefined) return { candidates: [candidateFor(carried.photo, jid)] };

    const hash = readSha1(this.hash) ?? carried.hash;
    const cid = hash && cidOf(hash);
    // With only a JID, the tag stands for whoever has that nick.
    const author = stanza?.name === 'message' ? this.authorAt(jid) : undefined;
    const candidates: Candidate[] = [];
    if (jid) {
      const request = { jid, hash, occupant, author };
      candidates.push({
        peek: (signal) => source.peekAvatar?.({ ...request, signal }),
        fetch: ({ signal }) => source.resolveAvatar({ ...request, signal }),
      });
    } else if (cid) {
      candidates.push({
        peek: () => source.peekCid?.({ cid }),
        fetch: ({ signal }) => source.resolveCid({ cid, signal }),
      });
    } else if (this.name) {
      candidates.push({ carried: () => null });
    }
    return {
      candidates,
      watch: (changed) => [
        jid ? source.watchAvatar?.(jid, changed, occupant, author) : undefined,
        cid ? source.watchCid?.(cid, changed) : undefined,
      ],
    };
  }

  protected override shouldUpdate(changed: PropertyValues) {
    if (this.loading === 'eager') this.#isAwake = true;
    const label = this.#isAwake || this.decorative ? null : this.#label() || null;
    this.internals.role = label && 'img';
    this.internals.ariaLabel = label;
    this.internals.ariaHidden = this.decorative ? 'true' : null;
    return this.#isAwake || this.hasUpdated || changed.has('shape');
  }

  protected override willUpdate() {
    if (this.#isAwake) super.willUpdate();
  }

  protected override render() {
    if (!this.#isAwake) return nothing;
    const label = this.decorative ? '' : this.#label();
    const face = this.loader.picture?.render(label) ?? this.#renderFallback(label);
    return html`${face}<slot name="badge"></slot>`;
  }

  /** What stands in for a picture: the host's own content, else initials on a colour. */
  #renderFallback(label: string) {
    const { jid = '', name } = this.#owner;
    const address = bare(validJid(jid) ?? jid);
    const nick = this.#nick();
    const { local, domain } = splitJid(displayJid(address));
    const words = name ?? nick ?? local?.replace(/[._]/g, ' ') ?? domain;
    const colorKey = nick ?? (address || this.#label());
    // A tag renders several times while it loads, and the colour costs a hash.
    const initials = guard([words, colorKey], () => {
      const style = `--_color: ${colorOf(colorKey)}`;
      return html`<span part="initials" .style=${style}>${initialsOf(words)}</span>`;
    });
    return html`<span class="fallback" role=${label ? 'img' : nothing} aria-label=${label || nothing} aria-hidden=${this.decorative || nothing}
      ><slot name="fallback">${initials}</slot></span>`;
  }

  /** The attributes, with what is missing taken from the stanza. */
  get #owner() {
    const stanza = this.tree && optional(() => this.readMessage());
    const told = stanza && readOwner(stanza);
    const jid = `${this.jid ?? ''}`.trim() || told?.jid;
    return {
      jid,
      name: `${this.name ?? ''}`.trim() || told?.name,
      occupant: this.occupant || (!!told?.occupant && jid === told.jid),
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

function candidateFor(photo: Photo, from: string | undefined): Candidate {
  if (photo instanceof URL) {
    return { about: { from, url: photo.href }, fetch: () => Promise.resolve(photo) };
  }
  return { about: photo ? { from } : undefined, carried: () => photo };
}
