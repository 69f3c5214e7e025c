import type { Bytes } from '../bytes/base64.js';
import { dataElement, readCid } from '../protocol/bob/data.js';
import { attempt, toXmppError } from '../error.js';
import { mediaElement, xhtmlImage } from '../protocol/bob/cid-references.js';
import type { Dimensions } from '../protocol/form/media-element.js';
import { bare, normalizeJid, splitJid, validJid } from '../protocol/core/jid.js';
import { CLIENT } from '../protocol/core/namespaces.js';
import { readStanza, type StanzaInput } from '../xml/read-stanza.js';
import { inspect } from '../bytes/sniff.js';
import type { Element } from '../xml/element.js';
import type { ConnectionAdapter } from './core/adapter.js';
import type {
  AvatarPeek,
  AvatarRequest,
  CidRequest,
  DataSource,
  PublishOptions,
} from './core/data-source.js';
import { FEATURES } from './core/discovery.js';
import type { XmppSourceOptions } from './core/options.js';
import { blocked, decide, type Policy } from './core/policy.js';
import type { Publisher } from './avatar/publishing/publisher.js';
import { Session } from './core/session.js';
import type { ShareOptions } from './bob/shares.js';

const toBlob = (bytes: Bytes) => new Blob([bytes], { type: inspect(bytes).type });

function readOutgoing(input: StanzaInput): Element {
  const stanza = readStanza(input);
  stanza.attrs.xmlns ??= CLIENT;
  return stanza;
}

/** Makes each failure an `XmppError`, but for the caller's own abort. */
async function guarded<T>(work: () => Promise<T>, signal?: AbortSignal): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw signal?.aborted && error === signal.reason ? error : toXmppError(error, 'invalid');
  }
}

/** The data source that speaks XMPP, over the host's connection. */
export class XmppSource implements DataSource {
  /** The disco features that a host with its own service discovery should list. */
  readonly features = FEATURES;
  readonly policy?: Policy;

  // Not `#private`, which would fail when a framework wraps the source in a proxy.
  private readonly session: Session;
  private publisher?: Promise<Publisher>;

  constructor(adapter?: ConnectionAdapter, options: XmppSourceOptions = {}) {
    this.policy = options.policy;
    this.session = new Session(adapter, options);
  }

  get jid(): string | undefined {
    return this.session.connection.jid;
  }

  async resolveAvatar(request: AvatarRequest): Promise<Blob | URL | null> {
    const photo = await guarded(() => this.session.avatars.resolve(request), request?.signal);
    return photo instanceof Uint8Array ? toBlob(photo) : photo;
  }

  peekAvatar(request: AvatarPeek): Bytes | null | undefined {
    return this.session.avatars.peek(request);
  }

  watchAvatar(jid: string, changed: (replaced?: boolean) => void, occupant?: boolean): () => void {
    return this.session.avatars.watch(jid, changed, occupant);
  }

  isRoom(jid: string): boolean {
    return this.session.rooms.has(validJid(jid) ?? '');
  }

  nickIn(room: string): string | undefined {
    const occupant = this.jid && this.session.rooms.stayIn(validJid(room) ?? '')?.occupant;
    return occupant ? splitJid(occupant).resource : undefined;
  }

  isInRoom(room: string): Promise<boolean> {
    return guarded(() => this.session.rooms.isInside(bare(normalizeJid(room))));
  }

  resolveCid(request: CidRequest): Promise<Blob> {
    return guarded(async () => {
      const { from, type, consent } = request;
      const cid = readCid(request.cid);
      const decision = decide(this.policy, { from, cid, type });
      if (decision === 'deny' || (decision === 'ask' && !consent)) throw blocked({ from });
      const { shares, cids } = this.session;
      return toBlob(shares.find(cid)?.bytes ?? (await cids.resolve({ ...request, cid })));
    }, request?.signal);
  }

  peekCid({ cid, from }: Omit<CidRequest, 'signal'>): Bytes | undefined {
    return this.session.shares.find(cid)?.bytes ?? this.session.cids.peek(readCid(cid), from);
  }

  watchCid(cid: string, changed: () => void): () => void {
    return this.session.cids.watch(cid, changed);
  }

  /** Learns from a stanza that did not come through the adapter. Bad input is passed over. */
  ingest(stanza: StanzaInput) {
    attempt(() => this.session.ingest(readStanza(stanza)));
  }

  keepContent(stanza: StanzaInput) {
    attempt(() => this.session.keepContent(readStanza(stanza)));
  }

  /** Sets or, with null, removes a picture. Resolves to its hash, `''` for none. */
  publishAvatar(photo: Blob | null, options: PublishOptions = {}): Promise<string> {
    const { connection, store } = this.session;
    const occasion = { account: connection.account, untilCleared: store.untilCleared.signal };
    return guarded(async () => (await this.loadPublisher()).publish(photo, options, occasion));
  }

  /** Serves bytes to whoever asks for them. Resolves to their cid. */
  share(blob: Blob, options: ShareOptions = {}): Promise<string> {
    return guarded(() => this.session.shares.add(blob, options));
  }

  unshare(cid: string) {
    this.session.shares.delete(cid);
  }

  /** The `<data>` element that carries a shared item inline. */
  dataElement(cid: string): Element {
    return dataElement(readCid(cid), this.session.shares.get(cid));
  }

  /** The XHTML-IM `<html>` element that shows a cid as an image. */
  xhtmlElement(cid: string, image: Dimensions & { alt?: string } = {}): Element {
    return xhtmlImage(readCid(cid), image);
  }

  /** The `<media>` element that puts a shared item in a form field. */
  mediaElement(cid: string, dimensions: Dimensions = {}): Element {
    return mediaElement(readCid(cid), this.session.shares.get(cid).type, dimensions);
  }

  async send(stanza: StanzaInput): Promise<void> {
    await this.session.connection.send(this.session.decorate(readOutgoing(stanza)));
  }

  async request(iq: StanzaInput): Promise<Element> {
    return this.session.connection.request(readOutgoing(iq));
  }

  watchConnection(changed: () => void): () => void {
    return this.session.connectionWatchers.add('', changed);
  }

  watchStanzas(received: (stanza: Element) => void): () => void {
    return this.session.stanzaWatchers.add('', received);
  }

  /** Forgets every picture and share, on disk too. Rejects if anything may be left there. */
  clear(): Promise<void> {
    return this.session.clear();
  }

  /** Lets go of the connection and the database. */
  dispose() {
    this.session.dispose();
  }

  private loadPublisher(): Promise<Publisher> {
    const { connection, connectionWatchers, avatars, announcer } = this.session;
    const parts = { connection, connectionWatchers, downloads: avatars.downloads };
    return (this.publisher ??= import('./avatar/publishing/publisher.js').then(
      ({ Publisher }) => new Publisher({ ...parts, ownHash: announcer?.hash }),
      (cause: unknown) => {
        this.publisher = undefined;
        throw toXmppError(cause, 'offline');
      },
    ));
  }
}
