import { optional } from '../../error.js';

/** More than web servers take, and little enough to remember one for each contact. */
const MAX_LENGTH = 8192;

function allowed(text: string | undefined, schemes: RegExp): URL | undefined {
  const url = optional(() => new URL(text ?? ''));
  return url && schemes.test(url.protocol) && url.href.length <= MAX_LENGTH ? url : undefined;
}

/** The URL if it is one that media may be fetched from. */
export const webUrl = (text: string | undefined) => allowed(text, /^https?:$/);

/** The URL if it is one that a link may lead to. */
export const linkUrl = (text: string | undefined) => allowed(text, /^(https?|xmpp|mailto):$/);
