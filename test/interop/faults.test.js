import xml from '@xmpp/xml';
import { expect } from 'chai';
import { cutSocket, sent, until } from './helpers.js';
import { createPage, openPage, shows } from './page.js';
import { picture, useServer } from './remote.js';

const CONTACTS = Array.from({ length: 80 }, (_, n) => `contact${n}`);

describe('faults on Prosody', () => {
  const accounts = Object.fromEntries(CONTACTS.map((user) => [user, { avatar: user }]));
  const server = useServer('Prosody', { accounts });
  let hashes;
  before(async () => {
    hashes = (await Promise.all(CONTACTS.map(picture))).map(({ hash }) => hash);
  });

  const addRoster = (page) =>
    CONTACTS.map((user) => page.add('xmpp-avatar', { jid: `${user}@${server.domain}` }));
  const allShow = (tags) => Promise.all(tags.map((tag, n) => shows(tag, hashes[n])));
  const isPhoto = (stanza) => stanza.getChild('vCard')?.getChild('PHOTO');

  /** Lets ten requests through, and drops all later data. Resolves once their pictures arrive. */
  function stallMidway({ client }) {
    return new Promise((resolve) => {
      const { socket } = client;
      let requests = 0;
      const { write } = socket;
      socket.write = (data, done) => {
        if (data.includes('to="contact')) requests++;
        if (requests <= 10) write.call(socket, data, done);
        else done?.();
      };
      let photos = 0;
      client.on('stanza', (stanza) => isPhoto(stanza) && ++photos === 10 && resolve());
    });
  }

  it('recovers when the server is killed and restarted under a loading page', async () => {
    const page = await openPage(server);
    const stalled = stallMidway(page);
    const tags = addRoster(page);
    await stalled;
    await server.kill();

    await until(() => tags.every(({ state }) => state === 'loaded' || state === 'error'));
    const failed = tags.filter(({ state }) => state === 'error');
    expect(failed.map(({ error }) => error.code)).to.deep.equal(Array(70).fill('offline'));

    page.client.on('online', () => page.client.send(xml('presence')));
    await server.restart();
    await page.resume();
    await allShow(tags);
    expect(sent('iq[to^=contact]')).to.have.length(CONTACTS.length);
  });

  it('recovers when the stream is resumed with requests lost', async () => {
    const page = await openPage(server);
    const stalled = stallMidway(page);
    const tags = addRoster(page);
    await stalled;
    cutSocket();
    await until(() => !page.source.jid);
    const resumed = new Promise((resolve) => page.client.streamManagement.on('resumed', resolve));
    await page.resume();
    await resumed;
    await allShow(tags);
  });

  it('loads tags that were there before the connection', async () => {
    const page = createPage(server);
    const tags = addRoster(page);
    await until(() => tags.every(({ state }) => state === 'loading'));
    await page.signIn();
    await allShow(tags);
  });

  it("does not give the next account on a connection the last one's picture or cids", async () => {
    const [page, peer] = await Promise.all([openPage(server), server.peer(server.friend)]);
    const { blob } = await picture('mine');
    const cid = await page.source.share(blob);
    const hash = await page.source.publishAvatar(blob);
    await page.disconnect();
    const before = sent('presence').length;

    page.useAccount(server.stranger);
    await page.signIn();
    const photos = () =>
      sent('presence')
        .slice(before)
        .map((presence) => presence.querySelector('photo')?.textContent);
    await until(() => photos().includes(''));
    expect(photos()).to.not.include(hash);
    const reply = await peer.ask(page.source.jid, `<data xmlns="urn:xmpp:bob" cid="${cid}"/>`);
    expect(reply.querySelector('item-not-found')).to.not.equal(null);
  });
});
