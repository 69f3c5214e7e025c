import type { Bytes } from '../bytes/base64.js';
import { toBlob } from '../bytes/sniff.js';
import { attempt, toXmppError } from '../error.js';
import { mediaElement, xhtmlImage } from '../protocol/bob/cid-references.js';
import { dataElement, readCid } from '../protocol/bob/data.js';
import { bare, normalizeJid, splitJid, validJid } from '../protocol/core/jid.js';
import { memoized } from '../protocol/core/memoized.js';
import { readOutgoing } from '../protocol/core/stanza.js';
import type { Dimensions } from '../protocol/form/media-element.js';
import type { Element } from '../xml/element.js';
import { readStanza, type StanzaInput } from '../xml/read-stanza.js';
import type { ShareOptions } from './bob/shares.js';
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
import { Session } from './core/session.js';
import type { FileShelf } from './file/shelf.js';
import type { Upload, UploadOptions } from './file/upload.js';
import { createParts, type Parts } from './parts.js';

/** Makes each failure an `XmppError`, but for the caller's own abort. */
async function guarded<T>(work: () => Promise<T>, signal?: AbortSignal): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw signal?.aborted && error === signal.reason ? error : toXmppError(error, 'invalid');
  }
}

/** One for all the tags that wait for the same cid. */
const sharedBlob = memoized(toBlob);

/** The data source that speaks XMPP, over the host's connection. */
export class XmppSource implements DataSource {
  /** The disco features that a host with its own service discovery should list. */
  readonly features = FEATURES;
  readonly policy?: Policy;

  // Not `#private`, which would fail when a framework wraps the source in a proxy.
  private readonly session: Session<Parts>;

  constructor(adapter?: ConnectionAdapter, options: XmppSourceOptions = {}) {
    this.policy = options.policy;
    this.session = new Session(adapter, options, createParts);
  }

  private get parts(): Parts {
    return this.session.parts;
  }

  get jid(): string | undefined {
    return this.session.core.connection.jid;
  }

  /** @internal */
  get files(): FileShelf {
    return this.parts.files.shelf;
  }

  /** @internal */
  untilReady(): Promise<boolean> {
    return this.session.firstSignIn();
  }

  async resolveAvatar(request: AvatarRequest): Promise<Blob | URL | null> {
    const photo = await guarded(() => this.parts.avatars.resolve(request), request?.signal);
    return photo instanceof Uint8Array ? toBlob(photo) : photo;
  }

  peekAvatar(request: AvatarPeek): Bytes | null | undefined {
    return this.parts.avatars.peek(request);
  }

  watchAvatar(
    jid: string,
    changed: (replaced?: boolean) => void,
    occupant?: boolean,
    author?: string,
  ): () => void {
    return this.parts.avatars.watch({ jid, occupant, author }, changed);
  }

  isRoom(jid: string): boolean {
    return this.parts.rooms.has(validJid(jid) ?? '');
  }

  authorOf(from: string, stanza?: Element): string | undefined {
    return this.parts.rooms.authorOf(validJid(from), stanza);
  }

  nickIn(room: string): string | undefined {
    const occupant = this.jid && this.parts.rooms.stays.in(validJid(room) ?? '')?.occupant;
    return occupant ? splitJid(occupant).resource : undefined;
  }

  isInRoom(room: string): Promise<boolean> {
    return guarded(() => this.parts.rooms.isInside(bare(normalizeJid(room))));
  }

  resolveCid(request: CidRequest): Promise<Blob> {
    return guarded(async () => {
      const { from, type, consent } = request;
      const cid = readCid(request.cid);
      const decision = decide(this.policy, { from, cid, type });
      if (decision === 'deny' || (decision === 'ask' && !consent)) throw blocked({ from });
      const { shares, cids } = this.parts;
      return sharedBlob(shares.find(cid)?.bytes ?? (await cids.resolve({ ...request, cid })));
    }, request?.signal);
  }

  peekCid(request: Omit<CidRequest, 'signal'>): Bytes | undefined {
    const cid = readCid(request.cid);
    return this.parts.shares.find(cid)?.bytes ?? this.parts.cids.peek({ ...request, cid });
  }

  watchCid(cid: string, changed: () => void): () => void {
    return this.parts.cids.cache.watch(cid, changed);
  }

  /** Learns from a stanza that did not come through the adapter. Bad input is passed over. */
  ingest(stanza: StanzaInput) {
    attempt(() => this.session.hear(readStanza(stanza), { isLive: false }));
  }

  keepContent(stanza: StanzaInput) {
    attempt(() => this.session.keep(readStanza(stanza)));
  }

  /** Sets or, with null, removes a picture. Resolves to its hash, `''` for none. */
  publishAvatar(photo: Blob | null, options: PublishOptions = {}): Promise<string> {
    return guarded(() => this.parts.publishing.publish(photo, options));
  }

  /** Sends a file to the server's upload service. Sending the message that shares it is the host's job. */
  upload(file: Blob, options: UploadOptions = {}): Promise<Upload> {
    return guarded(() => this.parts.files.upload(file, options), options.signal);
  }

  /** Serves bytes to whoever asks for them. Resolves to their cid. */
  share(blob: Blob, options: ShareOptions = {}): Promise<string> {
    return guarded(() => this.parts.shares.add(blob, options));
  }

  unshare(cid: string) {
    this.parts.shares.delete(cid);
  }

  /** The `<data>` element that carries a shared item inline. */
  dataElement(cid: string): Element {
    return dataElement(readCid(cid), this.parts.shares.get(cid));
  }

  /** The XHTML-IM `<html>` element that shows a cid as an image. */
  xhtmlElement(cid: string, image: Dimensions & { alt?: string } = {}): Element {
    return xhtmlImage(readCid(cid), image);
  }

  /** The `<media>` element that puts a shared item in a form field. */
  mediaElement(cid: string, dimensions: Dimensions = {}): Element {
    return mediaElement(readCid(cid), this.parts.shares.get(cid).type, dimensions);
  }

  async send(stanza: StanzaInput): Promise<void> {
    await this.session.core.connection.send(this.session.decorate(stanza));
  }

  async request(iq: StanzaInput): Promise<Element> {
    return this.session.core.connection.request(readOutgoing(iq));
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
}
