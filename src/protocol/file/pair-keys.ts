// XEP-0447 lets one message describe a file, and a later one give its sources, as Dino always does.
import { attr, child, children, type Element, is } from '../../xml/element.js';
import { bare } from '../core/jid.js';
import { ATTACHING, MAM, STANZA_ID } from '../core/namespaces.js';
import { isFromRoom } from '../room/muc.js';
import { attachedFiles } from './read-files.js';
import type { FileSource, SharedFile } from './shared-file.js';

export interface Sender {
  /** The normalised JID. */
  from: string;
  /** Identifies the person in a room, where a nick can pass to someone else. */
  author?: string;
  isRoom?: boolean;
}

/** Both messages of a pair give the same key for their file: its sender, message id and file id. */
export interface PairKeys {
  /** The sources that this message gives for the files of an earlier one. */
  attached: { key: string; sources: FileSource[] }[];
  /** For each file that this message describes, the keys under which its sources may come. */
  described: string[][];
}

/** Lists the ids by which a later message may refer to this one. */
function idsOf(message: Element): string[] {
  // In a room's archive, the id is on the `<result>` around the message.
  const wrapper = message.parent?.parent;
  const withIds = [
    message,
    child(message, 'origin-id', STANZA_ID),
    // The last two are those of the room and of the user's server. The sender may have added more.
    ...children(message, 'stanza-id', STANZA_ID).slice(-2),
    wrapper && is(wrapper, 'result', MAM) ? wrapper : undefined,
  ];
  return [...new Set(withIds.flatMap((element) => attr(element, 'id') || []))];
}

export function readPairKeys(message: Element, files: SharedFile[], sender: Sender): PairKeys {
  const { from, author, isRoom } = sender;
  const senderKey = author ?? (isRoom || isFromRoom(message) ? from : bare(from));
  const keyOf = (messageId: string, fileId = '') => JSON.stringify([senderKey, messageId, fileId]);

  const earlierId = attr(child(message, 'attach-to', ATTACHING), 'id');
  const attached = earlierId
    ? attachedFiles(message).map(({ id, sources }) => ({ key: keyOf(earlierId, id), sources }))
    : [];
  // A message that gives sources cannot get any itself.
  const messageIds = attached.length ? [] : idsOf(message);
  const described = files.map(({ id = '' }) => {
    // The sources of a message's only file need not name it.
    const fileIds = files.length === 1 && id ? [id, ''] : [id];
    return messageIds.flatMap((messageId) => fileIds.map((fileId) => keyOf(messageId, fileId)));
  });
  return { attached, described };
}
