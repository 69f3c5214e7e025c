import xml from '@xmpp/xml';
import { expect } from 'chai';
import { addMetadata, bytesOf, includes, metadataIn, SECRET } from '../helpers/photos.js';
import { sendKeys } from '../support/commands.js';
import { afterTest, until } from './helpers.js';
import { find, openPage, tabTo } from './page.js';
import { hashOf, SERVERS, useServer } from './remote.js';

const realFile = async (name) => (await fetch(`/real-files/${name}`)).blob();

/** A photo of 12 megapixels from a phone that was held upright. */
async function cameraPhoto(name) {
  const bytes = addMetadata['image/jpeg'](await bytesOf(await realFile('photo.jpg')), 6);
  return new File([bytes], name, { type: 'image/jpeg' });
}

for (const name of SERVERS) {
  describe(`photos on ${name}`, () => {
    const server = useServer(name, { maxUpload: 100_000_000 });

    it('go from the picker to a friend’s viewer by keyboard alone, clean and upright', async () => {
      const sender = await openPage(server);
      const receiver = await openPage(server, { jid: server.friend, policy: () => 'allow' });
      const [picker, urls] = [sender.add('xmpp-file-picker'), []];
      picker.addEventListener('xmpp-upload', ({ detail }) => {
        urls.push(detail.url);
        sender.client.send(
          xml('message', { to: receiver.source.jid, type: 'chat' }, detail.elements),
        );
      });
      sender.add('button', { id: 'send', onclick: () => picker.upload() });
      const photos = await Promise.all(['a.jpg', 'b.jpg', 'c.jpg'].map(cameraPhoto));
      picker.add([
        ...photos,
        new File([await realFile('video.mp4')], 'd.mp4', { type: 'video/mp4' }),
      ]);
      await tabTo('[aria-label="Remove b.jpg"]', { keys: '\n' });
      await tabTo('#send', { keys: '\n' });
      await until(() => picker.state === 'idle');
      expect(urls.map((url) => url.slice(-5))).to.eql(['a.jpg', 'c.jpg', 'd.mp4']);

      const stored = await (await fetch(urls[1])).blob();
      const { width, height } = await createImageBitmap(stored);
      expect([width, height, await metadataIn(stored)]).to.eql([1440, 1920, []]);
      expect(includes(await bytesOf(stored), SECRET)).to.equal(false);

      const viewer = receiver.add('xmpp-viewer');
      for (const url of urls) {
        const stanza = await receiver.next((each) => each.getChildText('body') === url);
        receiver.add('xmpp-message-body', { stanza, loading: 'eager' });
      }
      await tabTo('[aria-label="View a.jpg full screen"]', { keys: '\n' });
      await sendKeys({ press: 'ArrowRight' });
      const current = (part) => find(viewer, `.slide:not([inert]) [part=${part}]`);
      await until(() => current('image')?.alt === 'c.jpg');
      await sendKeys({ press: '+' });
      await until(() => current('image').getBoundingClientRect().height > innerHeight);

      const [saved, { click }] = [[], HTMLAnchorElement.prototype];
      HTMLAnchorElement.prototype.click = function () {
        saved.push(this);
      };
      afterTest(() => (HTMLAnchorElement.prototype.click = click));
      await tabTo('dialog [part=download]', { keys: '\n' });
      const { download, href } = await until(() => saved[0]);
      expect([download, await hashOf(await (await fetch(href)).blob())]).to.eql([
        'c.jpg',
        await hashOf(stored),
      ]);
      await sendKeys({ press: 'ArrowRight' });
      await tabTo('dialog [part=play]', { keys: '\n' });
      await until(() => current('video')?.videoWidth === 640);
    });

    it('are refused with encrypt where the upload service has only http', async () => {
      const { source } = await openPage(server);
      const error = await source
        .upload(await cameraPhoto('a.jpg'), { encrypt: true })
        .catch((error) => error);
      expect(error.condition).to.equal('no-https');
    });

    it('are unreadable on the server with encrypt, and show to the friend', async () => {
      // The server has no TLS, so the slot's address says https, and the friend's `fetch` undoes that.
      const viaHttp = (url, init) => fetch(url.replace('https:', 'http:'), init);
      const sender = await openPage(server);
      const receiver = await openPage(server, {
        jid: server.friend,
        policy: () => 'allow',
        fetch: viaHttp,
      });
      const { emit } = sender.client;
      sender.client.emit = function (event, stanza, ...more) {
        const get = event === 'element' && stanza.getChild('slot')?.getChild('get');
        if (get) get.attrs.url = get.attrs.url.replace('http:', 'https:');
        return emit.call(this, event, stanza, ...more);
      };
      const { url } = await sender.source.upload(await cameraPhoto('Our house.jpg'), {
        encrypt: true,
      });
      const stored = await bytesOf(
        await viaHttp(url.replace('aesgcm', 'https')).then((response) => response.blob()),
      );
      expect([url.includes('house'), includes(stored, SECRET), includes(stored, 'JFIF')]).to.eql([
        false,
        false,
        false,
      ]);
      const body = receiver.add('xmpp-message-body', { text: url });
      await until(() => find(body, '[part=image]')?.naturalHeight === 4000);
    });
  });
}
