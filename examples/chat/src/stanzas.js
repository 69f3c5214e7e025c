// Reads the few things that the app needs from a stanza. The tags read the rest.
export const MUC = 'http://jabber.org/protocol/muc';
export const MAM = 'urn:xmpp:mam:2';
export const CARBONS = 'urn:xmpp:carbons:2';
export const ROSTER = 'jabber:iq:roster';

export const bare = (jid) => jid.split('/')[0];
export const resourceOf = (jid) => jid.slice(bare(jid).length + 1);

/** Whether the user's own server sent this. Anyone else could forge a roster or an archive. */
export const isFromAccount = ({ attrs }, me) => !attrs.from || attrs.from === me;

/** A message, out of its wrapper if it comes from the archive or from another of our devices. */
export function readMessage(outer, me) {
  const wrapper = outer.getChildElements().find((child) => [MAM, CARBONS].includes(child.getNS()));
  const forwarded = isFromAccount(outer, me) ? wrapper?.getChild('forwarded') : undefined;
  const stanza = forwarded?.getChild('message') ?? outer;
  const delay = (forwarded ?? stanza).getChild('delay', 'urn:xmpp:delay');
  const { from = me, to = me, type, id } = stanza.attrs;
  const text = stanza.getChildText('body');
  return {
    stanza,
    from,
    to,
    type,
    id,
    text,
    time: new Date(Date.parse(delay?.attrs.stamp) || Date.now()),
    isDelayed: !!delay,
    isArchived: wrapper?.getNS() === MAM,
    isShown: !!(stanza.getChild('body') ?? stanza.getChild('file-sharing')),
    key: JSON.stringify([bare(from), id, text]),
  };
}

export const occupantIdOf = (stanza) =>
  stanza.getChild('occupant-id', 'urn:xmpp:occupant-id:0')?.attrs.id;

/** Someone else may have had our nick when an old message was written. A room's ids tell (XEP-0421). */
export const isOwnInRoom = ({ ownId, nick }, { stanza, from, isDelayed }) =>
  ownId ? occupantIdOf(stanza) === ownId : !isDelayed && resourceOf(from) === nick;

export function reasonOf(stanza) {
  const error = stanza.getChild('error');
  return error?.getChildText('text') ?? error?.getChildElements()[0]?.name.replaceAll('-', ' ');
}
