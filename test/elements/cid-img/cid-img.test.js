import { expect } from 'chai';
import '../../../src/elements/cid-img/index.js';
import { fakeTimeouts } from '../../helpers/clock.js';
import { mount, part, reaches } from '../../helpers/page.js';
import { capture, png, red, shown, shows } from '../../helpers/pictures.js';
import { idle } from '../../helpers/wait.js';
import { connect } from '../../helpers/wire.js';

const ADA = 'ada@example.org/desk';
const image = (properties) => mount('xmpp-cid-img', properties);
const inline = (base64, more = '') =>
  `<message from='${ADA}'><data xmlns='urn:xmpp:bob' cid='a@b' ${more}>${base64}</data></message>`;

describe('<xmpp-cid-img>', () => {
  for (const name of [
    'slixmpp-message-xhtml-bob',
    'slixmpp-bob-result',
    'slixmpp-room-message-xhtml-bob',
    'prosody-carbon-received-bob',
    'prosody-mam-result-bob',
    'prosody-room-mam-result-bob',
    'ejabberd-carbon-sent-bob',
    'ejabberd-mam-result-bob',
    'ejabberd-room-captcha-challenge',
  ]) {
    it(`shows the first image of ${name}, with no connection`, async () => {
      const tag = image({ stanza: await capture(name) });
      await reaches(tag, 'loaded');
      expect(shown(tag)).to.not.equal(undefined);
    });
  }

  it('XEP-0231 §4: takes alt from the reference, else from legacy data, which needs no cid', async () => {
    const referred = image({ stanza: await capture('slixmpp-message-xhtml-bob') });
    const legacy = image({
      stanza: `<message><data xmlns='urn:xmpp:tmp:data-element' alt='Old'>${red.base64}</data></message>`,
    });
    await Promise.all([reaches(referred, 'loaded'), shows(legacy, 'red')]);
    expect([referred, legacy].map((tag) => part(tag, 'image').alt)).to.eql(['a square', 'Old']);
  });

  it("asks the stanza's sender for what it does not carry, and shows alt on a refusal", async () => {
    const wire = connect();
    const tag = image({
      source: wire.source,
      stanza: await capture('slixmpp-message-xhtml-cid-only'),
    });
    const request = await wire.next();
    expect([request.attrs.to, tag.state]).to.eql(['slix@localhost/py', 'loading']);
    wire.refuse(request, 'undefined-condition');
    await reaches(tag, 'error');
    expect([tag.error.code, part(tag, 'alt').textContent]).to.eql(['not-found', 'a square']);
  });

  const faults = {
    invalid: { stanza: inline('***') },
    'unsupported-type': { stanza: inline(btoa('OggS, a sound'), "type='image/png'") },
    'not-found': { cid: 'a@b' },
    offline: { cid: 'unknown@b', from: ADA },
  };
  for (const [code, properties] of Object.entries(faults)) {
    it(`shows alt and the error ${code}`, async () => {
      const clock = fakeTimeouts();
      const tag = image({ alt: 'A spot', ...properties });
      await clock.advance(2000);
      await reaches(tag, 'error');
      expect([tag.error.code, part(tag, 'alt').textContent]).to.eql([code, 'A spot']);
    });
  }

  it('XEP-0231 §4: neither asks nor shows before the user agrees, where the policy asks', async () => {
    const asked = [];
    const wire = connect({ policy: (request) => (asked.push(request), 'ask') });
    const tags = [{ cid: red.cid, from: ADA }, { stanza: inline(red.base64) }].map((more) =>
      image({ source: wire.source, ...more }),
    );
    await idle();
    expect([tags.map(({ state }) => state), wire.sent]).to.eql([['blocked', 'blocked'], []]);
    expect(asked[0]).to.include({ cid: red.cid, from: ADA });
    for (const tag of tags) part(tag, 'consent').click();
    wire.reply(
      await wire.next(),
      `<data xmlns='urn:xmpp:bob' cid='${red.cid}'>${red.base64}</data>`,
    );
    await Promise.all(tags.map((tag) => shows(tag, 'red')));
  });

  it('XEP-0231 §4: has no button where the policy denies, which a false type does not get past', async () => {
    const { source } = connect({ policy: ({ type }) => (type === 'image/png' ? 'deny' : 'allow') });
    const tag = image({ source, stanza: inline(red.base64, "type='image/gif'") });
    await reaches(tag, 'blocked');
    expect([part(tag, 'consent'), part(tag, 'image')]).to.eql([undefined, undefined]);
  });

  it('has the same box before and after its image comes', async () => {
    const wire = connect();
    const tag = image({
      source: wire.source,
      cid: red.cid,
      from: ADA,
      alt: 'A long text in a small box',
      width: 60,
      height: 30,
    });
    const box = () => [tag.offsetWidth, tag.offsetHeight];
    const request = await wire.next();
    expect(box()).to.eql([60, 30]);
    wire.reply(request, `<data xmlns='urn:xmpp:bob' cid='${red.cid}'>${red.base64}</data>`);
    await shows(tag, 'red');
    expect(box()).to.eql([60, 30]);
  });

  it('has the size of an inline image in its first paint', async () => {
    const tag = image({ stanza: inline((await png('#123', 70, 35)).base64) });
    await tag.updateComplete;
    expect([tag.offsetWidth, tag.offsetHeight]).to.eql([70, 35]);
  });
});
