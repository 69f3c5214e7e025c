import type { Bytes } from '../../bytes/base64.js';
import { verifyHash } from '../../bytes/hash.js';
import { FILE, markTransferred, mayBeInline } from '../../bytes/limits.js';
import { sniff, SVG } from '../../bytes/sniff.js';
import { XmppError } from '../../error.js';
import { checkCipher } from '../../protocol/file/cipher.js';
import { isOfUnknownKind, kindOfFile, nameOf, typeOf } from '../../protocol/file/naming.js';
import { previewsOf } from '../../protocol/file/previews.js';
import type { FileSource, SharedFile } from '../../protocol/file/shared-file.js';
import { readUri } from '../../protocol/form/media-element.js';
import type { DataSource, FileKey, FileRequest, Progress } from '../../source/core/data-source.js';
import { enforce } from '../../source/core/policy.js';
import { filesOf } from '../../source/default-files.js';
import { combineUndos } from '../../utils/watchers.js';
import type { Element } from '../../xml/element.js';
import { planAlternatives, type Sender } from '../core/media/alternatives.js';
import { MediaElement, type MediaView } from '../core/media/media-view.js';
import { budgetsOf } from '../core/media/pixel-budget.js';
import {
  type Candidate,
  failing,
  type FetchOptions,
  type Plan,
  readContent,
} from '../core/media/plan.js';
import { type PlayableFile, Player } from '../core/media/player.js';

/** A file, with all that it takes to ask for it. */
export interface FileContext {
  file: SharedFile;
  message?: Element;
  sender: Sender;
  source: DataSource;
  onProgress?: (progress: Progress) => void;
  /** Returns the file's media if a tag or a viewer shows it now, which spares a second download. */
  shownElsewhere?: () => MediaView | undefined;
}

export const isCid = ({ url }: FileSource) => url.protocol === 'cid:';

export const webSourceOf = (file: SharedFile) => file.sources.find((source) => !isCid(source));

/** The source that the download link uses. */
export const bestSourceOf = (file: SharedFile) => webSourceOf(file) ?? file.sources[0];

export const policyRequestFor = ({ file, sender }: FileContext, from: FileSource | undefined) => ({
  from: sender.from,
  url: from?.url.href,
  type: typeOf(file),
});

/** There is a key for each of a file's sources, or one with only its hashes. */
export function keysOf({ sources, hashes }: SharedFile): FileKey[] {
  const keys = sources.map(({ url, cipher }) => ({ url: url.href, cipher, hashes }));
  return hashes.length ? [keys[0] ?? { hashes }] : keys;
}

/** The tag has asked the policy, or the user has pressed the link, before it sends this. */
export function fileRequest(context: FileContext, from: FileSource) {
  const { file, onProgress } = context;
  return {
    ...policyRequestFor(context, from),
    url: from.url.href,
    cipher: from.cipher,
    hashes: file.hashes,
    name: nameOf(file),
    size: file.size,
    consent: true,
    onProgress,
  };
}

/** A file whose sources cannot be used ends in an error, and does not wait for more. */
function unusableSources({ isSent, sources }: SharedFile): Candidate[] {
  const why = 'The file has no source that is safe to fetch from a web page.';
  return isSent && !sources.length ? [failing(new XmppError('not-found', why))] : [];
}

/** A card makes no request, but it has no link if the policy denies its file. */
function planCard(context: FileContext): Plan {
  const { file, source } = context;
  const web = webSourceOf(file);
  enforce(source.policy?.bind(source), policyRequestFor(context, web), true);
  checkCipher(web?.cipher, file.hashes);
  return { candidates: unusableSources(file), isComplete: file.sources.length > 0 };
}

function cacheCandidate(context: FileContext): Candidate {
  const files = filesOf(context.source);
  const keys = keysOf(context.file);
  return {
    policyRequest: policyRequestFor(context, webSourceOf(context.file)),
    isCache: true,
    peek: () => keys.map((key) => files.peekFile?.(key)).find(Boolean),
    mayFetch: () => keys.some((key) => files.mayHaveFile?.(key)),
    async fetch() {
      const found = await Promise.all(keys.map(async (key) => files.loadCachedFile?.(key)));
      return found.find(Boolean) ?? null;
    },
  };
}

