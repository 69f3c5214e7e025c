import { expect } from 'chai';
import '../../../src/index.js';
import { ADA } from '../../helpers/avatars.js';
import { message, sfs } from '../../helpers/files.js';
import { create, mount, part } from '../../helpers/page.js';
import { until } from '../../helpers/wait.js';

const styleOf = async (tag, name) => getComputedStyle(await until(() => part(tag, name)));

describe("in a host's coloured bubble", () => {
  const BUBBLE = 'background: #3550d6; color: rgb(255, 255, 255)';
  const cases = [
    ['xmpp-message-body', 'link', { text: 'See https://example.org' }],
    ['xmpp-launch-link', 'link', { jid: ADA }],
    ['xmpp-attachment', 'error', { stanza: message(sfs({ name: 'a.png', url: 'ftp://a/a' })) }],
  ];
  for (const [name, partName, properties] of cases) {
    it(`the ${partName} of <${name}> has the colour of the text`, async () => {
      const bubble = mount('div', { style: BUBBLE }, create(name, properties));
      expect((await styleOf(bubble, partName)).color).to.equal('rgb(255, 255, 255)');
    });
  }

  it('a link is underlined, and takes an accent that the host has set', async () => {
    const style = '--xmpp-accent: rgb(1, 2, 3)';
    const tag = mount('xmpp-message-body', { style, text: 'https://example.org' });
    const { color, textDecorationLine } = await styleOf(tag, 'link');
    expect([color, textDecorationLine]).to.eql(['rgb(1, 2, 3)', 'underline']);
  });
});

describe("an avatar's initials", () => {
  for (const [style, size] of [
    ['', 16],
    ['--xmpp-avatar-size: 100px', 40],
    ['width: 100px; height: 100px', 40],
    ['width: 200px; height: 20px', 8],
    ['width: 100px; height: auto; aspect-ratio: 1', 40],
  ]) {
    it(`are ${size} pixels with "${style}"`, async () => {
      const tag = mount('xmpp-avatar', { name: 'Ada Byron', style });
      expect(parseFloat((await styleOf(tag, 'initials')).fontSize)).to.be.closeTo(size, 0.1);
    });
  }
});
