import { createHash } from 'node:crypto';
import { client, xml } from '@xmpp/client';
import WebSocket from 'ws';

// Each frame gets its own task, as in a browser. Otherwise xmpp.js miscounts stanzas, and Prosody
// closes the stream.
globalThis.WebSocket = class extends WebSocket {
  constructor(url, protocols) {
    super(url, protocols, { allowSynchronousEvents: false });
  }
};

const PUBSUB = 'http://jabber.org/protocol/pubsub';
const UPLOAD = 'urn:xmpp:http:upload:0';
const AVATAR_DATA = 'urn:xmpp:avatar:data';
const AVATAR_METADATA = 'urn:xmpp:avatar:metadata';

const sha1 = (bytes) => createHash('sha1').update(bytes).digest('hex');

/** What a presence carries to announce a picture (XEP-0153). */
export const avatarUpdate = (png) => xml('x', 'vcard-temp:x:update', xml('photo', {}, sha1(png)));

/** Signs an account in with xmpp.js, and returns the client and some actions. */
export async function signIn({ url, domain, password, uploads }, username, resource = 'desk') {
  // xmpp.js takes a second or more over SCRAM, and the stream never leaves this computer.
  const credentials = (authenticate) => authenticate({ username, password }, 'PLAIN');
  // After its own 2 s, xmpp.js drops its parser, and throws at the answer of a busy server.
  const xmpp = client({ service: url, domain, credentials, resource, timeout: 30_000 });
  xmpp.reconnect.stop();
  // A failure also rejects the call that met it.
  xmpp.on('error', () => {});
  await xmpp.start();

  const say = (to, type, text, ...more) =>
    xmpp.send(xml('message', { to, type, id: crypto.randomUUID() }, xml('body', {}, text), more));

  const publish = (node, id, payload) =>
    xmpp.iqCaller.set(
      xml('pubsub', PUBSUB, xml('publish', { node }, xml('item', { id }, payload))),
    );

  /** Uploads a PNG and sends its link, as most clients do. */
  async function sendPicture(to, type, png) {
    const file = { filename: 'hills.png', size: png.length, 'content-type': 'image/png' };
    const request = xml(
      'iq',
      { type: 'get', to: uploads },
      xml('request', { xmlns: UPLOAD, ...file }),
    );
    const slot = (await xmpp.iqCaller.request(request)).getChild('slot');
    const [put, get] = [slot.getChild('put'), slot.getChild('get')];
    const headers = put.getChildren('header').map((header) => [header.attrs.name, header.text()]);
    headers.push(['Content-Type', 'image/png']);
    const response = await fetch(put.attrs.url, { method: 'PUT', headers, body: png });
    if (!response.ok) throw new Error(`The upload failed with status ${response.status}.`);
    await say(to, type, get.attrs.url, xml('x', 'jabber:x:oob', xml('url', {}, get.attrs.url)));
  }

  /** The message carries the bytes, so that it shows from the archive too. */
  function sendSticker(to, type, png) {
    const cid = `sha1+${sha1(png)}@bob.xmpp.org`;
    const image = xml('img', { src: `cid:${cid}`, alt: 'Hills' });
    const body = xml('body', 'http://www.w3.org/1999/xhtml', image);
    const data = xml(
      'data',
      { xmlns: 'urn:xmpp:bob', cid, type: 'image/png' },
      png.toString('base64'),
    );
    return say(to, type, 'Hills', xml('html', 'http://jabber.org/protocol/xhtml-im', body), data);
  }

  /** Publishes by PEP only. Prosody notifies only clients whose capabilities ask for avatars. */
  async function publishAvatar(png) {
    const id = sha1(png);
    const info = xml('info', { id, type: 'image/png', bytes: png.length });
    await publish(AVATAR_DATA, id, xml('data', AVATAR_DATA, png.toString('base64')));
    await publish(AVATAR_METADATA, id, xml('metadata', AVATAR_METADATA, info));
  }

  return { xmpp, say, sendPicture, sendSticker, publishAvatar };
}
