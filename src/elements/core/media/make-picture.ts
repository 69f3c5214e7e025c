import type { Bytes } from '../../../bytes/base64.js';
import { ITEM } from '../../../bytes/limits.js';
import { SVG } from '../../../bytes/sniff.js';
import { XmppError } from '../../../error.js';
import { examine, type Examined } from './examine.js';
import { holdUrl } from './media-urls.js';
import { kindOf, Picture } from './picture.js';
import type { PixelBudget } from './pixel-budget.js';

export interface PictureOptions {
  /** Sound and video are welcome too. */
  playable?: boolean;
  /** Show one frame of an animation. */
  still?: boolean;
  /** What it shares with the other pictures of its stanza. */
  budgetFor?: (found: Bytes | URL) => PixelBudget;
}

/** A picture that is within the limits. With no pause where it can be, for the first paint. */
export function makePicture(
  key: string,
  found: Bytes | URL,
  declared: string | undefined,
  options: PictureOptions,
): Picture | Promise<Picture> {
  const { playable, still } = options;
  const budget = options.budgetFor?.(found);
  if (found instanceof URL) {
    const kind = playable ? kindOf(undefined, declared) : 'image';
    return onceMeasured(new Picture(key, kind, { url: found.href, release() {} }), budget);
  }

  const make = (info: Examined) => {
    const kind = kindOf(info.type, declared);
    if (kind !== 'image' && !playable) {
      throw new XmppError('unsupported-type', `The data is ${info.type}, not a picture.`);
    }
    if (still && info.animated) {
      return import('./still-frame.js')
        .then(({ stillFrame }) => stillFrame(found, () => holdUrl(found, info.type)))
        .then((frame) => makePicture(key, frame, declared, options));
    }
    // A drawing is drawn anew for each tag.
    const refund = budget?.charge(info.type === SVG ? {} : key, info.pixels);
    const picture = new Picture(key, kind, holdUrl(found, info.type), info);
    picture.hold(refund);
    return kind === 'video' ? onceMeasured(picture, budget) : picture;
  };
  const info = examine(found, budget?.limits);
  return info instanceof Promise ? info.then(make) : make(info);
}

/** For media whose size only the browser can tell, which it does before it decodes the pixels. */
async function onceMeasured(picture: Picture, budget: PixelBudget | undefined): Promise<Picture> {
  try {
    await picture.loaded;
    const { key, size } = picture;
    const pixels = size.width * size.height;
    const limit = (budget?.limits ?? ITEM).pixels;
    if (pixels > limit) throw new XmppError('too-large', `It has over ${limit} pixels.`);
    picture.hold(budget?.charge(key, pixels));
    return picture;
  } catch (error) {
    picture.release();
    throw error;
  }
}
