import type { Bytes } from '../../bytes/base64.js';
import { FILE } from '../../bytes/limits.js';
import { XmppError } from '../../error.js';
import { kindOfFile, typeOf } from '../../protocol/file/naming.js';
import type { FileSource, SharedFile } from '../../protocol/file/shared-file.js';
import { readUri } from '../../protocol/form/media-element.js';
import type { CidRequest, DataSource } from '../../source/core/data-source.js';
import { blocked, decide } from '../../source/core/policy.js';
import { isUnreadable, type Progress } from '../../source/core/web.js';
import { checkCipher, checkHash, download } from '../../source/file/download.js';
import { fileKeeper, hashesOf, loadFile, peekFile, shelfOf } from '../../source/file/file-cache.js';
import type { Element } from '../../xml/element.js';
import { planAlternatives } from '../core/media/alternatives.js';
import { type Candidate, failing, type Plan, readResult } from '../core/media/candidate.js';
import { examine } from '../core/media/examine.js';

/** A file, and the tag that is to show it. */
export interface Showing {
  file: SharedFile;
  message?: Element;
  sender: Pick<CidRequest, 'from' | 'author'>;
  source: DataSource;
  /** Far from the viewport, a tag holds no picture. */
  isAwake(): boolean;
  onProgress: (progress: Progress) => void;
}

const webSourceOf = (file: SharedFile) => file.sources.find(({ url }) => url.protocol !== 'cid:');

/** Where to save it from. */
export const bestSourceOf = (file: SharedFile) => webSourceOf(file) ?? file.sources[0];

/** What the policy is asked about. */
const aboutOf = ({ file, sender }: Showing, from: FileSource | undefined) => ({
  from: sender.from,
  url: from?.url.href,
  type: typeOf(file),
});

/** The last candidate of a file that was sent by no way that the tag can use. */
function outOfReach({ isSent, sources }: SharedFile): Candidate[] {
  const why = 'The file has no source that is safe to fetch from a web page.';
  return isSent && !sources.length ? [failing(new XmppError('not-found', why))] : [];
}

/** A card asks nothing of anyone, but has no link where the policy denies its file. */
function planCard(showing: Showing): Plan {
  const { file, source } = showing;
  const web = webSourceOf(file);
  const about = aboutOf(showing, web);
  if (decide(source.policy?.bind(source), about) === 'deny') throw blocked(about);
  checkCipher(web?.cipher);
  return { candidates: outOfReach(file), isComplete: file.sources.length > 0 };
}

function cached(showing: Showing): Candidate {
  const { file, source } = showing;
  const shelf = shelfOf(source);
  // Asked each time, since a download gives a hash to a file that had none.
  const hashes = () => hashesOf(shelf, file);
  const load = () => loadFile(shelf, hashes());
  return {
    about: aboutOf(showing, webSourceOf(file)),
    isCached: true,
    peek: () => (showing.isAwake() ? peekFile(shelf, hashes()) : undefined),
    // Without this, a miss goes on to the next candidate at once.
    get fetch() {
      return (hashes().length && shelf.store.persists) || peekFile(shelf, hashes())
        ? load
        : undefined;
    },
  };
}

function fromWeb(showing: Showing, from: FileSource): Candidate {
  const { file, source, onProgress } = showing;
  const shelf = shelfOf(source);
  const isStreamed = kindOfFile(file) !== 'image' && !from.cipher && !shelf.web?.get(from.url.href);

  async function fetch({ signal }: { signal: AbortSignal }): Promise<Bytes | URL> {
    if (isStreamed) return from.url;
    const keep = fileKeeper(shelf);
    try {
      const { bytes, hash } = await download(shelf, file, from, { signal, onProgress });
      // What could not be shown is not cached.
      await examine(bytes, FILE);
      await keep(bytes, hash, from);
      return bytes;
    } catch (error) {
      // An `<img>` needs no CORS.
      if (isUnreadable(error) && !from.cipher) return from.url;
      throw error;
    }
  }
  return { about: aboutOf(showing, from), fetch };
}

/** Cheogram may name a file by a cid, which need not be its hash. */
export function planCid({ file, message, sender, source }: Showing, { url }: FileSource): Plan {
  const target = readUri(url.href, message);
  const { candidates, watch } = planAlternatives(target ? [target] : [], sender, source);
  const checked = ({ about, carried, fetch }: Candidate): Candidate => ({
    about,
    async fetch(options) {
      const bytes = await readResult(carried?.() ?? (await fetch!(options)));
      if (bytes instanceof Uint8Array) await checkHash(bytes, file.hashes[0]);
      return bytes;
    },
  });
  return { candidates: candidates.map(checked), watch };
}

/** The cache first, and then each of the file's sources. */
export function planFile(showing: Showing): Plan {
  const { file, source } = showing;
  if (kindOfFile(file) === 'other') return planCard(showing);
  const shelf = shelfOf(source);
  const plans = file.sources.map((each): Plan =>
    each.url.protocol === 'cid:'
      ? planCid(showing, each)
      : { candidates: [fromWeb(showing, each)] },
  );
  return {
    candidates: [cached(showing), ...plans.flatMap((plan) => plan.candidates), ...outOfReach(file)],
    watch: (changed) => [
      ...hashesOf(shelf, file).map((hash) => shelf.store.memory.watch(hash, changed)),
      ...plans.flatMap((plan) => plan.watch?.(changed) ?? []),
    ],
  };
}
