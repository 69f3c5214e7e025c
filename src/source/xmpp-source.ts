import type { Bytes } from '../bytes/base64.js';
import { toBlob, toFileBlob } from '../bytes/blob.js';
import { readImageHeader } from '../bytes/image-header.js';
import { isolate, toXmppError } from '../error.js';
import { mediaElement, xhtmlImage } from '../protocol/bob/cid-references.js';
import { dataElement, readCid } from '../protocol/bob/data.js';
import { bare, normalizeJid, splitJid, validJid } from '../protocol/core/jid.js';
import { readOutgoing } from '../protocol/core/stanza.js';
import type { PairKeys } from '../protocol/file/pair-keys.js';
import type { Dimensions } from '../protocol/form/media-element.js';
import { memoize } from '../utils/memoize.js';
import type { Element } from '../xml/element.js';
import { readStanza, type StanzaInput } from '../xml/read-stanza.js';
import type { ShareOptions } from './bob/shares.js';
import type { ConnectionAdapter } from './core/adapter.js';
import type {
  AvatarPeek,
  AvatarRequest,
  CidRequest,
  DataSource,
  FileKey,
  FilePairing,
  FileRequest,
  PublishOptions,
  RequestOptions,
  Upload,
  UploadOptions,
} from './core/data-source.js';
import { FEATURES } from './core/discovery.js';
import type { XmppSourceOptions } from './core/options.js';
import { enforce, type Policy } from './core/policy.js';
import { Session } from './core/session.js';
import { createModules, type Modules } from './modules.js';

/** A gateway can hold its answer for a minute, while the user scans a code. */
const SLOW_TIMEOUT_MS = 90_000;

/** Turns each failure into an `XmppError`, except the caller's own abort. */
async function withXmppErrors<T>(work: () => Promise<T>, signal?: AbortSignal): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw signal?.aborted && error === signal.reason ? error : toXmppError(error, 'invalid');
  }
}

/** All the tags that wait for the same cid get one Blob. */
const sharedBlob = memoize((bytes: Bytes) => toBlob(bytes));

/** The data source that speaks XMPP, over the host's connection. */
export class XmppSource implements DataSource {
  /** The disco features that a host with its own service discovery should list. */
  readonly features = FEATURES;
  readonly policy?: Policy;

  // A `#private` field would fail when a framework wraps the source in a proxy.
  private readonly session: Session<Modules>;

  constructor(adapter?: ConnectionAdapter, options: XmppSourceOptions = {}) {
    this.policy = options.policy;
    this.session = new Session(adapter, options, createModules);
  }

  private get modules(): Modules {
    return this.session.modules;
  }

  get jid(): string | undefined {
    return this.session.core.connection.jid;
  }

  /** @internal */
  untilReady(): Promise<boolean> {
    return this.session.waitForFirstSignIn();
  }

  async resolveAvatar(request: AvatarRequest): Promise<Blob | URL | null> {
    const photo = await withXmppErrors(
      () => this.modules.avatars.resolve(request),
      request?.signal,
    );
    if (!(photo instanceof URL)) return photo && toBlob(photo);
    const { signal } = request;
    const file = { url: photo.href, mode: 'stream', cache: false, signal } as const;
    return withXmppErrors(() => this.modules.files.resolver.resolveFile(file, this.policy), signal);
  }

  peekAvatar(request: AvatarPeek): Bytes | null | undefined {
    return this.modules.avatars.peek(request);
  }

  watchAvatar(
    jid: string,
    changed: (replaced?: boolean) => void,
    occupant?: boolean,
    author?: string,
  ): () => void {
    return this.modules.avatars.watch({ jid, occupant, author }, changed);
  }

  isRoom(jid: string): boolean {
    return this.modules.rooms.has(validJid(jid) ?? '');
  }

  authorOf(from: string, stanza?: Element): string | undefined {
    return this.modules.rooms.authorOf(validJid(from), stanza);
  }

  nickIn(room: string): string | undefined {
    const occupant = this.jid && this.modules.rooms.joined.get(validJid(room) ?? '')?.occupantJid;
    return occupant ? splitJid(occupant).resource : undefined;
  }

  isInRoom(room: string): Promise<boolean> {
    return withXmppErrors(() => this.modules.rooms.isUserIn(bare(normalizeJid(room))));
  }

