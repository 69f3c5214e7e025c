import type { PairKeys } from '../../protocol/file/pair-keys.js';
import type { Cipher, FileSource } from '../../protocol/file/shared-file.js';
import type { Element } from '../../xml/element.js';
import type { StanzaInput } from '../../xml/read-stanza.js';
import type { Policy } from './policy.js';

export interface CidRequest {
  cid: string;
  from?: string;
  /** Which person in a room `from` means, as `authorOf` named them. */
  author?: string;
  /** The media type that the sender declared. */
  type?: string;
  /** The user agreed where the policy asks. */
  consent?: boolean;
  /** The user asked to try again, so an earlier failure does not count. */
  retry?: boolean;
  /** The bytes are to be saved, so they need not be media. */
  anyType?: boolean;
  signal: AbortSignal;
}

export interface AvatarRequest {
  jid: string;
  /** A SHA-1 to show in place of the latest that was announced. */
  hash?: string;
  /** The JID is a room occupant's, whether or not the room is known. */
  occupant?: boolean;
  /** Which person in a room `jid` means, as `authorOf` named them. */
  author?: string;
  /** The host asked to try again, so an earlier failure does not count. */
  retry?: boolean;
  signal: AbortSignal;
}

/** With a signal, the tag is near the viewport, and an answer that may be stale is worth checking. */
export type AvatarPeek = Omit<AvatarRequest, 'signal'> & { signal?: AbortSignal };

export interface Progress {
  loaded: number;
  /** 0 if the size is not known. */
  total: number;
}

/** What identifies a file. One whose address has not been sent yet has only its hashes. */
export interface FileKey {
  /** It never holds a key. */
  url?: string;
  /** The hashes that the sender gave for the decrypted bytes, in lower-case hex and the best first. */
  hashes?: string[];
  /** Set if the bytes at `url` are encrypted. */
  cipher?: Cipher;
}

export interface FileRequest extends FileKey {
  url: string;
  from?: string;
  /** The name, the type and the size are the sender's claims. */
  name?: string;
  type?: string;
  size?: number;
  /**
   * What the tag wants. For `stream`, a `URL` is best. For `show`, the default, a `Blob` is best,
   * because it can be checked. For `whole`, the user is to save the file, or it does not stream.
   */
  mode?: 'stream' | 'show' | 'whole';
  /** The most that the tag wants now. Reject a larger file as `too-large`. 64 MiB by default. */
  maxBytes?: number;
  /** False for what must be fetched anew each time, such as a CAPTCHA. */
  cache?: boolean;
  /** The user or the tag's policy has agreed to this request. */
  consent?: boolean;
  signal: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

/** What other messages have said of one message's files. @internal */
export interface FilePairing {
  /** Whether an earlier message shows the files, so that this one has nothing to show. */
  isShownElsewhere(): boolean;
  /** For each file, the sources that later messages gave. */
  addedSources(): FileSource[][];
  watch(changed: () => void): () => void;
}

export interface RequestOptions {
  /** The answer may wait for a person, as a command's does. */
  isSlow?: boolean;
}

export interface UploadOptions {
  signal?: AbortSignal;
  /** Both numbers are bytes. */
  onProgress?: (progress: Progress) => void;
  /** Removes a photo's place, camera, time and thumbnail. One that cannot be cleaned is refused. */
  stripMetadata?: boolean;
  /** Scales a still photo down, so that its longer side has at most this many pixels. */
  maxSide?: number;
  /** Encrypts the file (XEP-0454). The result's `url` then holds the key. */
  encrypt?: boolean;
  /** The text that stands for the file, such as a picture's `alt`. */
  description?: string;
}

export interface Upload {
  url: string;
  /** The children of the message that shares the file. An encrypted file has none. */
  elements: Element[];
}

export interface PublishOptions {
  /** The side of the square, in pixels. 96 by default. */
  size?: number;
  /** What the picture stays under, counted after base64. 8,000 by default. */
  maxBytes?: number;
  /** A room that the user owns. By default the picture is the user's own. */
  jid?: string;
}

/** Files and other media on the web. Without `resolveFile`, the library fetches them itself. */
export interface SharedFileSource {
  /** Resolves to the file's decrypted and verified bytes, or to a URL for the browser to load. */
  resolveFile?(request: FileRequest): Promise<Blob | URL>;
  /** Returns the bytes if they are in memory now, for the first paint. */
  peekFile?(file: FileKey): Uint8Array<ArrayBuffer> | undefined;
  /** Calls back when asking again for that file may succeed. Returns the function that stops it. */
  watchFile?(file: FileKey, changed: () => void): () => void;

