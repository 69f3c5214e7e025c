import type { MediaInfo } from '../../../bytes/sniff.js';
import { XmppError } from '../../../error.js';
import type { HeldUrl } from './media-urls.js';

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
export class Picture {
  /** Tells whether two are the same media. */
  readonly key: string;
  readonly info?: MediaInfo;
  readonly loaded: Promise<unknown>;
  isLoaded = false;

  readonly #element: HTMLImageElement | HTMLMediaElement;
  readonly #releases: (() => void)[];

  constructor(key: string, kind: Kind, { url, release }: HeldUrl, info?: MediaInfo) {
    this.key = key;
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
    element.part.add(kind);
    element.src = url;
    this.loaded = new Promise((resolve, reject) => {
      const what = info ? `this ${info.type} data` : url;
      element.onload = element.onloadedmetadata = () => resolve((this.isLoaded = true));
      element.onerror = () =>
        reject(new XmppError('undecodable', `The browser could not load ${what}.`));
    });
  }

  /** As the browser has found, once it has loaded. */
  get pixels(): number {
    const {
      naturalWidth = 0,
      naturalHeight = 0,
      videoWidth = 0,
      videoHeight = 0,
    } = this.#element as Partial<HTMLImageElement & HTMLVideoElement>;
    return naturalWidth * naturalHeight + videoWidth * videoHeight;
  }

  /** Ties something to the picture, to be let go with it. */
  hold(release: (() => void) | undefined) {
    if (release) this.#releases.push(release);
  }

  release() {
    for (const release of this.#releases.splice(0)) release();
  }

  /** The element, with a text alternative and a size. */
  render(alt: string, style = ''): HTMLElement {
    const element = this.#element;
    element.setAttribute(element instanceof HTMLImageElement ? 'alt' : 'aria-label', alt);
    if (!(element instanceof HTMLAudioElement)) element.style.cssText = style;
    return element;
  }
}
