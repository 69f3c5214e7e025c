import { bare } from '../../protocol/core/jid.js';
import { ATTACHING, MAM, STANZA_ID } from '../../protocol/core/namespaces.js';
import { attachedFiles } from '../../protocol/file/read-files.js';
import { fileAt, merge, type SharedFile } from '../../protocol/file/shared-file.js';
import { trustedSources } from '../../protocol/file/sources.js';
import { isFromRoom } from '../../protocol/room/muc.js';
import { attr, child, children, type Element, is } from '../../xml/element.js';
import type { FileShelf, Pair } from './shelf.js';

// XEP-0447 lets one message describe a file, and a later one say where it is. Dino always does.

export interface Sender {
  /** Normalised. */
  from: string;
  /** The person in a room. */
  author?: string;
  isRoom?: boolean;
}

function keyOf(message: Element, { from, author, isRoom }: Sender, messageId: string, fileId = '') {
  const sender = author ?? (isRoom || isFromRoom(message) ? from : bare(from));
  return JSON.stringify([sender, messageId, fileId]);
}

/** All by which a later message may name this one. An archive keeps a room's id outside it. */
function idsOf(message: Element): string[] {
  const wrapper = message.parent?.parent;
  const named = [
    message,
    child(message, 'origin-id', STANZA_ID),
    ...children(message, 'stanza-id', STANZA_ID).slice(-2),
    wrapper && is(wrapper, 'result', MAM) ? wrapper : undefined,
  ];
  return [...new Set(named.flatMap((element) => attr(element, 'id') || []))];
}

/** Each change is news once. */
function note(shelf: FileShelf, key: string, news: Pair) {
  const known = shelf.pairs.get(key);
  if (news.sources ? known?.sources : known?.isDescribed) return;
  shelf.pairs.set(key, { ...known, ...news });
  shelf.pairWatchers.notify(key);
}

const attachedTo = (message: Element) => attr(child(message, 'attach-to', ATTACHING), 'id');

/** Notes the sources that a message gives for the files of an earlier one. Returns their keys. */
export function attachSources(shelf: FileShelf, message: Element, sender: Sender): string[] {
  const earlier = attachedTo(message);
  return (earlier ? attachedFiles(message) : []).map(({ id, sources }) => {
    const key = keyOf(message, sender, earlier!, id);
    note(shelf, key, { sources });
    return key;
  });
}

/** A message's files, together with what other messages of the same sender say of them. */
export class PairedFiles {
  readonly #shelf: FileShelf;
  readonly #files: SharedFile[];
  /** For each file, the keys under which its sources may come. */
  readonly #awaited: string[][];
  readonly #given: string[];
  /** The same objects while nothing changes, or their tags would begin again. */
  #merged?: { version: number; files: SharedFile[] };

  constructor(shelf: FileShelf, files: SharedFile[], message: Element, sender: Sender) {
    this.#shelf = shelf;
    this.#files = files;
    this.#given = attachSources(shelf, message, sender);
    const ids = this.#given.length ? [] : idsOf(message);
    this.#awaited = files.map((file) => {
      // Sources need not name the only file.
      const names = new Set([file.id ?? '', ...(files.length === 1 ? [''] : [])]);
      return ids.flatMap((id) => [...names].map((name) => keyOf(message, sender, id, name)));
    });
    for (const key of this.#awaited.flat()) note(shelf, key, { isDescribed: true });
  }

  /** Whether an earlier message shows the files, so that this one has nothing to show. */
  get isShownElsewhere(): boolean {
    return (
      this.#given.length > 0 && this.#given.every((key) => this.#shelf.pairs.get(key)?.isDescribed)
    );
  }

  get version(): number {
    const completed = this.#awaited.flat().filter((key) => this.#shelf.pairs.get(key)?.sources);
    return this.isShownElsewhere ? -1 : completed.length;
  }

  get files(): SharedFile[] {
    const { version } = this;
    if (this.#merged?.version !== version) this.#merged = { version, files: this.#merge() };
    return this.#merged.files;
  }

  #merge(): SharedFile[] {
    if (this.isShownElsewhere) return [];
    return this.#files.map((file, index) => {
      const added = this.#awaited[index]!.flatMap(
        (key) => this.#shelf.pairs.get(key)?.sources ?? [],
      );
      if (!added.length) return file;
      return { ...merge(file, fileAt(...trustedSources(added, file))), isSent: true };
    });
  }

  watch(changed: () => void): () => void {
    const keys = [...this.#given, ...this.#awaited.flat()];
    const stops = keys.map((key) => this.#shelf.pairWatchers.add(key, changed));
    return () => stops.forEach((stop) => stop());
  }
}
