import { untilAborted } from '../../../utils/async.js';
import { createPlayerElement, labelElement } from './media-view.js';

interface Options {
  kind: 'audio' | 'video';
  timeout: number;
}

interface Listener {
  onPlay(): void;
  onPause(): void;
  /** The source has failed, or has delivered nothing for the timeout. */
  onBreak(): void;
}

/** An `<audio>` or a `<video>` that keeps its position, and goes on playing, when its source changes. */
export class PlayerElement {
  element!: HTMLMediaElement;
  size = { width: 0, height: 0 };
  /** Whether the user wants it to play, also while it has no source. */
  isPlaying = false;
  wasPlayed = false;
  /** In seconds. The element itself forgets it with its source. */
  position = 0;

  readonly #timeout: number;
  readonly #listener: Listener;
  /** Settles the `attach` that is under way. */
  #onAttached?: (hasLoaded: boolean) => void;
  #stallTimer?: ReturnType<typeof setTimeout>;

  constructor({ kind, timeout }: Options, listener: Listener) {
    this.#timeout = timeout;
    this.#listener = listener;
    this.#createElement(kind);
  }

  get kind() {
    return this.element.localName as 'audio' | 'video';
  }

  get canSeek() {
    const { seekable, duration } = this.element;
    return seekable.length > 0 && seekable.end(seekable.length - 1) >= duration - 1e-3;
  }

  /** Call it only while there is no source. */
  setKind(kind: 'audio' | 'video') {
    if (kind !== this.kind) this.#createElement(kind);
  }

  /** Resolves to whether the browser could read the metadata. */
  attach(source: string | Blob, signal: AbortSignal): Promise<boolean> {
    this.#setSource(typeof source === 'string' ? source : URL.createObjectURL(source), 'metadata');
    this.#watchForStall();
    return untilAborted(new Promise((resolve) => (this.#onAttached = resolve)), signal);
  }

  /** The browser opens no connection until the user plays it. */
  attachLazily(url: string) {
    this.#setSource(url, 'none');
  }

  /** Closes the connection, or lets go of the bytes. */
  detach() {
    const { element } = this;
    const { src } = element;
    clearTimeout(this.#stallTimer);
    this.#onAttached = undefined;
    element.controls = false;
    if (!src) return;
    element.defaultPlaybackRate = element.playbackRate;
    element.removeAttribute('src');
    element.load();
    if (src.startsWith('blob:')) URL.revokeObjectURL(src);
  }

  /** A press of play with no source still counts as the user's gesture once there is one. */
  play() {
    this.element.play().catch(() => {});
  }

  release() {
    this.isPlaying = false;
    this.detach();
  }

  render(alt: string, style: string) {
    return labelElement(this.element, alt, style, this.kind);
  }

  #setSource(src: string, preload: 'metadata' | 'none') {
    const { element } = this;
    // The host may have set a position while there was no source.
    this.position = element.currentTime || this.position;
    Object.assign(element, { controls: true, preload, src });
    if (this.isPlaying) this.play();
  }

  #createElement(kind: 'audio' | 'video') {
    const element = (this.element = createPlayerElement(kind));
    const on = (types: string, handle: () => void) => {
      for (const type of types.split(' ')) {
        element.addEventListener(type, () => element === this.element && handle());
      }
    };
    on('loadedmetadata', () => this.#handleMetadata());
    on('error', () => this.#handleBreak());
    on('waiting seeking progress', () => this.#watchForStall());
    on('seeking timeupdate', () => {
      if (element.readyState) this.position = element.ended ? 0 : element.currentTime;
    });
    on('play', () => {
      this.isPlaying = this.wasPlayed = true;
      this.#listener.onPlay();
    });
    on('pause', () => {
      // A browser pauses by itself when its source fails.
      if (!element.error && element.paused) this.isPlaying = false;
      this.#listener.onPause();
    });
  }

  #handleMetadata() {
    const { videoWidth = 0, videoHeight = 0 } = this.element as Partial<HTMLVideoElement>;
    this.size = { width: videoWidth, height: videoHeight };
    if (this.position && this.canSeek) this.element.currentTime = this.position;
    this.#onAttached?.(true);
    this.#onAttached = undefined;
  }

  #handleBreak() {
    if (this.#onAttached) this.#onAttached(false);
    else this.#listener.onBreak();
  }

  #watchForStall() {
    clearTimeout(this.#stallTimer);
    this.#stallTimer = setTimeout(() => {
      const { src, readyState, paused, seeking, HAVE_FUTURE_DATA } = this.element;
      const needsData = this.#onAttached || ((!paused || seeking) && readyState < HAVE_FUTURE_DATA);
      if (src && needsData) this.#handleBreak();
    }, this.#timeout);
  }
}
