import type { Bytes } from '../../../bytes/base64.js';
import { examine, type Examined, headerOf } from '../../../bytes/examine.js';
import { anyHash } from '../../../bytes/hash.js';
import { ITEM } from '../../../bytes/limits.js';
import { SVG } from '../../../bytes/sniff.js';
import { XmppError } from '../../../error.js';
import { acquireUrl, webUrlOf } from './media-urls.js';
import { kindOf, MediaElement, type MediaView } from './media-view.js';
import type { PixelBudget } from './pixel-budget.js';

export interface MediaOptions {
  /** Sound and video are accepted too. */
  playable?: boolean;
  /** An animation shows only its first frame. */
  still?: boolean;
  /** The pixels that the media shares with the other pictures of its stanza. */
  budgetFor?: (content: Bytes | URL) => PixelBudget;
}

/** Equal keys mean equal media. */
export const keyOf = (content: Bytes | URL, { still }: MediaOptions) =>
  `${content instanceof URL ? content.href : anyHash(content)} ${!!still}`;

/** The type that the bytes really have. That of a URL cannot be known. */
export const typeOf = (content: Bytes | URL, { budgetFor }: MediaOptions) =>
  content instanceof URL ? undefined : headerOf(content, budgetFor?.(content).limits).type;

/** Throws if the media is over its limits. It returns no promise where it can, for the first paint. */
export function createMediaView(
  content: Bytes | URL,
  declaredType: string | undefined,
  options: MediaOptions,
  key = keyOf(content, options),
): MediaView | Promise<MediaView> {
  const { playable, still } = options;
  const budget = options.budgetFor?.(content);
  if (content instanceof URL) {
    const kind = playable ? kindOf(undefined, declaredType) : 'image';
    return checkOnceLoaded(new MediaElement(key, kind, webUrlOf(content.href)), budget);
  }

  const create = (info: Examined) => {
    const kind = kindOf(info.type, declaredType);
    if (kind !== 'image' && !playable) {
      throw new XmppError('unsupported-type', `The data is ${info.type}, not a picture.`);
    }
    if (still && info.animated) {
      return import('./still-frame.js')
        .then(({ stillFrame }) => stillFrame(content, () => acquireUrl(content, info.type)))
        .then((frame) => createMediaView(frame, declaredType, options, key));
    }
    // The browser draws an SVG anew for each tag, so each one is charged.
    const refund = budget?.charge(info.type === SVG ? {} : key, info.pixels);
    const view = new MediaElement(key, kind, acquireUrl(content, info.type), info);
    view.onRelease(refund);
    return kind === 'video' ? checkOnceLoaded(view, budget) : view;
  };
  const info = examine(content, budget?.limits);
  return info instanceof Promise ? info.then(create) : create(info);
}

/** Only the browser can tell the size of some media, and it does so before it decodes the pixels. */
async function checkOnceLoaded(
  view: MediaElement,
  budget: PixelBudget | undefined,
): Promise<MediaView> {
  try {
    await view.loaded;
    const pixels = view.size.width * view.size.height;
    const limit = (budget?.limits ?? ITEM).pixels;
    if (pixels > limit) throw new XmppError('too-large', `It has over ${limit} pixels.`);
    view.onRelease(budget?.charge(view.key, pixels));
    return view;
  } catch (error) {
    view.release();
    throw error;
  }
}
