import xml from '@xmpp/xml';
import { expect } from 'chai';
import { afterTest, until } from './helpers.js';
import { appears, find, openPage, press } from './page.js';
import { hashOf, SERVERS, startWebLink, useServer } from './remote.js';

const isMessage = (stanza) => stanza.is('message') && stanza.getChild('body');

async function realFile(name, as = name) {
  const blob = await (await fetch(`/real-files/${name}`)).blob();
  return new File([blob], as, { type: blob.type });
}

for (const name of SERVERS) {
  describe(`files of a real size on ${name}`, () => {
    const server = useServer(name, { maxUpload: 100_000_000 });
    let sender, receiver, link;
    beforeEach(async () => {
      sender = await openPage(server);
      receiver = await openPage(server, { jid: server.friend, policy: () => 'allow' });
      link = await startWebLink(server);
    });

    /** The receiver reaches the upload service through the link. */
    async function share(file) {
      const { elements } = await sender.source.upload(file);
      await sender.client.send(xml('message', { to: receiver.source.jid, type: 'chat' }, elements));
      return `${await receiver.next(isMessage)}`.replaceAll(
        `:${new URL(server.url).port}/`,
        `:${link.port}/`,
      );
    }

    const show = (stanza) => receiver.add('xmpp-attachment', { stanza });

    async function saves(tag, file) {
      const [saved, { click }] = [[], HTMLAnchorElement.prototype];
      HTMLAnchorElement.prototype.click = function () {
        saved.push(this);
      };
      afterTest(() => (HTMLAnchorElement.prototype.click = click));
      await press(tag, 'download');
      return async () => {
        const { download, href } = await until(() => saved[0], 'a saved file');
        expect([download, href.slice(0, 5)]).to.eql([file.name, 'blob:']);
        expect(await hashOf(await (await fetch(href)).blob())).to.equal(await hashOf(file));
      };
    }

    async function play(tag) {
      const player = await appears(tag, 'audio, video');
      player.muted = true;
      // A browser plays sound only on a page that the user has clicked.
      await press(tag, find(tag, '[part=play]') ? 'play' : 'name');
      player.play().catch(() => {});
      return player;
    }

    const isPast = (player, seconds) =>
      until(
        () => player.readyState > 2 && !player.seeking && player.currentTime > seconds,
        `${seconds} s`,
      );

    async function playsAndSeeks(player) {
      await isPast(player, 0);
      const target = (player.currentTime = 0.8 * player.duration);
      await isPast(player, target);
    }

    async function dropsAndReturns(tag) {
      await until(link.isDown, 'the link to drop');
      await until(() => tag.error?.code === 'offline', 'the error');
      await link.restore();
    }

    for (const isFlaky of [false, true]) {
      describe(
        isFlaky ? 'on a network that drops halfway and returns' : 'on a good network',
        () => {
          async function receive(file) {
            const stanza = await share(file);
            if (isFlaky) await link.dropAfter(file.size / 2);
            return show(stanza);
          }

          it('shows and saves a photo of 12 megapixels', async () => {
            const file = await realFile('photo.jpg');
            const tag = await receive(file);
            if (isFlaky) await dropsAndReturns(tag);
            await until(() => find(tag, '[part=image]')?.naturalWidth === 4000);
            await (
              await saves(tag, file)
            )();
          });

          it('plays, seeks and saves a video of 20 MB with its index at the end', async () => {
            const file = await realFile('video.mp4');
            expect(file.size).to.be.within(17e6, 25e6);
            const tag = show(await share(file));
            await appears(tag, 'video');
            if (isFlaky) await link.dropAfter(file.size / 2);
            const player = await play(tag);
            if (isFlaky) await dropsAndReturns(tag);
            await playsAndSeeks(player);
            await (
              await saves(tag, file)
            )();
          });

          it('plays, seeks and saves a voice message', async () => {
            const file = await realFile('voice.m4a');
            const tag = await receive(file);
            // The browser tries a broken stream again by itself, so the tag may show no error.
            if (isFlaky) await until(link.isDown).then(() => link.restore());
            await playsAndSeeks(await play(tag));
            await (
              await saves(tag, file)
            )();
          });

          it('saves a PDF under its name', async () => {
            const file = await realFile('report.pdf', 'Отчёт за май.pdf');
            const tag = await receive(file);
            const saved = await saves(tag, file);
            if (isFlaky) await dropsAndReturns(tag);
            await saved();
          });
        },
      );
    }

    it('plays each of ten voice messages on one page', async () => {
      const file = await realFile('voice.m4a');
      const tags = [];
      while (tags.length < 10)
        tags.push(show(await share(new File([file, `${tags.length}`], 'a.m4a'))));
      for (const tag of tags.reverse()) {
        tag.scrollIntoView();
        await isPast(await play(tag), 0);
      }
    });

    it('stores a file whose name has 100 Japanese letters', async () => {
      const { url } = await sender.source.upload(new File(['Tea'], `${'あ'.repeat(100)}.txt`));
      expect([url.slice(-4), await (await fetch(url)).text()]).to.eql(['.txt', 'Tea']);
    });
  });
}
