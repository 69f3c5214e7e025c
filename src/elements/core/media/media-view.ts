import type { MediaInfo } from '../../../bytes/sniff.js';
import { networkError, XmppError } from '../../../error.js';
import type { SharedUrl } from './media-urls.js';

export type Kind = 'image' | 'audio' | 'video';

/** A container such as WebM holds sound or video, which only the declared type tells apart. */
export function kindOf(sniffed: string | undefined, declared = ''): Kind {
  if (sniffed?.startsWith('image/')) return 'image';
  const said = /^\s*(audio|video)\//i.exec(declared)?.[1]?.toLowerCase() as Kind | undefined;
  if (said && !sniffed?.startsWith('audio/')) return said;
  if (!sniffed) return /ogg/i.test(declared) ? 'audio' : 'image';
  return sniffed.startsWith('video/') ? 'video' : 'audio';
}

/** Media that a tag can show. */
export interface MediaView {
  /** Tells whether two are the same media. */
  readonly key: string;
  readonly kind: Kind;
  readonly info?: MediaInfo;
  /** Its bytes, if the page has them behind a `blob:` URL. */
  readonly blob?: Blob;
  readonly size: { width: number; height: number };
  readonly loaded: Promise<unknown>;
  readonly isLoaded: boolean;
  /** The user is playing it or waiting for it, so it must not be released. */
  readonly isInUse: boolean;
  /** How many seconds into a sound or a video the user is. */
  position: number;
  /** Set by the loading controller, for what happens after the media has loaded. */
  listener?: { onChange(): void; onError(error: XmppError, retry: () => void): void };
  /** The element, with a text alternative and a size. */
  render(alt: string, style?: string, part?: string): HTMLElement;
  release(): void;
}

export const createPlayerElement = (kind: 'audio' | 'video') =>
  Object.assign(document.createElement(kind), {
    controls: true,
    playsInline: true,
    preload: 'metadata',
  });

export function labelElement(element: HTMLElement, alt: string, style: string, part: string) {
  element.setAttribute('part', part);
  element.setAttribute(element.localName === 'img' ? 'alt' : 'aria-label', alt);
  if (element.localName !== 'audio') element.style.cssText = style;
  return element;
}

export const formatError = ({ type }: MediaInfo) =>
  new XmppError('undecodable', `The browser could not load this ${type} data.`);

/** A browser does not say why it could not load a URL. */
export const loadError = (url: string) =>
  navigator.onLine
    ? new XmppError('undecodable', `The browser could not load ${url}.`, { condition: 'cors' })
    : networkError(new URL(url).host);

/** A browser that lacks a video's codec still plays its sound, in a black box. */
export const lacksCodec = (element: HTMLElement, info: MediaInfo | undefined) =>
  !!info?.type.startsWith('video/') && (element as HTMLVideoElement).videoWidth === 0;

/** An `<img>`, `<audio>` or `<video>` with one URL, which starts to load before it is in the page. */
export class MediaElement implements MediaView {
  readonly key: string;
  readonly kind: Kind;
  readonly info?: MediaInfo;
  readonly sharedUrl: SharedUrl;
  readonly blob?: Blob;
  readonly loaded: Promise<unknown>;
  isLoaded = false;

  readonly #element: HTMLImageElement | HTMLMediaElement;
  readonly #releases: (() => void)[];

  constructor(key: string, kind: Kind, sharedUrl: SharedUrl, info?: MediaInfo) {
    const { url, blob, release } = (this.sharedUrl = sharedUrl);
    this.key = key;
    this.kind = kind;
    this.info = info;
    this.blob = blob;
    this.#releases = [release];
    const element = (this.#element =
      kind === 'image'
        ? Object.assign(new Image(), { referrerPolicy: 'no-referrer' })
        : createPlayerElement(kind));
    element.src = url;
    this.loaded = new Promise((resolve, reject) => {
      const fail = (element.onerror = () => reject(info ? formatError(info) : loadError(url)));
      element.onload = element.onloadedmetadata = () =>
        lacksCodec(element, info) ? fail() : resolve((this.isLoaded = true));
    });
  }

  /** As the browser has found once it has loaded, which turns a photo upright; until then, by its header. */
  get size() {
    const shown = this.#element as Partial<HTMLImageElement & HTMLVideoElement>;
    const width = (shown.naturalWidth ?? shown.videoWidth) || this.info?.width;
    const height = (shown.naturalHeight ?? shown.videoHeight) || this.info?.height;
    return { width: width ?? 0, height: height ?? 0 };
  }

  get isInUse() {
    return (this.#element as Partial<HTMLMediaElement>).paused === false;
  }

  get position() {
    return (this.#element as Partial<HTMLMediaElement>).currentTime ?? 0;
  }

  set position(seconds) {
    if ('currentTime' in this.#element) this.#element.currentTime = seconds;
  }

  /** Adds something to undo when the media is released. */
  onRelease(release: (() => void) | undefined) {
    if (release) this.#releases.push(release);
  }

  release() {
    for (const release of this.#releases.splice(0)) release();
  }

  render(alt: string, style = '', part: string = this.kind) {
    return labelElement(this.#element, alt, style, part);
  }
}
