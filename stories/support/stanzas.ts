// Stanzas that several stories show.
import { portrait } from '../art/animals.js';
import { captchaImage } from '../art/captcha.js';
import { type Sticker, stickers } from '../art/stickers.js';
import { type BytesWithCid, withCid } from '../art/svg.js';
import { GARDEN } from './world.js';

export const ADA = 'ada@example.org/desk';

/** A cid that nobody has. */
export const LOST_CID = `sha1+${'0'.repeat(40)}@bob.xmpp.org`;

export const data = ({ cid, type, base64 }: BytesWithCid) =>
  `<data xmlns="urn:xmpp:bob" cid="${cid}" type="${type}">${base64}</data>`;

export const image = ({ cid, alt }: Sticker, size = 112) =>
  `<img src="cid:${cid}" alt="${alt}" width="${size}" height="${size}"/>`;

export interface MessageParts {
  from?: string;
  type?: string;
  id?: string;
  body?: string;
  xhtml?: string;
  /** Further children, as XML. */
  extra?: string;
}

export function message({ from = ADA, type = 'chat', id, body, xhtml, extra }: MessageParts) {
  const rich = `<html xmlns="http://jabber.org/protocol/xhtml-im">
    <body xmlns="http://www.w3.org/1999/xhtml">${xhtml}</body>
  </html>`;
  const children = [body && `<body>${body}</body>`, xhtml && rich, extra].filter(Boolean);
  const attributes = `from="${from}" type="${type}"${id ? ` id="${id}"` : ''}`;
  return `<message ${attributes}>\n  ${children.join('\n  ')}\n</message>`;
}

export const stickerMessage = (sticker: Sticker, options?: MessageParts) =>
  message({ body: sticker.alt, xhtml: `<p>${image(sticker)}</p>`, ...options });

export const inlineSticker = stickerMessage(stickers.cactus, { extra: data(stickers.cactus) });

export const vCard = `<iq type="result" from="ada@example.org">
  <vCard xmlns="vcard-temp">
    <FN>Ada Fox</FN>
    <PHOTO>
      <TYPE>image/svg+xml</TYPE>
      <BINVAL>${withCid(portrait('fox', 3)).base64}</BINVAL>
    </PHOTO>
  </vCard>
</iq>`;

export const invitation = `<message from="chidi@example.org/desk">
  <x xmlns="jabber:x:conference" jid="${GARDEN}"
     reason="The cactus is in bloom. Come and see!"/>
</message>`;

const puzzle = withCid(captchaImage('tulip'));

export const challenge = `<message from="${GARDEN}">
  <captcha xmlns="urn:xmpp:captcha">
    <x xmlns="jabber:x:data" type="form">
      <field var="FORM_TYPE" type="hidden"><value>urn:xmpp:captcha</value></field>
      <field var="ocr" label="Enter the text you see">
        <media xmlns="urn:xmpp:media-element" width="220" height="72">
          <uri type="${puzzle.type}">cid:${puzzle.cid}</uri>
        </media>
        <required/>
      </field>
    </x>
  </captcha>
  ${data(puzzle)}
</message>`;
