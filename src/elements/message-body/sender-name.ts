import { displayParts, revealed } from '../../protocol/address/display.js';
import { bare, splitJid } from '../../protocol/core/jid.js';
import { isFromRoom } from '../../protocol/room/muc.js';
import type { DataSource } from '../../source/core/data-source.js';
import { attr, type Element } from '../../xml/element.js';

const MAX_JID_LENGTH = 3072;

/** The nick of someone in a room, else the local part of their address. */
export function senderName(message: Element | undefined, source: DataSource): string | undefined {
  const from = message && (attr(message, 'from') ?? source.jid);
  if (!message || !from) return undefined;
  const jid = from.slice(0, MAX_JID_LENGTH);
  const { local, domain } = displayParts(bare(jid));
  const nick = splitJid(jid).resource;
  const isOwn = !!source.jid && bare(from) === bare(source.jid);
  const isOccupant = !isOwn && (isFromRoom(message) || source.isRoom?.(from));
  return (isOccupant && nick && revealed(nick)) || (local ?? domain);
}
