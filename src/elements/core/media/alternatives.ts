import type { Bytes } from '../../../bytes/base64.js';
import { bytesOf } from '../../../protocol/bob/data.js';
import type { Alternative } from '../../../protocol/form/media-element.js';
import type { CidRequest, DataSource } from '../../../source/core/data-source.js';
import type { Candidate, Plan } from './candidate.js';

/** The plan for media that comes inline, by cid or from the web. */
export function planAlternatives(
  alternatives: Alternative[],
  { from, author }: Pick<CidRequest, 'from' | 'author'>,
  source: DataSource,
  fetchUrl: (url: URL, type: string | undefined, signal: AbortSignal) => Promise<Bytes | URL> = (
    url,
  ) => Promise.resolve(url),
): Plan {
  const candidateFor = ({ data, cid, url, type = data?.type }: Alternative): Candidate => {
    if (url) {
      return {
        about: { from, url: url.href, type },
        fetch: ({ signal }) => fetchUrl(url, type, signal),
      };
    }
    const about = { from, cid: cid!, type };
    if (data) return { about, carried: () => bytesOf(data) };
    return {
      about,
      peek: () => source.peekCid?.({ ...about, author }),
      fetch: (options) => source.resolveCid({ ...about, author, ...options }),
    };
  };
  return {
    candidates: alternatives.map(candidateFor),
    watch: (changed) =>
      alternatives.map(({ cid, data }) =>
        cid && !data ? source.watchCid?.(cid, changed) : undefined,
      ),
  };
}
