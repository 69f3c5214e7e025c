import { UNKNOWN_TYPE } from '../../bytes/sniff.js';
import { hasCondition, XmppError } from '../../error.js';
import { filesOf } from '../../source/default-files.js';
import { LINK_REL } from '../core/links.js';
import { fetchFile } from './fetch-file.js';
import { bestSourceOf, type FileContext, isCid } from './plan.js';

/** How long the browser has to read what it is to save. */
const REVOKE_DELAY_MS = 60_000;

/** The URL at which the browser could get the file by itself, if there is one. */
export function directUrlOf({ file, source }: FileContext): URL | undefined {
  const from = bestSourceOf(file);
  const isDirect =
    from && !from.cipher && !isCid(from) && filesOf(source).canLinkTo?.(from.url.href);
  return isDirect ? from.url : undefined;
}

/**
 * Saves a file by clicking `link`. A browser ignores `download` on a link to another origin, so
 * the page fetches the file if it can.
 */
export async function save(
  context: FileContext,
  link: HTMLAnchorElement,
  signal: AbortSignal,
  shown?: Blob,
) {
  const file = await fetchFile(context, { signal, shown, hasConsent: () => true }).catch(
    (error: unknown) => {
      const isTooLarge = error instanceof XmppError && error.code === 'too-large';
      const url = (isTooLarge || hasCondition(error, 'cors')) && directUrlOf(context);
      if (url) return url;
      throw error;
    },
  );
  signal.throwIfAborted();
  if (file instanceof URL) {
    return Object.assign(link, { href: file.href, target: '_blank', rel: LINK_REL }).click();
  }
  // With its own type, the URL could open as a page of this origin.
  const href = URL.createObjectURL(file.slice(0, file.size, UNKNOWN_TYPE));
  Object.assign(link, { href }).click();
  setTimeout(() => URL.revokeObjectURL(href), REVOKE_DELAY_MS);
}
