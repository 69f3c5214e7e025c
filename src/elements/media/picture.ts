import type { Bytes } from '../../protocol/base64.js';
import { XmppError } from '../../protocol/error.js';
import type { MediaInfo } from '../../protocol/sniff.js';
import { holdUrl } from './media-urls.js';

export type Kind = 'image' | 'audio' | 'video';

/** A container such as WebM holds sound or video, which only the declared type tells apart. */
export function kindOf(sniffed: string | undefined, declared = ''): Kind {
  if (sniffed?.startsWith('image/')) return 'image';
  const said = /^\s*(audio|video)\//i.exec(declared)?.[1]?.toLowerCase() as Kind | undefined;
  if (said && !sniffed?.startsWith('audio/')) return said;
  if (!sniffed) return /ogg/i.test(declared) ? 'audio' : 'image';
  return sniffed.startsWith('video/') ? 'video' : 'audio';
}

/** Media that is ready to be put in an `<img>`, `<audio>` or `<video>`, which reports back. */
export class Picture {
  /** Tells whether two are the same media. */
  readonly key: string;
  readonly url: string;
  readonly kind: Kind;
  readonly info?: MediaInfo;
  readonly size: number = 0;
  readonly release = () => {};

  readonly loaded: Promise<unknown>;
  isLoaded = false;
  onLoad!: () => void;
  onError!: () => void;

  constructor(
    key: string,
    kind: Kind,
    content: URL | { bytes: Bytes; info: MediaInfo; instant: boolean },
  ) {
    this.key = key;
    this.kind = kind;
    if (content instanceof URL) {
      this.url = content.href;
    } else {
      ({ url: this.url, release: this.release } = holdUrl(
        content.bytes,
        content.info.type,
        content.instant,
      ));
      this.info = content.info;
      this.size = content.bytes.length;
    }
    const what = this.info ? `this ${this.info.type} data` : this.url;
    this.loaded = new Promise((resolve, reject) => {
      this.onLoad = () => resolve((this.isLoaded = true));
      this.onError = () =>
        reject(new XmppError('undecodable', `The browser could not load ${what}.`));
    });
  }

  /** Loads an image out of sight, so that it can take another's place with no gap. */
  preload(): Promise<unknown> {
    const image = new Image();
    image.referrerPolicy = 'no-referrer';
    image.src = this.url;
    return new Promise((resolve) => (image.onload = image.onerror = resolve));
  }
}
