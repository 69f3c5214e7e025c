import xml from '@xmpp/xml';
import { expect } from 'chai';
import { failureOf, sent, until } from './helpers.js';
import { find, openPage, shows } from './page.js';
import { picture, SERVERS, useServer } from './remote.js';

const isMessage = (stanza) => stanza.is('message') && stanza.getChild('body');
const requests = () => sent('iq[type=get]:has(data)');

for (const name of SERVERS) {
  describe(`Bits of Binary on ${name}`, () => {
    const server = useServer(name);
    let page, friend, sticker;
    before(async () => (sticker = await picture('sticker')));
    beforeEach(async () => {
      [page, friend] = await Promise.all([openPage(server), server.peer(server.friend)]);
    });

    async function sendSticker(to, kind) {
      const cid = await friend.call('share', sticker.base64);
      const xhtml = `<p>Look <img src="cid:${cid}" alt="hills"/></p>`;
      await friend.call('send_xhtml', to, 'Look', xhtml, kind);
      return page.next(isMessage);
    }

    it("XEP-0231 §2.1: fetches slixmpp's cid once, for an image and a message body", async () => {
      const stanza = await sendSticker(page.source.jid, 'chat');
      const [image, body] = ['cid-img', 'message-body'].map((tag) =>
        page.add(`xmpp-${tag}`, { stanza }),
      );
      await shows(image, sticker.hash);
      await shows(body, sticker.hash);
      expect(find(body, 'img').alt).to.equal('hills');
      expect(requests()).to.have.length(1);
    });

    it('XEP-0045 §7.2.2: fetches a cid from an occupant', async () => {
      await friend.call('join', server.room, 'sam');
      await page.join(server.room);
      await page.joined(server.room);
      const stanza = await sendSticker(server.room, 'groupchat');
      await shows(page.add('xmpp-message-body', { stanza }), sticker.hash);
      expect(requests().map((iq) => iq.getAttribute('to'))).to.deep.equal([`${server.room}/sam`]);
    });

    it('XEP-0231 §2.4: shows an avatar as a cid with no request', async () => {
      const { hash } = await picture('pictured');
      await shows(page.add('xmpp-avatar', { jid: server.pictured }), hash);
      const cid = `sha1+${hash}@bob.xmpp.org`;
      await shows(page.add('xmpp-cid-img', { cid, from: friend.jid }), hash);
      expect(requests()).to.deep.equal([]);
    });

    it('falls back to the alt text for a cid that slixmpp does not have', async () => {
      const cid = `sha1+${sticker.hash}@bob.xmpp.org`;
      const image = page.add('xmpp-cid-img', { cid, from: friend.jid, alt: 'hills' });
      expect((await until(() => image.error)).code).to.equal('not-found');
      expect(find(image, '[part~=alt]').textContent).to.equal('hills');
    });

    it('XEP-0221 §2: fetches the cid of a form field', async () => {
      const cid = await friend.call('share', sticker.base64);
      await friend.call(
        'send',
        `<message to="${page.source.jid}"><body>A riddle</body><x xmlns="jabber:x:data" type="form">
          <field var="ocr" label="What is this?"><media xmlns="urn:xmpp:media-element">
            <uri type="image/png">cid:${cid}</uri>
          </media></field>
        </x></message>`,
      );
      const field = page.add('xmpp-media-field', {
        var: 'ocr',
        stanza: await page.next(isMessage),
      });
      await shows(field, sticker.hash);
      expect(find(field, '[part~=label]').textContent).to.contain('What is this?');
    });

    it('XEP-0231 §2.3: slixmpp fetches the cid in our message, until we stop sharing', async () => {
      const { source, client } = page;
      const cid = await source.share(sticker.blob);
      const children = [xml('body', {}, 'hills'), source.xhtmlElement(cid, { alt: 'hills' })];
      await client.send(xml('message', { to: friend.jid, type: 'chat' }, children));
      const message = await friend.receives('message:has(img)');
      const named = message.querySelector('img').getAttribute('src').replace('cid:', '');
      expect(await friend.call('fetch', source.jid, named)).to.equal(sticker.base64);

      source.unshare(cid);
      const refusal = await failureOf(() => friend.call('fetch', source.jid, cid));
      expect(refusal.message).to.contain('item-not-found');
    });

    it('XEP-0231 §2.1: shows inline data from another instance with no request', async () => {
      const sender = await openPage(server, { jid: server.stranger });
      const cid = await sender.source.share(sticker.blob);
      const message = xml('message', { to: page.source.jid }, xml('body', {}, 'hills'));
      message.append(sender.source.dataElement(cid));
      await sender.client.send(message);
      await page.next(isMessage);
      await shows(page.add('xmpp-cid-img', { cid, from: sender.source.jid }), sticker.hash);
      expect(requests()).to.deep.equal([]);
    });
  });
}
