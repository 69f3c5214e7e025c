import { XmppError } from '../../error.js';
import { UNKNOWN_TYPE } from '../../protocol/file/naming.js';
import type { FileSource } from '../../protocol/file/shared-file.js';
import { filesOf } from '../../source/default-files.js';
import { LINK_REL } from '../core/links.js';
import { type FileContext, fileRequest, isCid, keysOf, planCid } from './plan.js';

/** How long the browser has to read what it is to save. */
const REVOKE_DELAY_MS = 60_000;

/** Whether the page has to fetch the file itself, because a plain link would not reach it. */
export const needsFetching = ({ source }: FileContext, from: FileSource) =>
  !!from.cipher || isCid(from) || !filesOf(source).canLinkTo?.(from.url.href);

async function fetchFile(context: FileContext, from: FileSource, signal: AbortSignal) {
  const files = filesOf(context.source);
  const cached = keysOf(context.file)
    .map((key) => files.peekFile?.(key))
    .find(Boolean);
  if (cached) return cached;
  if (!isCid(from)) {
    return files.resolveFile({ ...fileRequest(context, from), mode: 'save', cache: false, signal });
  }
  const [candidate] = planCid(context, from).candidates;
  const content = await candidate?.fetch?.({ signal, consent: true, retry: true });
  if (content) return content;
  throw new XmppError('not-found', 'The sender does not have the file.');
}

/** Gets a file from the source, and saves it by clicking `link`. */
export async function save(
  context: FileContext,
  from: FileSource,
  link: HTMLAnchorElement,
  signal: AbortSignal,
) {
  const file = await fetchFile(context, from, signal);
  signal.throwIfAborted();
  if (file instanceof URL) {
    return Object.assign(link, { href: file.href, target: '_blank', rel: LINK_REL }).click();
  }
  // With its own type, the URL could open as a page of this origin.
  const href = URL.createObjectURL(new Blob([file], { type: UNKNOWN_TYPE }));
  Object.assign(link, { href }).click();
  setTimeout(() => URL.revokeObjectURL(href), REVOKE_DELAY_MS);
}
