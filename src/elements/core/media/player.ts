import { readBlob } from '../../../bytes/blob.js';
import { FILE, MAX_REQUESTED_BYTES } from '../../../bytes/limits.js';
import { inspect, type MediaInfo } from '../../../bytes/sniff.js';
import { hasCondition, toXmppError, XmppError } from '../../../error.js';
import type { FileRequest } from '../../../source/core/data-source.js';
import { formatError, kindOf, lacksCodec, loadError, type MediaView } from './media-view.js';
import { PlayerElement } from './player-element.js';

/** A larger file is fetched whole only once the user has pressed play. */
const MAX_UNASKED_BYTES = 8 * 1024 * 1024;

export interface PlayableFile {
  url: string;
  kind: 'audio' | 'video';
  /** False if the bytes must be checked before they play. */
  mayStream: boolean;
  /** How long a stream may deliver nothing. */
  timeout: number;
  resolve(request: Pick<FileRequest, 'mode' | 'maxBytes' | 'signal'>): Promise<Blob | URL>;
}

/**
 * Upload services get ranges wrong in many ways, and a plain GET works on all of them.
 *
 * | State       | Meaning                                               | Next                      |
 * | ----------- | ----------------------------------------------------- | ------------------------- |
 * | streaming   | The browser reads the URL, and can seek in it.        | fetching, if that fails   |
 * | fetching    | The source gets the whole file.                       | any other                 |
 * | waiting     | The file is large, and the user has not pressed play. | fetching                  |
 * | whole       | The page has all the bytes.                           | failed                    |
 * | stream-only | The page cannot have them, so it may not seek.        | failed                    |
 * | failed      | The tag shows why.                                    | fetching, by a retry      |
 */
type State = 'streaming' | 'fetching' | 'waiting' | 'whole' | 'stream-only' | 'failed';

/** A sound or a video from the web, which goes on from the whole file when streaming fails. */
export class Player implements MediaView {
  readonly key: string;
  readonly loaded = Promise.resolve();
  readonly isLoaded = true;
  info?: MediaInfo;
  blob?: Blob;
  listener?: MediaView['listener'];

  readonly #file: PlayableFile;
  readonly #element: PlayerElement;
  readonly #released = new AbortController();
  #state: State = 'fetching';
  /** Set if the browser could start to read the URL, which is then the last resort. */
  #streamUrl?: string;

  /** Resolves once the user can press play. Until then, the signal releases it. */
  static async open(file: PlayableFile, signal: AbortSignal): Promise<Player> {
    const player = new Player(file);
    const release = () => player.release();
    signal.addEventListener('abort', release);
    try {
      await player.#load(file.mayStream ? 'stream' : 'whole');
      return player;
    } catch (error) {
      release();
      throw error;
    } finally {
      signal.removeEventListener('abort', release);
    }
  }

  private constructor(file: PlayableFile) {
    this.key = file.url;
    this.#file = file;
    this.#element = new PlayerElement(file, {
      onPlay: () => (this.#state === 'waiting' ? this.#fetchWhole() : this.listener?.onChange()),
      onPause: () => this.listener?.onChange(),
      onBreak: () => this.#handleBreak(),
    });
  }

  get kind() {
    return this.#element.kind;
  }

  get size() {
    return this.#element.size;
  }

  get position() {
    return this.#element.position;
  }

  set position(seconds) {
    this.#element.element.currentTime = seconds;
  }

  get isWaiting() {
    return this.#state === 'waiting';
  }

  get isFetching() {
    return this.#state === 'fetching';
  }

  /** Whether the element has a picture to show. */
  get hasSource() {
    return this.#state === 'streaming' || this.#state === 'whole';
  }

  get isInUse() {
    return this.isFetching || (this.#element.isPlaying && this.#state !== 'failed');
  }

  play() {
    this.#element.play();
  }

  render(alt: string, style = '') {
    return this.#element.render(alt, style);
  }

  release() {
    this.#released.abort();
    this.#element.release();
  }

  async #load(mode: 'stream' | 'whole'): Promise<void> {
    const { signal } = this.#released;
    const wasPlayed = this.#element.wasPlayed;
    const maxBytes = wasPlayed ? MAX_REQUESTED_BYTES : MAX_UNASKED_BYTES;
    // A stream that is left open would hold a connection that the download needs.
    this.#element.detach();
    this.#enter('fetching');
    let content;
    try {
      content = await this.#file.resolve({ mode, maxBytes, signal });
    } catch (error) {
      const isTooLarge = error instanceof XmppError && error.code === 'too-large';
      if (isTooLarge && !wasPlayed) return this.#wait();
      if (isTooLarge || hasCondition(error, 'cors')) return this.#streamOnly(error as XmppError);
      throw error;
    }
    signal.throwIfAborted();
    if (!(content instanceof URL)) return this.#playWhole(content);
    return mode === 'stream' ? this.#stream(content.href) : this.#streamOnly(loadError(this.key));
  }

  async #stream(url: string) {
    const element = this.#element;
    if (await element.attach(url, this.#released.signal)) this.#streamUrl = url;
    // Only the bytes tell a sound in a video's container from a video that cannot be decoded.
    const isBlack = element.kind === 'video' && !element.size.width;
    if (!this.#streamUrl || !element.canSeek || isBlack) return this.#load('whole');
    this.#checkSize();
    this.#enter('streaming');
  }

  async #playWhole(blob: Blob) {
    const info = inspect(await readBlob(blob), { ...FILE, bytes: MAX_REQUESTED_BYTES });
    const kind = kindOf(info.type, `${this.kind}/`);
    if (kind === 'image') throw new XmppError('unsupported-type', `The file is ${info.type}.`);
    this.#released.signal.throwIfAborted();
    this.info = info;
    this.blob = blob.slice(0, blob.size, info.type);
    this.#element.setKind(kind);
    const hasLoaded = await this.#element.attach(this.blob, this.#released.signal);
    if (!hasLoaded || lacksCodec(this.#element.element, info)) throw formatError(info);
    this.#checkSize();
    this.#enter('whole');
  }

  /** The user may have pressed play while the source was asked. */
  #wait() {
    return this.#element.wasPlayed ? this.#load('whole') : this.#enter('waiting');
  }

  #streamOnly(cause: XmppError) {
    if (!this.#streamUrl) throw cause.condition === 'cors' ? loadError(this.key) : cause;
    if (!this.size.width) this.#element.setKind('audio');
    this.#checkSize();
    this.#element.attachLazily(this.#streamUrl);
    this.#enter('stream-only');
  }

  #checkSize() {
    if (this.size.width * this.size.height <= FILE.pixels) return;
    throw new XmppError('too-large', `It has over ${FILE.pixels} pixels.`);
  }

  #handleBreak() {
    if (this.#state === 'streaming') this.#fetchWhole();
    else if (this.#state === 'whole') this.#fail(formatError(this.info!));
    else if (this.#state === 'stream-only') this.#fail(loadError(this.key));
  }

  #fetchWhole() {
    this.#load('whole').catch((error: unknown) => {
      if (!this.#released.signal.aborted) this.#fail(toXmppError(error, 'not-found'));
    });
  }

  #fail(error: XmppError) {
    this.#element.detach();
    this.#enter('failed');
    this.listener?.onError(error, () => this.#fetchWhole());
  }

  #enter(state: State) {
    this.#state = state;
    this.listener?.onChange();
  }
}
