import { html } from 'lit';
import { linkify, MAX_LINKS } from '../../protocol/message/linkify.js';

/** Renders remote text with its URLs as links, which send no referrer. */
export const linkedText = (text: string) =>
  linkify(text, MAX_LINKS).map((part) =>
    typeof part === 'string' ? part : externalLink(part.href, part.text),
  );

/** An `xmpp:` or `mailto:` link opens another program, and would leave an empty tab behind. */
export const targetOf = (href: string) => (href.startsWith('http') ? '_blank' : '_self');

export const LINK_REL = 'noopener noreferrer nofollow';

export const externalLink = (href: string, text: string) =>
  html`<a part="link" href=${href} target=${targetOf(href)} rel=${LINK_REL}>${text}</a>`;
