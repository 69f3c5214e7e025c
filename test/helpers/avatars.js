import '../../src/elements/avatar/index.js';
import { mount } from './page.js';

export const ADA = 'ada@example.org';
export const ROOM = 'tea@rooms.example.org';
export const MUC = 'http://jabber.org/protocol/muc';
const PUBSUB = 'http://jabber.org/protocol/pubsub';

/** A presence. With no `photo` it has no update child; with null, one that is not ready. */
export function presence(from, photo, more = '') {
  const content = photo === null ? '' : `<photo>${photo}</photo>`;
  const update = photo === undefined ? '' : `<x xmlns='vcard-temp:x:update'>${content}</x>`;
  return `<presence from='${from}'>${update}${more}</presence>`;
}

export const occupant = (nick, photo, more = '') =>
  presence(`${ROOM}/${nick}`, photo, `<x xmlns='${MUC}#user'>${more}</x>`);

export const departure = (nick, more = '') =>
  `<presence type='unavailable' from='${ROOM}/${nick}'><x xmlns='${MUC}#user'>${more}</x></presence>`;

export const photo = ({ base64 }) =>
  `<PHOTO><TYPE>image/png</TYPE><BINVAL>${base64}</BINVAL></PHOTO>`;

export const vCard = (picture, more = '') =>
  `<vCard xmlns='vcard-temp'>${more}${picture ? photo(picture) : ''}</vCard>`;

export const metadata = (content = '', id = 'current') =>
  `<item id='${id}' publisher=''><metadata xmlns='urn:xmpp:avatar:metadata'>${content}</metadata></item>`;

export const info = ({ hash }, more = '') => `<info id='${hash}' type='image/png' ${more}/>`;

export const items = (content) => `<items node='urn:xmpp:avatar:metadata'>${content}</items>`;

export const pepEvent = (from, content) =>
  `<message from='${from}'><event xmlns='${PUBSUB}#event'>${content}</event></message>`;

export const pubsub = (content) => `<pubsub xmlns='${PUBSUB}'>${content}</pubsub>`;

export const pepData = ({ hash, base64 }) =>
  pubsub(`<items node='urn:xmpp:avatar:data'><item id='${hash}'>
    <data xmlns='urn:xmpp:avatar:data'>\n${base64}\n</data></item></items>`);

export const avatar = ({ source }, jid = ADA, more = {}) =>
  mount('xmpp-avatar', { source, jid, ...more });

/** Answers every vCard request from an object of pictures by JID, as it is at that moment. */
export function serveVCards(wire, pictures) {
  wire.onSend = (iq) => {
    if (iq.getChild('vCard')) queueMicrotask(() => wire.reply(iq, vCard(pictures[iq.attrs.to])));
  };
  return pictures;
}