  resolveCid(request: CidRequest): Promise<Blob> {
    return withXmppErrors(async () => {
      const { from, type, consent } = request;
      const cid = readCid(request.cid);
      enforce(this.policy, { from, cid, type }, consent);
      const { shares, cids } = this.modules;
      const bytes = shares.find(cid)?.bytes ?? (await cids.resolve({ ...request, cid }));
      return request.anyType ? toFileBlob(bytes) : sharedBlob(bytes);
    }, request?.signal);
  }

  peekCid(request: Omit<CidRequest, 'signal'>): Bytes | undefined {
    const cid = readCid(request.cid);
    return this.modules.shares.find(cid)?.bytes ?? this.modules.cids.peek({ ...request, cid });
  }

  watchCid(cid: string, changed: () => void): () => void {
    return this.modules.cids.cache.watch(cid, changed);
  }

  resolveFile(request: FileRequest): Promise<Blob | URL> {
    return withXmppErrors(async () => {
      const { from, url, type, consent } = request;
      enforce(this.policy, { from, url, type }, consent);
      return this.modules.files.resolver.resolveFile(request, this.policy);
    }, request?.signal);
  }

  peekFile(file: FileKey): Bytes | undefined {
    return this.modules.files.resolver.peekFile(file);
  }

  watchFile(file: FileKey, changed: () => void): () => void {
    return this.modules.files.resolver.watchFile(file, changed);
  }

  /** @internal */
  mayHaveFile(file: FileKey): boolean {
    return this.modules.files.resolver.mayHaveFile(file);
  }

  /** @internal */
  loadCachedFile(file: FileKey): Promise<Bytes | undefined> {
    return this.modules.files.resolver.loadCachedFile(file);
  }

  /** @internal */
  pairFiles(keys: PairKeys): FilePairing {
    return this.modules.files.resolver.pairFiles(keys);
  }

  /** @internal */
  get transferTimeout(): number {
    return this.modules.files.resolver.transferTimeout;
  }

  /** @internal */
  canLinkTo(url: string): boolean {
    return this.modules.files.resolver.canLinkTo(url);
  }

  /** Learns from a stanza that did not come through the adapter. Bad input is ignored. */
  ingest(stanza: StanzaInput) {
    isolate(() => this.session.handleStanza(readStanza(stanza), { isLive: false }));
  }

  keepContent(stanza: StanzaInput) {
    isolate(() => this.session.cacheContent(readStanza(stanza)));
  }

  /** Sets or, with null, removes a picture. Resolves to its hash, `''` for none. */
  publishAvatar(photo: Blob | null, options: PublishOptions = {}): Promise<string> {
    return withXmppErrors(() => this.modules.publishing.publish(photo, options));
  }

  /** Sends a file to the server's upload service. Sending the message that shares it is the host's job. */
  upload(file: Blob, options: UploadOptions = {}): Promise<Upload> {
    return withXmppErrors(() => this.modules.files.upload(file, options), options.signal);
  }

  /** Serves bytes to whoever asks for them. Resolves to their cid. */
  share(blob: Blob, options: ShareOptions = {}): Promise<string> {
    return withXmppErrors(() => this.modules.shares.add(blob, options));
  }

  unshare(cid: string) {
    this.modules.shares.delete(cid);
  }

  /** The `<data>` element that carries a shared item inline. */
  dataElement(cid: string): Element {
    return dataElement(readCid(cid), this.modules.shares.get(cid));
  }

  /** The XHTML-IM `<html>` element that shows a cid as an image. */
  xhtmlElement(cid: string, image: Dimensions & { alt?: string } = {}): Element {
    return xhtmlImage(readCid(cid), image);
  }

  /** The `<media>` element that puts a shared item in a form field, by default at its own size. */
  mediaElement(cid: string, dimensions: Dimensions = {}): Element {
    const { bytes, type } = this.modules.shares.get(cid);
    const { width, height } =
      dimensions.width || dimensions.height ? dimensions : readImageHeader(bytes, type);
    return mediaElement(readCid(cid), type, { width, height });
  }

  async send(stanza: StanzaInput): Promise<void> {
    await this.session.core.connection.send(this.session.decorate(stanza));
  }

  async request(iq: StanzaInput, { isSlow }: RequestOptions = {}): Promise<Element> {
    const { connection, options } = this.session.core;
    const timeoutMs = isSlow ? (options.timeout ?? SLOW_TIMEOUT_MS) : undefined;
    return connection.request(readOutgoing(iq), undefined, { timeoutMs, outlastsStream: true });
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

  /** Detaches from the connection, and closes the database. */
  dispose() {
    this.session.dispose();
  }
}
