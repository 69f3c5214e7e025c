import { optional } from './error.js';

function allowed(text: string | undefined, schemes: RegExp): URL | undefined {
  const url = optional(() => new URL(text ?? ''));
  return url && schemes.test(url.protocol) ? url : undefined;
}

/** The URL if it is one that media may be fetched from. */
export const webUrl = (text: string | undefined) => allowed(text, /^https?:$/);

/** The URL if it is one that a link may lead to. */
export const linkUrl = (text: string | undefined) => allowed(text, /^(https?|xmpp|mailto):$/);
