import { tooLargeItem } from '../../bytes/base64.js';
import { toFileBlob } from '../../bytes/blob.js';
import { MAX_REQUESTED_BYTES } from '../../bytes/limits.js';
import { toXmppError, XmppError } from '../../error.js';
import type { FileSource } from '../../protocol/file/shared-file.js';
import { enforce, type PolicyRequest } from '../../source/core/policy.js';
import { filesOf } from '../../source/default-files.js';
import {
  type FileContext,
  fileRequest,
  isCid,
  keysOf,
  planCid,
  policyRequestFor,
  webSourceOf,
} from './plan.js';

interface Options {
  signal: AbortSignal;
  hasConsent: (request: PolicyRequest) => boolean;
  /** The bytes of the media that shows, which spare a second download. */
  shown?: Blob;
}

async function fetchFrom(context: FileContext, from: FileSource, signal: AbortSignal) {
  if (!isCid(from)) {
    const request = { mode: 'whole', maxBytes: MAX_REQUESTED_BYTES, signal } as const;
    return filesOf(context.source).resolveFile({ ...fileRequest(context, from), ...request });
  }
  const [candidate] = planCid(context, from).candidates;
  const content = await candidate?.fetch?.({ signal, consent: true, retry: true, anyType: true });
  if (!content) throw new XmppError('not-found', 'The sender does not have the file.');
  return content instanceof URL ? content : toFileBlob(content);
}

/** Gets a file from the first of its sources that has it. A `URL` means that the page may not read it. */
export async function fetchFile(
  context: FileContext,
  { signal, hasConsent, shown }: Options,
): Promise<Blob | URL> {
  const { file, source } = context;
  const policy = source.policy?.bind(source);
  enforce(policy, policyRequestFor(context, webSourceOf(file)), true);
  if (shown) return shown;
  const cached = keysOf(file)
    .map((key) => filesOf(source).peekFile?.(key))
    .find(Boolean);
  if (cached) return toFileBlob(cached);

  let failure: XmppError | undefined;
  for (const from of file.sources) {
    try {
      const request = policyRequestFor(context, isCid(from) ? undefined : from);
      enforce(policy, request, hasConsent(request));
      const content = await fetchFrom(context, from, signal);
      if (content instanceof URL || content.size <= MAX_REQUESTED_BYTES) return content;
      throw tooLargeItem(MAX_REQUESTED_BYTES);
    } catch (error) {
      signal.throwIfAborted();
      failure ??= toXmppError(error, 'not-found');
    }
  }
  throw failure ?? new XmppError('not-found', 'The file has no source yet.');
}
