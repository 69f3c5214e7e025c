import { expect } from 'chai';
import {
  ADA,
  avatar,
  occupant,
  presence,
  ROOM,
  serveVCards,
  vCard,
} from '../../helpers/avatars.js';
import { freezeTime } from '../../helpers/clock.js';
import { create, liveUrls, mount, part, replace } from '../../helpers/page.js';
import { png, red, shown, shows } from '../../helpers/pictures.js';
import { frame, idle, until } from '../../helpers/wait.js';
import { connect } from '../../helpers/wire.js';

const ROW = 40;

function list(wire, length, jidOf = (i) => `${i}@example.org`) {
  const tags = Array.from({ length }, (_, i) =>
    create('xmpp-avatar', { source: wire.source, jid: jidOf(i), style: 'display: block' }),
  );
  return { tags, box: mount('div', { style: `height: ${10 * ROW}px; overflow: auto` }, ...tags) };
}

const askedRows = (wire) => wire.sent.map(({ attrs }) => Number(/\d+/.exec(attrs.to)[0]));

describe('avatars in a long list', () => {
  it('ask only for those on screen, of 500 occupants', async () => {
    const wire = connect();
    serveVCards(wire, {});
    for (let i = 0; i < 500; i++) wire.receive(occupant(i, `${i}`.padStart(40, 'a')));
    const { tags } = list(wire, 500, (i) => `${ROOM}/${i}`);
    await until(() => tags[9].state === 'empty');
    await idle();
    expect(wire.sent.length).to.be.within(10, 15);
  });

  it('leave nothing waiting for a frame once they are gone, as in a hidden tab', async () => {
    await idle();
    const [frames, measured] = [[], []];
    replace(window, 'requestAnimationFrame', (callback) => frames.push(callback));
    const box = mount('div');
    for (let i = 0; i < 100; i++) {
      const tag = box.appendChild(create('xmpp-avatar', { name: `${i}` }));
      tag.getBoundingClientRect = () => (measured.push(i), new DOMRect());
      await tag.updateComplete;
      if (i < 99) tag.remove();
    }
    expect(frames).to.have.length(1);
    frames[0]();
    expect(measured).to.eql([99]);
  });

  it('have their size and name far from the viewport, where they render nothing', async () => {
    const { tags } = list(connect(), 500);
    await idle();
    const far = tags[400];
    expect([far.offsetWidth, far.offsetHeight, far.shadowRoot.childElementCount]).to.eql([
      ROW,
      ROW,
      0,
    ]);
    expect([far.internals.role, far.internals.ariaLabel]).to.eql(['img', '400@example.org']);
  });

  it('ask from anywhere when they are eager', async () => {
    const wire = connect();
    list(wire, 500).tags[400].loading = 'eager';
    await until(() => askedRows(wire).includes(400));
  });

  for (const frameMs of [16, 150]) {
    it(`never ask for what was scrolled past quickly, at ${frameMs} ms a frame`, async () => {
      const wire = connect();
      serveVCards(wire, {});
      const { tags, box } = list(wire, 1000);
      await idle();
      const clock = freezeTime();
      for (let row = 100; row <= 900; row += 50) {
        box.scrollTop = row * ROW;
        clock.tick(frameMs);
        await idle();
      }
      clock.tick(150);
      await until(() => tags[905].state === 'empty');
      expect(askedRows(wire).filter((row) => row > 20 && row < 890)).to.eql([]);
    });
  }

  it('have a picture from memory in their first paint, however many come at once', async () => {
    const wire = connect();
    const fresh = await png('#e01');
    wire.source.ingest(`<iq type='result' from='${ADA}'>${vCard(fresh)}</iq>`);
    const { tags, box } = list(wire, 300, () => ADA);
    box.scrollTop = 200 * ROW;
    await frame();
    expect(part(tags[205], 'initials')).to.equal(undefined);
    expect(part(tags[205], 'image').src).to.contain(fresh.base64);
    await shows(tags[205], 'red');
  });

  it('keep their picture when they are moved', async () => {
    const tag = avatar({ source: { resolveAvatar: async () => red.blob } });
    await shows(tag, 'red');
    mount('div').append(tag);
    await tag.updateComplete;
    expect([tag.state, shown(tag)]).to.eql(['loaded', 'red']);
  });

  it('release the pictures that scrolled away longest ago', async () => {
    const [wire, urls] = [connect(), liveUrls()];
    const heavy = (i) => ({ base64: btoa(atob(red.base64) + `${i}`.padEnd(300_000)) });
    wire.onSend = (iq) => wire.reply(iq, vCard(heavy(iq.attrs.to)));
    const { tags, box } = list(wire, 60);
    for (let row = 0; row <= 50; row += 10) {
      box.scrollTop = row * ROW;
      await until(() => tags[row + 9].state === 'loaded');
    }
    await until(() => urls.size < 32);
    expect(tags[0].state).to.equal('idle');
    const requests = wire.sent.length;
    box.scrollTop = 0;
    await shows(tags[0], 'red');
    expect(wire.sent).to.have.length(requests);
  });

  it('evict the least recently seen people in a flood of presence', () => {
    const wire = connect();
    for (let i = 0; i <= 50_000; i++) wire.receive(presence(`${i}@example.org`, ''));
    const known = (i) => wire.source.peekAvatar({ jid: `${i}@example.org` });
    expect([known(0), known(1000)]).to.eql([undefined, null]);
  });
});
