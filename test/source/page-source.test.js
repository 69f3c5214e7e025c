import { expect } from 'chai';
import '../../src/elements/cid-img/index.js';
import { XmppSource } from '../../src/source/index.js';
import { ADA, avatar, vCard } from '../helpers/avatars.js';
import { fakeTimeouts } from '../helpers/clock.js';
import { cleanUp, mount, reaches } from '../helpers/page.js';
import { blue, green, red, shows } from '../helpers/pictures.js';

const carrying = (cid, { base64 }) =>
  `<message from='${ADA}/a'><data xmlns='urn:xmpp:bob' cid='${cid}'>${base64}</data></message>`;

describe('tags with no provider', () => {
  let source;
  beforeEach(() => {
    source = new XmppSource();
    cleanUp(() => source.clear());
  });

  it("share what one of them has in its stanza, with each other and with the page's sources", async () => {
    const waiting = mount('xmpp-cid-img', { cid: red.cid });
    await reaches(waiting, 'error');
    await shows(avatar({}, ADA, { stanza: vCard(red) }), 'red');
    await shows(waiting, 'red');
    await shows(avatar({}, 'bo@example.org', { hash: red.hash }), 'red');
    expect(source.peekCid({ cid: red.cid })).to.eql(red.bytes);
  });

  it('show what a source has cached', async () => {
    source.keepContent(vCard(blue));
    await shows(mount('xmpp-cid-img', { cid: blue.cid }), 'blue');
  });

  it('XEP-0231 §2.4: show unverified bytes for their sender alone', async () => {
    await shows(mount('xmpp-cid-img', { stanza: carrying('opaque', green) }), 'green');
    await shows(mount('xmpp-cid-img', { cid: 'opaque', from: `${ADA}/a` }), 'green');
    const clock = fakeTimeouts();
    const other = mount('xmpp-cid-img', { cid: 'opaque', from: 'eve@example.org/a' });
    await clock.advance(2000);
    await reaches(other, 'error');
    expect(other.error.code).to.equal('offline');
  });
});
