import { validJid } from '../../protocol/core/jid.js';
import { isEncrypted } from '../../protocol/core/stanza.js';
import { readPairKeys } from '../../protocol/file/pair-keys.js';
import { readFiles } from '../../protocol/file/read-files.js';
import { fileAt, merge, type SharedFile } from '../../protocol/file/shared-file.js';
import { trustedSources } from '../../protocol/file/sources.js';
import type { DataSource, FilePairing } from '../../source/core/data-source.js';
import { filesOf } from '../../source/default-files.js';
import { attr, type Element } from '../../xml/element.js';

/** The files of a message, together with what other messages of its sender say of them. */
export class MessageFiles {
  readonly #own: SharedFile[];
  readonly #pairing?: FilePairing;
  #merged?: { version: number; files: SharedFile[] };

  constructor(
    message: Element | undefined,
    source: DataSource,
    { text, authorAt }: { text?: string; authorAt: (jid: string) => string | undefined },
  ) {
    this.#own = readFiles(message, text);
    // Nothing outside the encryption may add to a decrypted message's files, or hide them.
    if (!message || !this.#own.length || (text !== undefined && isEncrypted(message))) return;
    // A message that names no sender is the user's own.
    const from = validJid(attr(message, 'from') ?? source.jid) ?? '';
    const sender = { from, author: authorAt(from), isRoom: source.isRoom?.(from) };
    this.#pairing = filesOf(source).pairFiles(readPairKeys(message, this.#own, sender));
  }

  /** Whether an earlier message shows the files, so that this one has nothing to show. */
  get isShownElsewhere(): boolean {
    return !!this.#pairing?.isShownElsewhere();
  }

  /** All the files that the message names, whether it shows them or an earlier one does. */
  get named(): SharedFile[] {
    return this.isShownElsewhere ? this.#own : this.files;
  }

  /** Changes when another message has said something of the files. */
  get version(): number {
    return this.isShownElsewhere ? -1 : (this.#pairing?.addedSources().flat().length ?? 0);
  }

  /** They are the same objects until the version changes, so that their tags do not load again. */
  get files(): SharedFile[] {
    const { version } = this;
    if (this.#merged?.version !== version) this.#merged = { version, files: this.#merge() };
    return this.#merged.files;
  }

  watch(changed: () => void) {
    return this.#pairing?.watch(changed);
  }

  #merge(): SharedFile[] {
    if (this.isShownElsewhere) return [];
    const added = this.#pairing?.addedSources() ?? [];
    return this.#own.map((file, index) => {
      const sources = added[index];
      if (!sources?.length) return file;
      return { ...merge(file, fileAt(...trustedSources(sources, file))), isSent: true };
    });
  }
}
