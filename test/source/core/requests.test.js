import { expect } from 'chai';
import { ADA, avatar, presence, serveVCards, vCard } from '../../helpers/avatars.js';
import { fakeTimeouts } from '../../helpers/clock.js';
import { liveUrls, reaches } from '../../helpers/page.js';
import { blue, padded, red, shown, shows } from '../../helpers/pictures.js';
import { idle, nextTask, rejection, until } from '../../helpers/wait.js';
import { connect, errorXml, ME } from '../../helpers/wire.js';

const ping = (to) => `<iq type='get' ${to ? `to='${to}'` : ''}><ping xmlns='urn:xmpp:ping'/></iq>`;

describe('requests', () => {
  it('have ids of their own, and replies get no answer', async () => {
    const wire = connect();
    for (let i = 0; i < 9; i++) wire.source.request(ping()).catch(() => {});
    expect(new Set(wire.sent.map(({ attrs }) => attrs.id)).size).to.equal(9);
    for (const type of ['result', 'error']) {
      const reply = `<iq type='${type}' id='1'><data xmlns='urn:xmpp:bob' cid='a'/></iq>`;
      expect(wire.listener.answer(reply)).to.equal(undefined);
    }
  });

  const senders = [
    [ADA, 'Ada@Example.org', ['eve@example.org', `${ADA}/desk`, 'example.org', '', 'a b']],
    [`${ADA}/Desk`, `${ADA}/Desk`, [`${ADA}/desk`, ADA]],
    [undefined, 'me@example.org', [ADA, 'me@example.org/phone', 'a b']],
    ['me@example.org', '', [ADA]],
    ['example.org', '', ['me@example.org']],
  ];
  for (const [to, right, wrong] of senders) {
    it(`to ${to ?? 'nobody'} are answered only by ${right || 'nobody'}`, async () => {
      const wire = connect();
      const result = wire.source.request(ping(to));
      const { id } = wire.sent[0].attrs;
      const reply = (from, id, name) =>
        wire.receive(`<iq type='result' id='${id}' ${from && `from='${from}'`}><${name}/></iq>`);
      for (const from of wrong) reply(from, id, 'wrong');
      reply(right, 'other', 'wrong');
      reply(right, id, 'right');
      expect((await result).children[0].name).to.equal('right');
    });
  }

  it('fail with the condition of an error, after anything that it echoes', async () => {
    const wire = connect();
    const tag = avatar(wire);
    const { id } = (await wire.next()).attrs;
    const error = errorXml('not-authorized').replace('>', "><other xmlns='urn:x'/>");
    wire.receive(`<iq type='error' id='${id}' from='${ADA}'>${vCard(red)}${error}</iq>`);
    await reaches(tag, 'error');
    expect(tag.error).to.include({ code: 'forbidden', condition: 'not-authorized' });
  });

  it('that were refused are tried again only after a reconnect', async () => {
    const wire = connect();
    const tag = avatar(wire);
    wire.refuse(await wire.next(), 'forbidden');
    await reaches(tag, 'error');
    await reaches(avatar(wire), 'error');
    expect(wire.sent).to.have.length(1);
    serveVCards(wire, { [ADA]: red });
    wire.listener.offline();
    wire.listener.online(ME);
    await shows(tag, 'red');
  });

  it('that time out, or are told to wait, are tried again after a delay', async () => {
    const [wire, clock] = [connect({ timeout: 300 }), fakeTimeouts()];
    wire.onSend = (iq) => iq.attrs.to !== ADA && wire.refuse(iq, 'internal-server-error', 'wait');
    const tags = [avatar(wire), avatar(wire, 'bo@example.org')];
    await clock.advance(300);
    await Promise.all(tags.map((tag) => reaches(tag, 'error')));
    expect(tags[0].error.code).to.equal('timeout');
    await reaches(avatar(wire), 'error');
    expect(wire.sent).to.have.length(2);
    serveVCards(wire, { [ADA]: red, 'bo@example.org': blue });
    await clock.advance(3000);
    await Promise.all([shows(tags[0], 'red'), shows(tags[1], 'blue')]);
  });

  it('fail at once on a reply that is too deep to read', async () => {
    const wire = connect();
    const result = wire.source.request(ping(ADA));
    wire.reply(wire.sent[0], '<a>'.repeat(200) + '</a>'.repeat(200));
    expect((await rejection(result)).code).to.equal('too-large');
  });

  it('run 32 at most, lose their slot if unanswered, and are never sent if aborted', async () => {
    const [wire, clock] = [connect(), fakeTimeouts()];
    const tags = Array.from({ length: 40 }, (_, i) =>
      avatar(wire, `${i}@example.org`, { loading: 'eager' }),
    );
    await until(() => wire.sent.length >= 32);
    expect(wire.sent).to.have.length(32);
    tags.slice(32, 36).forEach((tag) => tag.remove());
    await nextTask();
    wire.reply(wire.sent[0], vCard(red));
    await clock.advance(2000);
    await until(() => wire.sent.length === 36);
    await idle();
    expect(wire.sent.slice(32).map(({ attrs }) => parseInt(attrs.to))).to.eql([36, 37, 38, 39]);
  });

  it('are not sent before sign-in, except for registration', async () => {
    const wire = connect({ online: false });
    expect((await rejection(wire.source.request(ping()))).code).to.equal('offline');
    const form = wire.source.request(
      "<iq type='get' to='example.org'><query xmlns='jabber:iq:register'/></iq>",
    );
    wire.reply(await wire.next());
    expect((await form).attrs.type).to.equal('result');
  });
});

