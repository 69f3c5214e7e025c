import { expect } from 'chai';
import { provideSource } from '../../../src/index.js';
import { ADA, vCard } from '../../helpers/avatars.js';
import { fakeTimeouts } from '../../helpers/clock.js';
import { message, sfs } from '../../helpers/files.js';
import { form, ocr } from '../../helpers/forms.js';
import { cleanUp, mount, reaches, record } from '../../helpers/page.js';
import { red, shows } from '../../helpers/pictures.js';
import { idle, rejection } from '../../helpers/wait.js';
import { connect, ME } from '../../helpers/wire.js';

const from = `${ADA}/desk`;
const url = `cid:${red.cid}`;
const TAGS = {
  'xmpp-avatar': { jid: ADA },
  'xmpp-cid-img': { cid: red.cid, from },
  'xmpp-media-field': { stanza: form(ocr(red)), from },
  'xmpp-attachment': { stanza: message(sfs({ name: 'spot.png', size: 9, url })) },
};

function serving(options) {
  const wire = connect(options);
  const data = `<data xmlns='urn:xmpp:bob' cid='${red.cid}' type='image/png'>${red.base64}</data>`;
  wire.onSend = (iq) => wire.reply(iq, iq.getChild('vCard') ? vCard(red) : data);
  return wire;
}

for (const [name, properties] of Object.entries(TAGS)) {
  describe(`<${name}> before the first sign-in`, () => {
    it('waits for it with no error', async () => {
      const wire = serving({ online: false });
      const errors = record(document, 'xmpp-error');
      const tag = mount(name, { source: wire.source, ...properties });
      await idle();
      // As after a wrong password.
      wire.listener.offline();
      await idle();
      expect([tag.state, wire.sent]).to.eql(['loading', []]);
      wire.listener.online(ME);
      await shows(tag, 'red');
      expect([errors, wire.sent.length]).to.eql([[], 1]);
    });

    it('waits for a source that is provided late', async () => {
      const [errors, clock] = [record(document, 'xmpp-error'), fakeTimeouts()];
      const tag = mount(name, properties);
      await clock.advance(1900);
      cleanUp(provideSource(document.body, serving().source));
      await shows(tag, 'red');
      expect(errors).to.eql([]);
    });

    it('is offline after the timeout, and still loads once the user signs in', async () => {
      const [wire, clock] = [serving({ online: false, timeout: 5000 }), fakeTimeouts()];
      const tag = mount(name, { source: wire.source, ...properties });
      await clock.advance(5000);
      await reaches(tag, 'error');
      expect(tag.error.code).to.equal('offline');
      wire.listener.online(ME);
      await shows(tag, 'red');
    });
  });
}

describe('the wait for sign-in does not apply', () => {
  it('once the connection is lost, or the source is disposed of', async () => {
    const [lost, early] = [connect(), connect({ online: false })];
    lost.listener.offline();
    const tags = [lost, early].map(({ source }) => mount('xmpp-avatar', { source, jid: ADA }));
    await reaches(tags[1], 'loading');
    early.source.dispose();
    await Promise.all(tags.map((tag) => reaches(tag, 'error')));
  });

  it('to a host that calls the source itself', async () => {
    const { source } = connect({ online: false });
    expect((await rejection(source.resolveAvatar({ jid: ADA }))).code).to.equal('offline');
  });
});
