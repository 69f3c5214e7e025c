import { expect } from 'chai';
import { initialsOf } from '../../../src/elements/avatar/initials.js';
import { colorOf } from '../../../src/protocol/avatar/color.js';
import { ADA, avatar, photo, presence, serveVCards, vCard } from '../../helpers/avatars.js';
import { fakeTimeouts } from '../../helpers/clock.js';
import { cleanUp, create, mount, part, queryAll, reaches, record } from '../../helpers/page.js';
import {
  blue,
  capture,
  colorAt,
  described,
  file,
  png,
  red,
  shown,
  shows,
} from '../../helpers/pictures.js';
import { idle, until } from '../../helpers/wait.js';
import { connect } from '../../helpers/wire.js';
import { emulateMedia } from '../../support/commands.js';
import { takeViolations } from '../../support/violations.js';

const fromStanza = (stanza, more) => mount('xmpp-avatar', { stanza, ...more });

describe('<xmpp-avatar> with a stanza and no connection', () => {
  const states = {
    'prosody-vcard-photo-result': 'loaded',
    'prosody-vcard-own-result': 'loaded',
    'prosody-vcard-photo-no-type-result': 'loaded',
    'ejabberd-vcard-photo-wrong-type-result': 'loaded',
    'prosody-room-occupant-vcard-result': 'loaded',
    'prosody-pep-data-result': 'loaded',
    'prosody-vcard-missing-result': 'empty',
    'prosody-vcard-missing-error': 'empty',
    'prosody-presence-photo-empty': 'empty',
    'ejabberd-pep-metadata-disabled': 'empty',
    'ejabberd-vcard-photo-extval-result': 'blocked',
  };
  for (const [name, state] of Object.entries(states)) {
    it(`is ${state} for ${name}`, async () => {
      const tag = fromStanza(await capture(name));
      await reaches(tag, state);
      expect(tag.matches(`:state(${state})`)).to.equal(true);
      expect(!!shown(tag)).to.equal(state === 'loaded');
      expect(!!part(tag, 'initials')).to.equal(state !== 'loaded');
    });
  }

  it('does not show the picture that an error echoes', async () => {
    const tag = fromStanza(await capture('ejabberd-room-vcard-set-forbidden-error'));
    await reaches(tag, 'error');
    expect(tag.error).to.include({ code: 'forbidden', text: 'Owner privileges required' });
    expect(part(tag, 'initials').textContent).to.equal('L');
  });

  it('reads a child script, follows it, and takes the name from it', async () => {
    const script = create('script', { type: 'application/xml' });
    script.appendChild(new Text(vCard(red, '<FN>Ada Byron</FN>')));
    const tag = mount('xmpp-avatar', {}, script);
    await shows(tag, 'red');
    expect(part(tag, 'image').alt).to.equal('Ada Byron');
    script.firstChild.data = vCard(blue);
    await shows(tag, 'blue');
    // Under Trusted Types, a script that the parser did not make is reported whatever its type.
    await takeViolations();
  });

  it('fires events that leave shadow roots', async () => {
    const [loads, errors] = [record(document, 'xmpp-load'), record(document, 'xmpp-error')];
    const tag = create('xmpp-avatar', { jid: ADA, stanza: vCard(red) });
    mount('div').attachShadow({ mode: 'open' }).append(tag);
    await reaches(tag, 'loaded');
    tag.stanza = '<vCard';
    await reaches(tag, 'error');
    expect([loads.length, errors.length]).to.eql([1, 1]);
    expect(errors[0].detail.error).to.equal(tag.error);
  });

  const faults = {
    invalid: () => vCard({ base64: '%%%' }),
    'unsupported-type': () => vCard({ base64: btoa('<html>') }),
    undecodable: () => vCard({ base64: btoa('\x89PNG\r\n\x1a\nbroken') }),
    'too-large': () => vCard({ base64: 'A'.repeat(6_000_000) }),
    offline: () => presence(ADA, 'f'.repeat(40)),
  };
  for (const [code, stanza] of Object.entries(faults)) {
    it(`shows initials and the error ${code}`, async () => {
      const clock = fakeTimeouts();
      const tag = fromStanza(stanza(), { name: 'Ada Byron' });
      await clock.advance(2000);
      await reaches(tag, 'error');
      expect(tag.error.code).to.equal(code);
      expect(part(tag, 'initials').textContent).to.equal('AB');
      expect(part(tag, 'image')).to.equal(undefined);
    });
  }

  it('gives its bytes to the cache, and changes nothing else for other tags', async () => {
    const wire = connect();
    wire.receive(presence(ADA, blue.hash));
    const [other, waiting] = [avatar(wire), avatar(wire, 'bo@example.org', { hash: red.hash })];
    await shows(
      avatar(wire, '', { stanza: `<iq type='result' from='${ADA}'>${vCard(red)}</iq>` }),
      'red',
    );
    await shows(waiting, 'red');
    expect(shown(other)).to.equal(undefined);
  });
});

