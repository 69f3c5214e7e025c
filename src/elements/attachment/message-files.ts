import { validJid } from '../../protocol/core/jid.js';
import { readFiles } from '../../protocol/file/read-files.js';
import type { SharedFile } from '../../protocol/file/shared-file.js';
import type { DataSource } from '../../source/core/data-source.js';
import { shelfOf } from '../../source/file/file-cache.js';
import { PairedFiles } from '../../source/file/pairs.js';
import { attr, type Element } from '../../xml/element.js';

export interface MessageFiles {
  readonly files: SharedFile[];
  /** An earlier message shows them, so this one has nothing to show. */
  readonly isShownElsewhere?: boolean;
  /** Changes when another message has said something of them. */
  readonly version?: number;
  watch?(changed: () => void): () => void;
}

/** The files of a message, which later messages of its sender may complete. */
export function filesOf(
  message: Element | undefined,
  source: DataSource,
  { text, authorAt }: { text?: string; authorAt: (jid: string) => string | undefined },
): MessageFiles {
  const files = readFiles(message, text);
  // What names no sender is the user's own.
  const from = message && files.length > 0 && (validJid(attr(message, 'from') ?? source.jid) ?? '');
  if (typeof from !== 'string') return { files };
  const sender = { from, author: authorAt(from), isRoom: source.isRoom?.(from) };
  return new PairedFiles(shelfOf(source), files, message!, sender);
}
