import { bare, displayJid, splitJid } from '../../protocol/core/jid.js';
import { isFromRoom } from '../../protocol/room/muc.js';
import type { DataSource } from '../../source/core/data-source.js';
import { attr, type Element } from '../../xml/element.js';

/** The nick of someone in a room, else the local part of their address. */
export function senderName(message: Element | undefined, source: DataSource): string | undefined {
  const from = message && (attr(message, 'from') ?? source.jid);
  if (!message || !from) return undefined;
  const { local, domain, resource } = splitJid(displayJid(from.slice(0, 3072)));
  const isOwn = !!source.jid && bare(from) === bare(source.jid);
  const isOccupant = !isOwn && (isFromRoom(message) || source.isRoom?.(from));
  return (isOccupant && resource) || (local ?? domain);
}
