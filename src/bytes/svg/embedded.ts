import { decodeBase64 } from '../base64.js';
import { measureRaster } from '../raster/measure.js';
import { inspect, SVG } from '../sniff.js';
import { unbounded } from './budget.js';

/** The pixels that an image's `href` makes a browser decode. */
export function embeddedPixels(href: string): number {
  const url = href.replace(/[\0- ]+/g, '');
  // An SVG in an `<img>` loads nothing from elsewhere.
  if (!/^data:/i.test(url)) return 0;
  const header = /^[^,#]*;base64,/i.exec(href.trim())?.[0];
  if (!header) throw unbounded('embedded data that is not base64');
  const bytes = decodeBase64(url.slice(url.indexOf(',') + 1));
  const info = inspect(bytes);
  if (info.type === SVG || !info.type.startsWith('image/')) {
    throw unbounded(`embedded ${info.type} data`);
  }
  return measureRaster(bytes, info).pixels;
}
