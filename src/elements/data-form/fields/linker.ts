import { MAX_LINKS } from '../../../protocol/message/linkify.js';
import { linkedText } from '../../core/links.js';

/** What may start a link. One that turns out to be none has taken its time too. */
const SCHEME = /https?:\/\/|xmpp:|mailto:/gi;

/** Renders a text of a form. */
export type Linker = (text: string) => unknown;

/** Makes links for one whole form. A text whose links no longer fit in the limit stays plain. */
export function linker(): Linker {
  let left = MAX_LINKS;
  return (text) => {
    const count = text.match(SCHEME)?.length ?? 0;
    if (!count || count > left) return text;
    left -= count;
    return linkedText(text);
  };
}