describe('a source whose connection drops and returns', () => {
  it('loads a tag whose request was interrupted, and one that was added offline', async () => {
    const wire = connect({ online: false });
    const tag = avatar(wire);
    await reaches(tag, 'loading');
    wire.listener.online(ME);
    await wire.next();
    wire.listener.offline();
    await reaches(tag, 'error');
    expect(tag.error.code).to.equal('offline');
    serveVCards(wire, { [ADA]: red });
    wire.listener.online(ME, true);
    await shows(tag, 'red');
    expect(tag.error).to.equal(undefined);
  });

  it('leaks no URL and revokes none that shows, over 50 resumptions', async () => {
    const [wire, urls] = [connect(), liveUrls()];
    const large = await padded(red);
    serveVCards(wire, { [ADA]: large });
    const tag = avatar(wire);
    await shows(tag, 'red');
    const before = [...urls];
    for (let i = 0; i < 50; i++) {
      wire.listener.offline();
      wire.listener.online(ME, true);
      wire.receive(presence(`${ADA}/desk`, large.hash));
      await nextTask();
    }
    expect([...urls])
      .to.eql(before)
      .with.length(1);
    expect([shown(tag), wire.sent.length]).to.eql(['red', 1]);
    tag.remove();
    await until(() => !urls.size);
  });

  it("shows another account nothing of the first one's", async () => {
    const wire = connect();
    serveVCards(wire, { [ADA]: red });
    const [tag, cid] = [avatar(wire), await wire.source.share(blue.blob)];
    await shows(tag, 'red');
    serveVCards(wire, {});
    wire.listener.online('you@example.org/web');
    await tag.updateComplete;
    expect(shown(tag)).to.equal(undefined);
    await reaches(tag, 'empty');
    expect(() => wire.source.dataElement(cid)).to.throw(/not shared/);
  });

  it('never throws into the code of the host', async () => {
    const wire = connect();
    for (const junk of ['<', '', null, 7, {}, '<presence from="@"/>', '<iq type="get"/>']) {
      wire.receive(junk);
      expect(wire.listener.answer(junk)).to.equal(undefined);
    }
    wire.onSend = () => {
      throw new Error('The socket is closed.');
    };
    const tag = avatar(wire);
    await reaches(tag, 'error');
    expect(tag.error).to.include({ code: 'offline', message: 'The socket is closed.' });
  });

  it('tries again after one send has failed', async () => {
    const [wire, clock] = [connect(), fakeTimeouts()];
    wire.onSend = () => {
      serveVCards(wire, { [ADA]: red });
      throw new Error('Not now.');
    };
    const tag = avatar(wire);
    await clock.advance(3000);
    await shows(tag, 'red');
  });

  it('detaches from the connection at dispose()', async () => {
    const wire = connect();
    const result = wire.source.request(ping());
    wire.source.dispose();
    expect((await rejection(result)).code).to.equal('offline');
    expect(wire.listener).to.equal(undefined);
  });
});
