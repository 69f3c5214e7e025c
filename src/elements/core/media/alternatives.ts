import { MAX_ITEM_BYTES } from '../../../bytes/limits.js';
import { bytesOf } from '../../../protocol/bob/data.js';
import type { Alternative } from '../../../protocol/form/media-element.js';
import type { CidRequest, DataSource, SharedFileSource } from '../../../source/core/data-source.js';
import { combineUndos } from '../../../utils/watchers.js';
import { kindOf } from './media-view.js';
import { type Candidate, type Plan, readContent } from './plan.js';

export type Sender = Pick<CidRequest, 'from' | 'author'>;

/** The candidate for media that a stanza names by a web URL, and that is no shared file. */
export function webCandidate(
  url: URL,
  { from, type }: { from?: string; type?: string },
  files: SharedFileSource,
): Candidate {
  const policyRequest = { from, url: url.href, type };
  // A player always sends a referrer, so its media is fetched without one where CORS allows.
  const mode = kindOf(undefined, type) === 'image' ? 'stream' : 'show';
  const request = { ...policyRequest, mode, maxBytes: MAX_ITEM_BYTES, cache: false } as const;
  return {
    policyRequest,
    fetch: async ({ signal }) =>
      readContent((await files.resolveFile?.({ ...request, consent: true, signal })) ?? url),
  };
}

/** The plan for media that comes inline, by cid or from the web. */
export function planAlternatives(
  alternatives: Alternative[],
  { from, author }: Sender,
  source: DataSource,
  files: SharedFileSource = source,
): Plan {
  const candidateFor = ({ data, cid, url, type = data?.type }: Alternative): Candidate => {
    if (url) return webCandidate(url, { from, type }, files);
    const policyRequest = { from, cid: cid!, type };
    if (data) return { policyRequest, peek: () => bytesOf(data) };
    const request = { ...policyRequest, author };
    return {
      policyRequest,
      peek: () => source.peekCid?.(request),
      fetch: async (options) => readContent(await source.resolveCid({ ...request, ...options })),
    };
  };
  const cids = alternatives.flatMap(({ cid, data }) => (cid && !data ? cid : []));
  return {
    candidates: alternatives.map(candidateFor),
    watch: (changed) => combineUndos(cids.map((cid) => source.watchCid?.(cid, changed))),
  };
}
