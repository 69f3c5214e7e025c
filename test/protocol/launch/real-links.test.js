import { expect } from 'chai';
import { attempt } from '../../../src/error.js';
import { formatLaunchUri, parseLaunch } from '../../../src/launch.js';
import { isSameJid } from '../../../src/protocol/core/jid.js';

const ADA = 'ada@example.org';
const ROOM = 'tea@rooms.example.org';
const JOIN = `xmpp:${ROOM}?join`;

function expectRead(text, action, jid, params = {}) {
  const launch = parseLaunch(text);
  expect(launch, text).to.deep.equal({ action, jid, params });
  expect(parseLaunch(formatLaunchUri(launch)), text).to.deep.equal(launch);
}

function expectRefused(text, cause) {
  const error = attempt(() => parseLaunch(text));
  expect(error, text).to.include({ name: 'XmppError', code: 'invalid' });
  expect(error.message, text).to.match(cause);
}

describe('links as software writes them', () => {
  it('have pairs with no action', () => {
    const params = { 'omemo-sid-42': '0f', 'omemo-sid-7': 'a1' };
    expectRead(`xmpp:${ADA}?omemo-sid-42=0f;omemo-sid-7=a1`, 'chat', ADA, params);
  });

  it('have actions of their own', () => {
    for (const action of ['play', 'org.example.play', 'urn:example:play', 'joint'])
      expectRead(`xmpp:${ADA}?${action};game=go`, 'chat', ADA, { game: 'go' });
  });

  it('are refused, and not read as a chat, if a known action is mistyped', () => {
    for (const query of ['join=1', 'join?password=x', 'join.now', 'join password=x'])
      expectRefused(`xmpp:${ROOM}?${query}`, /only ";"/);
    expectRefused(`xmpp:${ROOM}?password=x;join`, /comes first/);
  });

  it('have a % that starts no escape', () => {
    const room = 'tea%irc.example.org@gate.example.org';
    expectRead(`xmpp:${room}?join`, 'groupchat', room);
    expectRead(`xmpp:%23${room}?join`, 'groupchat', `#${room}`);
    expectRead(`xmpp:${ADA}?message;body=5% off%21`, 'message', ADA, { body: '5% off!' });
  });

  it('are refused where a % may or may not start an escape', () => {
    expectRefused('xmpp:tea%dev.example.org@gate.example.org?join', /not UTF-8.*%25/);
    for (const end of ['%', '%4']) expectRefused(`${JOIN};password=a${end}`, /cut short/);
  });

  it('start with the # of an IRC channel', () => {
    for (const room of ['#tea%irc.example.org@gate.example.org', '##c#@gate.example.org'])
      expectRead(`xmpp:${room}?join`, 'groupchat', room);
  });

  it('RFC 5122 §2.6: have a fragment, unless it may be the rest of an address or a text', () => {
    for (const text of [`${JOIN}#top`, `${JOIN}#`]) expectRead(text, 'groupchat', ROOM);
    expectRead(`xmpp:${ADA}?message;type=chat#top`, 'chat', ADA, { type: 'chat' });
    for (const text of [
      'xmpp:tea#irc@gate.example.org?join',
      'xmpp:tea#irc@gate.example.org',
      'xmpp:tea#irc%40gate.example.org',
      `xmpp:${ROOM}/C#?join`,
      `${JOIN};password=a#b`,
      `${JOIN}#a;password=b`,
      `xmpp:${ADA}?message;body=See #tea`,
    ])
      expectRefused(text, /"#".*%23/);
  });
});

describe('a pasted link', () => {
  const WRAPPERS = [
    ...['[_]', '(_).', '<_>,', '<URL:_>', '("_")!', '[Tea](_)', '[_](_).', '[Tea](<_>)', '**_**'],
    ...['`_`', '„_“', '»_«', '« _ »', '（_）。', '「_」', '【_】、'],
  ];

  it('loses the punctuation after it', () => {
    for (const end of [...'.,!?;:)]。，！？、…', '...', '?!', ').', '."']) {
      expectRead(JOIN + end, 'groupchat', ROOM);
      expectRead(`xmpp:${ADA}${end}`, 'chat', ADA);
      expectRead(`xmpp:a@[::1]${end}`, 'chat', 'a@[::1]');
      expectRead(`xmpp:${ADA}?message;type=chat${end}`, 'chat', ADA, { type: 'chat' });
      expectRead(`xmpp:${ADA}?omemo-sid-1=0f${end}`, 'chat', ADA, { 'omemo-sid-1': '0f' });
    }
  });

  it('loses what is around it', () => {
    for (const wrapper of WRAPPERS) expectRead(wrapper.replaceAll('_', JOIN), 'groupchat', ROOM);
  });

  it('keeps the end of a password, a token, a text or a resource', () => {
    for (const value of [...'.,!?:)]。*'].map((end) => `key${end}`)) {
      for (const wrapper of ['_', ...WRAPPERS]) {
        const wrap = (uri) => wrapper.replaceAll('_', uri);
        for (const key of ['password', 'preauth', 'body', 'x'])
          expectRead(wrap(`${JOIN};${key}=${value}`), 'groupchat', ROOM, { [key]: value });
      }
    }
    expectRead(`xmpp:${ROOM}/Dr.`, 'chat', `${ROOM}/Dr.`);
  });

  it('is written with a final dot escaped, so that pasting keeps it', () => {
    expectRead(`${JOIN};type=a%2E`, 'groupchat', ROOM, { type: 'a.' });
  });
});

describe('a domain in punycode', () => {
  const [ASCII, UNICODE] = ['a@xn--bcher-kva.example', 'a@bücher.example'];

  it('RFC 7622 §3.2.1: is decoded in a link, an account and a file', () => {
    expectRead(`xmpp:${ASCII.toUpperCase()}/xn--bcher-kva`, 'chat', `${UNICODE}/xn--bcher-kva`);
    expect(parseLaunch(`xmpp://${ASCII}`).account).to.equal(UNICODE);
    expect(parseLaunch(`<jabber><chat jid='${ASCII}'/></jabber>`).jid).to.equal(UNICODE);
  });

  it('stays encoded if it would decode to another domain, or to an invalid one', () => {
    // Full-width "bank", "faß", an upper-case letter, an emoji, and no punycode at all.
    for (const label of ['mi7cb2al', 'ank-r76s', 'fa-hia', 'bcher-2pa', 'ls8h', 'a', '99999999999'])
      expectRead(`xmpp:a@xn--${label}.example`, 'chat', `a@xn--${label}.example`);
  });

  it('is the same address as its Unicode spelling', () => {
    expect(isSameJid(`${ASCII}/é`, `${UNICODE}/é`)).to.equal(true);
    expect(isSameJid('faß.example', 'xn--fa-hia.example')).to.equal(true);
    expect(isSameJid('faß.example', 'fass.example')).to.equal(true);
    expect(isSameJid('fass.example', 'xn--fa-hia.example')).to.equal(false);
    expect(isSameJid('bücher@example.org', 'xn--bcher-kva@example.org')).to.equal(false);
  });
});
