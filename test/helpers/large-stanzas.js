export const SENDER = 'eve@example.org/den';

/** `count` pieces, each made from its index. */
export const many = (count, piece) => Array.from({ length: count }, (_, i) => piece(i)).join('');

export const plain = (text, more = '') =>
  `<message from='${SENDER}'><body>${text}</body>${more}</message>`;

/** A message whose plain body is the word "plain". */
export const rich = (content, more = '') =>
  plain(
    'plain',
    `<html xmlns='http://jabber.org/protocol/xhtml-im'><body xmlns='http://www.w3.org/1999/xhtml'>${content}</body></html>${more}`,
  );

export const inline = (cid, base64) => `<data xmlns='urn:xmpp:bob' cid='${cid}'>${base64}</data>`;