  /** @internal Whether `loadCachedFile` has a chance of finding it. */
  mayHaveFile?(file: FileKey): boolean;
  /** @internal Looks in memory and on disk, and never on the web. */
  loadCachedFile?(file: FileKey): Promise<Uint8Array<ArrayBuffer> | undefined>;
  /** @internal */
  pairFiles?(keys: PairKeys): FilePairing;
  /** @internal How many milliseconds a transfer may move no byte. */
  readonly transferTimeout?: number;
  /** @internal Whether a plain link to the URL reaches the file. */
  canLinkTo?(url: string): boolean;
}

/** What forms and the launch handler need of a source. */
export interface SendingSource {
  /** The user's full JID while signed in. */
  readonly jid?: string;
  /** Calls back when `jid` changes. */
  watchConnection?(changed: () => void): () => void;
  watchStanzas?(received: (stanza: Element) => void): () => void;
  send?(stanza: StanzaInput): Promise<void>;
  /** Sends an IQ and resolves to its result. An error reply rejects with an `XmppError`. */
  request?(iq: StanzaInput, options?: RequestOptions): Promise<Element>;
}

export interface RoomSource {
  /** Whether a JID is known to be a room's or one of its occupants'. */
  isRoom?(jid: string): boolean;
  /**
   * Names the person in a room who sent a stanza, or who has that JID now. Requests that carry the
   * name mean that person, whoever has the nick by then. The JID is normalised.
   */
  authorOf?(from: string, stanza?: Element): string | undefined;
  /** The user's last known nick in a room. Undefined if they are not known to be in it. */
  nickIn?(room: string): string | undefined;
  /** Whether the user is in a room now. It may ask the room. */
  isInRoom?(room: string): Promise<boolean>;
}

/** Where tags get what their stanza does not carry. Only the first two members are required. */
export interface DataSource extends SharedFileSource, SendingSource, RoomSource {
  resolveCid(request: CidRequest): Promise<Blob | URL>;
  /** Null means that there is no picture. */
  resolveAvatar(request: AvatarRequest): Promise<Blob | URL | null>;

  /**
   * Calls back when asking again may give another answer; with `true` if the JID is now someone
   * else's, as when an occupant leaves. Returns the function that stops it.
   */
  watchAvatar?(
    jid: string,
    changed: (replaced?: boolean) => void,
    occupant?: boolean,
    author?: string,
  ): () => void;
  /** Calls back when asking again for that cid may succeed. */
  watchCid?(cid: string, changed: () => void): () => void;

  /** Returns the answer if it is in memory now, for the first paint, and else undefined. */
  peekAvatar?(request: AvatarPeek): Uint8Array<ArrayBuffer> | null | undefined;
  peekCid?(request: Omit<CidRequest, 'signal'>): Uint8Array<ArrayBuffer> | undefined;
  /** Caches the bytes in a tag's stanza, and learns nothing else from it. */
  keepContent?(stanza: StanzaInput): void;
  policy?: Policy;
  /**
   * Lets a tag wait for the first sign-in before it reports `offline`. True means "ask again".
   * @internal
   */
  untilReady?(signal: AbortSignal): Promise<boolean>;

  publishAvatar?(photo: Blob | null, options?: PublishOptions): Promise<string>;
  upload?(file: Blob, options?: UploadOptions): Promise<Upload>;
}