describe('the picture of an <xmpp-avatar>', () => {
  for (const name of ['photo.jpg', 'still.gif', 'lossy.webp', 'photo.avif']) {
    it(`XEP-0153 §4.5–4.6: is ${name} by its bytes, whatever TYPE says`, async () => {
      await shows(fromStanza(vCard(await file(name))), 'green');
    });
  }

  it('is missing where BINVAL is empty', () =>
    reaches(fromStanza(vCard({ base64: '\n' })), 'empty'));

  it('XEP-0486 §4: is inert if it is an SVG', async () => {
    const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><script>parent.ran = 1</script><rect width="9" height="9" fill="blue"/></svg>`;
    const tag = fromStanza(vCard(await described(new TextEncoder().encode(svg))));
    await shows(tag, 'blue');
    expect(part(tag, 'image').src).to.match(/^data:image\/svg\+xml/);
    expect(window.ran).to.equal(undefined);
  });

  it('XEP-0153 §4.5–4.6: comes from an EXTVAL only where the policy allows', async () => {
    const url = new URL('../../fixtures/pictures/photo.jpg', import.meta.url).href;
    const stanza = `<vCard xmlns='vcard-temp'><PHOTO><EXTVAL>${url}</EXTVAL></PHOTO></vCard>`;
    const [asking, allowing] = [connect(), connect({ policy: () => 'allow' })];
    const [blocked, allowed] = [avatar(asking), avatar(allowing)];
    for (const wire of [asking, allowing]) wire.reply(await wire.next(), stanza);
    await shows(allowed, 'green');
    expect(part(allowed, 'image').referrerPolicy).to.equal('no-referrer');
    await reaches(blocked, 'blocked');
    expect(part(blocked, 'initials')).to.not.equal(undefined);
    expect([asking.sent.length, allowing.sent.length]).to.eql([1, 1]);
  });

  it('is not asked for where the policy would ask', async () => {
    const wire = connect({ policy: ({ from }) => (from === ADA ? 'ask' : 'allow') });
    await reaches(avatar(wire, `${ADA}/desk`), 'blocked');
    await reaches(avatar(wire, ADA, { stanza: vCard(red) }), 'blocked');
    expect(wire.sent).to.eql([]);
  });

  it('is cropped to the size and shape of the tag', async () => {
    const tag = fromStanza(vCard(await png('#f00', 90, 10)), {
      style: '--xmpp-avatar-size: 60px',
      shape: 'square',
    });
    await shows(tag, 'red');
    const { width, height } = part(tag, 'image').getBoundingClientRect();
    expect([width, height]).to.eql([60, 60]);
    expect(getComputedStyle(part(tag, 'image'))).to.include({
      objectFit: 'cover',
      borderRadius: '0px',
    });
    tag.shape = 'circle';
    await tag.updateComplete;
    expect(getComputedStyle(part(tag, 'image')).borderRadius).to.equal('50%');
  });

  const isAnimation = (tag, { base64 }) => part(tag, 'image').src.endsWith(base64);

  for (const name of ['animated.gif', 'animated.png', 'animated.webp']) {
    it(`can stand still, for ${name} labelled as a PNG`, async () => {
      const animation = await file(name);
      const [moving, still] = [
        fromStanza(vCard(animation)),
        fromStanza(vCard(animation), { still: true }),
      ];
      await Promise.all([reaches(moving, 'loaded'), reaches(still, 'loaded')]);
      expect([isAnimation(moving, animation), isAnimation(still, animation)]).to.eql([true, false]);
      expect(colorAt(part(still, 'image'))).to.equal('red');
    });
  }

  it('stands still as soon as the user asks for reduced motion', async function () {
    const animation = await file('animated.gif');
    const tag = fromStanza(vCard(animation));
    await reaches(tag, 'loaded');
    if (!(await emulateMedia({ 'prefers-reduced-motion': 'reduce' }))) this.skip();
    cleanUp(emulateMedia);
    await until(() => !isAnimation(tag, animation));
  });

  it('XEP-0486 §3.3–3.4: is the one of several that has the announced hash', async () => {
    const wire = connect();
    wire.receive(presence(ADA, blue.hash));
    const tag = avatar(wire);
    wire.reply(await wire.next(), vCard(blue, photo(red)));
    await shows(tag, 'blue');
  });
});

describe('the initials of an <xmpp-avatar>', () => {
  const names = {
    'ada king byron': 'AB',
    'Ada Byron (work)': 'AB',
    '"e\u0301mile" ßmith': 'Éß',
    'Иван Петров': 'ИП',
    'محمد علي': 'م\u200cع',
    '山田 太郎': '山',
    'किरण देसाई': 'किदे',
    ნინო: 'ნ',
    '👩🏽‍💻 Coder': '👩🏽‍💻',
    '🇳🇴': '🇳🇴',
    'Ada 🌸': 'A',
    '𠮷田': '𠮷',
    '???': '?',
    ' ': '',
  };
  for (const [name, initials] of Object.entries(names)) {
    it(`are "${initials}" for "${name}"`, () => expect(initialsOf(name)).to.equal(initials));
  }

  it('have a label in which a look-alike domain is in punycode', async () => {
    const tag = mount('xmpp-avatar', { jid: 'ada@\u0430\u0440\u0440\u04cf\u0435.com' });
    await idle();
    expect(tag.shadowRoot.querySelector('[role=img]').ariaLabel).to.equal('ada@xn--80ak6aa92e.com');
  });

  it("XEP-0392 §5.1: come from the JID, on its bare and normal form's colour", async () => {
    const tag = mount('xmpp-avatar', { jid: 'Ada.Byron@Example.org/Desk' });
    await idle();
    const { backgroundColor } = getComputedStyle(part(tag, 'initials'));
    expect(backgroundColor.replaceAll(',', '')).to.equal(colorOf('ada.byron@example.org'));
    expect(part(tag, 'initials').textContent).to.equal('AB');
  });

  it('XEP-0392 §4: can have one colour for all', async () => {
    const tag = mount('xmpp-avatar', { name: 'Ada', style: '--xmpp-avatar-color: rgb(1, 2, 3)' });
    await reaches(tag, 'empty');
    expect(getComputedStyle(part(tag, 'initials')).backgroundColor).to.equal('rgb(1, 2, 3)');
  });

  it('are replaced by the fallback slot, beside a badge', async () => {
    const [fallback, badge] = ['fallback', 'badge'].map((slot) => create('span', { slot }, '•'));
    const tag = mount('xmpp-avatar', { name: 'Ada' }, fallback, badge);
    await reaches(tag, 'empty');
    expect([fallback, badge, part(tag, 'initials')].map((e) => e.checkVisibility())).to.eql([
      true,
      true,
      false,
    ]);
    tag.stanza = vCard(red);
    await shows(tag, 'red');
    expect([fallback, badge].map((e) => e.checkVisibility())).to.eql([false, true]);
  });

  it('show for an invalid JID, with an error', async () => {
    const tag = mount('xmpp-avatar', { jid: 'a b@example.org' });
    await reaches(tag, 'error');
    expect(tag.error.message).to.contain('localpart');
    expect(part(tag, 'initials').textContent).to.equal('AB');
  });
});

describe('<xmpp-avatar decorative>', () => {
  const exposed = (tag) => [
    tag.internals.ariaHidden,
    tag.internals.ariaLabel,
    ...queryAll(tag, '[aria-label], [role], [alt]:not([alt=""])'),
  ];

  it('says nothing as a picture, as initials or far away, until it is turned off', async () => {
    const wire = connect();
    serveVCards(wire, { [ADA]: red });
    const [picture, initials, far] = [
      avatar(wire, ADA, { decorative: true }),
      avatar(wire, 'bo@example.org', { decorative: true }),
      avatar(wire, ADA, { decorative: true, style: 'position: absolute; top: 9000px' }),
    ];
    await Promise.all([shows(picture, 'red'), reaches(initials, 'empty')]);
    for (const tag of [picture, initials, far]) expect(exposed(tag)).to.eql(['true', null]);
    picture.decorative = false;
    await picture.updateComplete;
    expect([picture.internals.ariaHidden, part(picture, 'image').alt]).to.eql([null, ADA]);
  });
});
