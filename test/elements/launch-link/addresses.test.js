import { expect } from 'chai';
import '../../../src/elements/launch-link/index.js';
import { displayJid } from '../../../src/protocol/address/display.js';
import { ROOM } from '../../helpers/forms.js';
import { mount, part, queryAll, replace } from '../../helpers/page.js';

async function show(properties) {
  const tag = mount('xmpp-launch-link', properties);
  await tag.updateComplete;
  return tag;
}

const shown = async (jid) => part(await show({ jid }), 'link').textContent.slice(10);

const invitation = (content, from = 'ada@example.org', room = ROOM) =>
  `<message from='${room}'><x xmlns='http://jabber.org/protocol/muc#user'>` +
  `<invite from='${from}'>${content.reason ?? ''}</invite>${content.password ?? ''}</x>` +
  `</message>`;

/** Where a word of an element's text is drawn. */
function boxOf(element, word) {
  const walker = document.createTreeWalker(element, NodeFilter.SHOW_TEXT);
  while (!walker.nextNode().data.includes(word));
  const { currentNode: node } = walker;
  const range = new Range();
  range.setStart(node, node.data.indexOf(word));
  range.setEnd(node, node.data.indexOf(word) + word.length);
  return range.getBoundingClientRect();
}

describe('the href of <xmpp-launch-link>', () => {
  it('is unchanged, except that surrounding space, brackets and “web+” are removed', async () => {
    const copied = [];
    replace(navigator, 'clipboard', { writeText: async (text) => copied.push(text) });
    for (const uri of [
      'xmpp:board@example.org?play;game=go',
      'xmpp:Ada@xn--bcher-kva.example?omemo-sid-42=0f#top',
      'xmpp:ada@example.org?roster;name=A%41',
    ]) {
      for (const href of [uri, ` <${uri}>\n`, `web+${uri}`]) {
        const tag = await show({ href, qr: true });
        part(tag, 'copy').click();
        expect([part(tag, 'link').getAttribute('href'), copied.pop()]).to.deep.equal([uri, uri]);
      }
    }
  });

  it('may be a launch file', async () => {
    const tag = await show({ href: `<jabber><groupchat jid='${ROOM}'/></jabber>` });
    expect(part(tag, 'link').href).to.equal(`xmpp:${ROOM}?join`);
  });
});

describe('an address in <xmpp-launch-link>', () => {
  it('is shown unchanged if it is ordinary', async () => {
    for (const jid of [
      ...[`${ROOM}/Ada Lovelace`, `${ROOM}/gajim.A1`, `${ROOM}/❤️ 👩‍💻`, `${ROOM}/می‌خواهم`],
      ...['иван@пример.рф', 'a@bücher.example', 'a@例え.jp', 'a@пример.com', 'a@[::1]'],
    ])
      expect(await shown(jid)).to.equal(jid);
    expect(await shown('a@xn--bcher-kva.example')).to.equal('a@bücher.example');
  });

  it('XEP-0106 §3: is unescaped, unless it would then look like another address', async () => {
    for (const [local, expected = local] of [
      ['d\\27artagnan', "d'artagnan"],
      ['foo\\20bar', 'foo bar'],
      ['user\\40host.example', 'user@host.example'],
      ['ada\\40bank.example\\2f'],
      ['ada\\40bank.example\\20or\\20x'],
      ['\\3cada\\40bank.example\\3e'],
      ['bank.example\\20x'],
      ['bank\\2f'],
      ['\\20ada'],
      ['ada\\20\\20x'],
      ['ada\u3164', 'ada%E3%85%A4'],
    ]) {
      const jid = `${local}@evil.example`;
      const text = `${expected}@evil.example`;
      expect([await shown(jid), displayJid(jid)]).to.deep.equal([text, text]);
    }
  });

  it('escapes invisible characters and address-like text in a resource', async () => {
    for (const [resource, expected] of [
      ['\u202eada', '%E2%80%AEada'],
      ['a\u200dda', 'a%E2%80%8Dda'],
      ['ada@bank.example', 'ada%40bank.example'],
      ['ada＠bank', 'ada%EF%BC%A0bank'],
      ['x or bank.example', 'x%20or%20bank.example'],
      ['ada  \u2028', 'ada%20%20%E2%80%A8'],
    ]) {
      const tag = await show({ stanza: invitation({}, `${ROOM}/${resource}`) });
      expect(part(tag, 'inviter').textContent).to.equal(`${ROOM}/${expected} invites you`);
    }
  });

  it('has a domain in punycode where it imitates another', async () => {
    for (const domain of ['xn--bnk-6cd.example', 'xn--80ak6aa92e.com', 'xn--bnk-hsb.example'])
      expect(await shown(`a@${domain}`)).to.equal(`a@${domain}`);
    expect(await shown('a@b\u0430nk.example')).to.equal('a@xn--bnk-6cd.example');
  });

  it('is truncated if it is long, and keeps the end of its domain', async () => {
    const long = 'a'.repeat(900);
    const jid = `${long}@bank.example.${long}.evil.example/${long}`;
    expect(await shown(jid)).to.match(/^a{64}…@…a{51}\.evil\.example\/a{64}…$/);
    const { download } = part(await show({ jid, format: 'file' }), 'link');
    expect(download).to.have.length.below(255).and.contain('evil.example');
  });

  it('keeps its parts in order where they run from right to left', async () => {
    const link = part(await show({ jid: 'אבג@דהו.זחט/יכל' }), 'link');
    const lefts = ['Chat', 'אבג', 'דהו', 'זחט', 'יכל'].map((word) => boxOf(link, word).left);
    expect(lefts).to.deep.equal(lefts.toSorted((a, b) => a - b));
  });

  it('breaks after its @ and its dots', async () => {
    const tag = await show({ jid: 'teatime@conference.example.org', style: 'display: block' });
    const link = part(tag, 'link');
    for (let width = 120; width < 260; width += 10) {
      tag.style.width = `${width}px`;
      for (const word of ['teatime', 'conference', 'example', 'org'])
        expect(boxOf(link, word).height).to.equal(boxOf(link, 'Chat').height);
    }
  });
});

describe('an invitation in <xmpp-launch-link>', () => {
  it('recognizes the room’s occupant whether the domain is in punycode or Unicode', async () => {
    const room = 'tea@xn--bcher-kva.example';
    const tag = await show({ stanza: invitation({}, `${room}/Ada`, room) });
    expect(part(tag, 'inviter').textContent).to.equal('tea@bücher.example/Ada invites you');
    expect(part(tag, 'link').href).to.equal('xmpp:tea@b%C3%BCcher.example?join');
  });

  it('truncates a long reason', async () => {
    const reason = `<reason>${'a'.repeat(500_000)}</reason>`;
    const tag = await show({ stanza: invitation({ reason }) });
    expect(part(tag, 'reason').textContent).to.equal(`${'a'.repeat(2000)}…`);
  });

  it('is too large with a password of over 1024 characters', async () => {
    const withPassword = (length) =>
      show({
        stanza: invitation({ password: `<password>${'é'.repeat(length)}</password>` }),
        qr: true,
      });
    const tag = await withPassword(1024);
    expect([tag.state, queryAll(tag, 'svg')]).to.deep.equal(['loaded', []]);
    expect((await withPassword(1025)).error).to.include({ code: 'too-large' });
  });
});
