import xml from '@xmpp/xml';
import { expect } from 'chai';
import { failureOf, sent, until } from './helpers.js';
import { appears, find, openPage, press, shows } from './page.js';
import { picture, SERVERS, useServer } from './remote.js';

const isMessage = (stanza) => stanza.is('message') && stanza.getChild('body');
const downloads = (url) =>
  performance.getEntriesByName(url).filter(({ initiatorType }) => initiatorType === 'fetch');

for (const name of SERVERS) {
  describe(`XEP-0363: files on ${name}`, () => {
    const server = useServer(name);
    let page, photo;
    before(async () => (photo = await picture('photo')));
    beforeEach(async () => {
      performance.clearResourceTimings();
      page = await openPage(server);
    });

    async function send(to, file, options) {
      const { url, elements } = await page.source.upload(file, options);
      const stanza = xml('message', { to, type: 'chat' }, elements);
      await page.client.send(stanza);
      return { url, stanza };
    }

    it('shows an upload to its sender at once, and to a second user once they agree', async () => {
      const [friend, progress] = [await openPage(server, { jid: server.friend }), []];
      const file = new File([photo.blob], 'Grüße vom Berg #1.png');
      const { url, stanza } = await send(friend.source.jid, file, {
        onProgress: (event) => progress.push(event),
      });
      expect(progress.at(-1)).to.eql({ loaded: file.size, total: file.size });
      await shows(page.add('xmpp-message-body', { stanza }), photo.hash);

      const body = friend.add('xmpp-message-body', { stanza: await friend.next(isMessage) });
      await appears(body, '[part~=thumbnail]');
      expect([find(body, '[part~=name]').textContent, downloads(url)]).to.eql([file.name, []]);
      await press(body, 'consent');
      await shows(body, photo.hash);
      await until(() => downloads(url).length === 1);
    });

    it("shows slixmpp's upload", async () => {
      const friend = await server.peer(server.friend);
      await friend.call('send_file', page.source.jid, 'hills.png', photo.base64);
      const tag = page.add('xmpp-attachment', { stanza: await page.next(isMessage) });
      await press(tag, 'consent');
      await shows(tag, photo.hash);
      expect(find(tag, '[part~=name]').textContent).to.equal('hills.png');
    });

    it('sends a file that slixmpp reads', async () => {
      const friend = await server.peer(server.friend);
      const { url } = await send(friend.jid, new Blob([photo.blob]));
      expect(await friend.call('receive_file')).to.eql({
        body: url,
        type: 'image/png',
        data: photo.base64,
      });
    });

    it('sends no message and no presence of its own', async () => {
      const sentCount = () => sent('message, presence, iq[type=set]').length;
      const before = sentCount();
      await page.source.upload(photo.blob);
      expect(sentCount()).to.equal(before);
    });

    it("says what the service's limit is", async () => {
      const error = await failureOf(() =>
        page.source.upload(new Blob([new Uint8Array(1_000_001)])),
      );
      expect(error.code).to.equal('too-large');
      expect(error.message).to.contain('1000000');
    });

    it('shows an error if the file is gone', async () => {
      const { url } = await page.source.upload(photo.blob);
      const tag = page.add('xmpp-attachment', {
        src: url.replace(/[^/]+\/[^/]+$/, 'gone/gone.png'),
      });
      await press(tag, 'consent');
      expect((await appears(tag, '[part~=error]')).textContent).to.contain('The file is gone');
    });
  });
}