/** A second element with the same URL needs no download, and outlives the first. */
function cloneCandidate(context: FileContext): Candidate {
  return {
    policyRequest: policyRequestFor(context, webSourceOf(context.file)),
    isCache: true,
    mayFetch: () => context.shownElsewhere?.() instanceof MediaElement,
    async open() {
      const { key, kind, sharedUrl, info } = context.shownElsewhere!() as MediaElement;
      const media = new MediaElement(key, kind, sharedUrl.share(), info);
      await media.loaded.catch((error: unknown) => {
        media.release();
        throw error;
      });
      return media;
    },
  };
}

function planPicture(context: FileContext, from: FileSource): Plan {
  const policyRequest = policyRequestFor(context, from);
  const needsConsent = isOfUnknownKind(context.file);
  let gotUrl = false;
  const fetchAs =
    (mode: FileRequest['mode']) =>
    async ({ signal }: FetchOptions) => {
      const request = { ...fileRequest(context, from), mode, signal };
      const content = await readContent(
        await filesOf(context.source).resolveFile(request),
        FILE.bytes,
      );
      gotUrl = content instanceof URL;
      if (!(content instanceof Uint8Array)) return content;
      markTransferred(content);
      return needsConsent && !sniff(content) ? null : content;
    };
  return {
    candidates: [
      { policyRequest, needsConsent, fetch: fetchAs('show') },
      // An `<img>` does not say why it has failed, and the source may know.
      { policyRequest, needsConsent, fetch: fetchAs('whole'), mayFetch: () => gotUrl },
    ],
  };
}

function planPlayer(context: FileContext, from: FileSource, kind: 'audio' | 'video'): Plan {
  const files = filesOf(context.source);
  const playable: PlayableFile = {
    url: from.url.href,
    kind,
    mayStream: !from.needsCheck,
    timeout: files.transferTimeout,
    resolve: async (request) =>
      context.shownElsewhere?.()?.blob ??
      files.resolveFile({ ...fileRequest(context, from), ...request }),
  };
  const open = ({ signal }: FetchOptions) => Player.open(playable, signal);
  return { candidates: [{ policyRequest: policyRequestFor(context, from), open }] };
}

function planSource(context: FileContext, from: FileSource): Plan {
  if (isCid(from)) return planCid(context, from);
  const kind = kindOfFile(context.file);
  return kind === 'audio' || kind === 'video'
    ? planPlayer(context, from, kind)
    : planPicture(context, from);
}

/** Cheogram may name a file by a cid that is not its hash, so the bytes are verified here. */
export function planCid({ file, message, sender, source }: FileContext, { url }: FileSource): Plan {
  const target = readUri(url.href, message);
  const { candidates, watch } = planAlternatives(target ? [target] : [], sender, source);
  const verified = ({ policyRequest, peek, fetch }: Candidate): Candidate => ({
    policyRequest,
    async fetch(options) {
      const content = fetch ? await fetch(options) : peek!()!;
      if (content instanceof Uint8Array) await verifyHash(content, file.hashes[0]);
      return content;
    },
  });
  return { candidates: candidates.map(verified), watch };
}

/** A sender could cache bytes by a stanza and then name them as a file, to get a file's limits. */
function budgetFor({ message }: FileContext, content: Bytes | URL) {
  const { inline, files } = budgetsOf(message);
  if (content instanceof URL) return files;
  return mayBeInline(content) || sniff(content) === SVG ? inline : files;
}

/** Tries what the page has first, and then each of the file's sources. */
export function planFile(context: FileContext): Plan {
  const { file, source } = context;
  const card = kindOfFile(file) === 'other' ? planCard(context) : undefined;
  if (card && !isOfUnknownKind(file)) return card;
  const plans = file.sources.map((from) => planSource(context, from));
  const fromSources = plans.flatMap(({ candidates }) => candidates);
  return {
    ...card,
    playable: true,
    budgetFor: (content) => budgetFor(context, content),
    candidates: [
      cloneCandidate(context),
      cacheCandidate(context),
      ...fromSources,
      ...unusableSources(file),
    ],
    watch: (changed) =>
      combineUndos([
        ...keysOf(file).map((key) => filesOf(source).watchFile?.(key, changed)),
        ...plans.map(({ watch }) => watch?.(changed)),
      ]),
  };
}

export function planPreview({ file, message, sender, source }: FileContext): Plan {
  const kind = kindOfFile(file);
  const previews = kind === 'image' || kind === 'video' ? previewsOf(file, message) : [];
  // If the web may be asked for a picture's thumbnail, it is better asked for the picture.
  const usable = previews.filter(({ url }) => !url || kind === 'video');
  const plan = planAlternatives(usable, sender, source);
  return { ...plan, budgetFor: () => budgetsOf(message).inline };
}
