import type { MediaInfo } from '../../../bytes/sniff.js';
import { XmppError } from '../../../error.js';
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

/** An `<img>`, `<audio>` or `<video>`, which starts to load before it is in the page. */
export class MediaView {
  /** Tells whether two are the same media. */
  readonly key: string;
  readonly kind: Kind;
  readonly info?: MediaInfo;
  readonly loaded: Promise<unknown>;
  isLoaded = false;

  readonly #element: HTMLImageElement | HTMLMediaElement;
  readonly #releases: (() => void)[];

  constructor(key: string, kind: Kind, { url, release }: SharedUrl, info?: MediaInfo) {
    this.key = key;
    this.kind = kind;
    this.info = info;
    this.#releases = [release];
    const element = (this.#element =
      kind === 'image'
        ? Object.assign(new Image(), { referrerPolicy: 'no-referrer' })
        : Object.assign(document.createElement(kind), {
            controls: true,
            playsInline: true,
            preload: 'metadata',
          }));
    element.src = url;
    this.loaded = new Promise((resolve, reject) => {
      const what = info ? `this ${info.type} data` : url;
      element.onload = element.onloadedmetadata = () => resolve((this.isLoaded = true));
      element.onerror = () =>
        reject(new XmppError('undecodable', `The browser could not load ${what}.`));
    });
  }

  /** As the browser has found once it has loaded, which turns a photo upright; until then, by its header. */
  get size(): { width: number; height: number } {
    const shown = this.#element as Partial<HTMLImageElement & HTMLVideoElement>;
    const width = (shown.naturalWidth ?? shown.videoWidth) || this.info?.width;
    const height = (shown.naturalHeight ?? shown.videoHeight) || this.info?.height;
    return { width: width ?? 0, height: height ?? 0 };
  }

  /** Adds something to undo when the media is released. */
  onRelease(release: (() => void) | undefined) {
    if (release) this.#releases.push(release);
  }

  release() {
    for (const release of this.#releases.splice(0)) release();
  }

  /** The element, with a text alternative and a size. */
  render(alt: string, style = '', part: string = this.kind): HTMLElement {
    const element = this.#element;
    element.setAttribute('part', part);
    element.setAttribute(this.kind === 'image' ? 'alt' : 'aria-label', alt);
    if (this.kind !== 'audio') element.style.cssText = style;
    return element;
  }
}
