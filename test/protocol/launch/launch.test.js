import { expect } from 'chai';
import fc from 'fast-check';
import { formatLaunchFile, formatLaunchUri, parseLaunch } from '../../../src/launch.js';
import { attempt } from '../../../src/error.js';
import { validJid } from '../../../src/protocol/core/jid.js';

const ADA = 'ada@example.org';
const FILE = `<jabber><chat jid='zoë@example.org'/></jabber>`;
const ZOE = { action: 'chat', jid: 'zoë@example.org', params: {} };
const FILE_ACTIONS = ['message', 'chat', 'subscribe', 'groupchat', 'register'];

const latin1 = (text) => Uint8Array.from(text, (char) => char.charCodeAt(0));
const utf16 = (text) => new Uint8Array(Uint16Array.from(text, (char) => char.charCodeAt(0)).buffer);

function expectInvalid(input, cause) {
  const error = attempt(() => parseLaunch(input));
  expect(error, `${input}`).to.include({ name: 'XmppError', code: 'invalid' });
  expect(error.message).to.match(cause);
  return error;
}

describe('launch files', () => {
  it('XEP-0081 §1: reads UTF-8, and what a byte-order mark or the declaration names', () => {
    const files = [
      new TextEncoder().encode(FILE),
      new TextEncoder().encode(`\ufeff${FILE}`),
      utf16(`\ufeff${FILE}`),
      utf16(`\ufeff${FILE}`).map((_, at, bytes) => bytes[at ^ 1]),
      latin1(`<?xml version='1.0' encoding='ISO-8859-1'?>${FILE}`),
      `\r\n <?xml version="1.0"?>\r\n<!-- saved -->${FILE}\r\n`,
    ];
    for (const file of files) expect(parseLaunch(file)).to.deep.equal(ZOE);
    expectInvalid(latin1(FILE), /Save it as UTF-8/);
  });

  it('XEP-0081 §2: writes one empty action with its jid, and no parameters', () => {
    const file = formatLaunchFile({ action: 'groupchat', jid: ADA, params: { password: 'key' } });
    expect(file.replace(/\n */g, '')).to.equal(
      `<?xml version="1.0" encoding="UTF-8"?><jabber><groupchat jid="${ADA}"/></jabber>`,
    );
    expect(() => formatLaunchFile({ action: 'vcard', jid: ADA })).to.throw(/five actions/);
  });

  it('XEP-0081 §2: takes the schema’s namespace or none, and refuses all else', () => {
    const xmlns = 'http://jabber.org/protocol/mimetype';
    const prefixed = `<j:jabber xmlns:j='${xmlns}'><j:chat jid=' Zoë@Example.org '/></j:jabber>`;
    expect(parseLaunch(prefixed)).to.deep.equal(ZOE);
    expectInvalid(FILE.replace('<jabber', `<jabber xmlns='urn:else'`), /namespace/);
    expectInvalid('<html><body/></html>', /root is <html>/);
    expectInvalid(`<!DOCTYPE jabber []>${FILE}`, /DOCTYPE/);
    expectInvalid('<jabber> </jabber>', /0 actions/);
    expectInvalid(FILE.replace('<chat', `<message jid='a'/><chat`), /2 actions/);
    expectInvalid(FILE.replace('chat', 'call'), /five actions/);
    expectInvalid('<jabber><register/></jabber>', /no jid/);
    expectInvalid(FILE.replace('zoë', 'z o'), /localpart/);
    expectInvalid(FILE.slice(0, -3), /line 1/);
  });

  it('takes 64 KiB, counted in bytes, and no more', () => {
    const full = FILE.padEnd(65535);
    expect(parseLaunch(full)).to.deep.equal(ZOE);
    expect(attempt(() => parseLaunch(`${full} `)).code).to.equal('too-large');
    expect(attempt(() => parseLaunch(new Uint8Array(65537))).code).to.equal('too-large');
  });
});

describe('xmpp: URIs', () => {
  const paramsOf = (query) => parseLaunch(`xmpp:${ADA}?${query}`).params;

  it('reads the authority as the account, never as the target', () => {
    expect(parseLaunch(`XMPP://Me@example.org/${ADA}#x`)).to.deep.equal({
      action: 'chat',
      jid: ADA,
      params: {},
      account: 'me@example.org',
    });
    expect(parseLaunch('xmpp://me@example.org')).to.include({ jid: '', account: 'me@example.org' });
    expectInvalid('xmpp://example.org', /user@domain/);
    expectInvalid(`xmpp:${ADA}:5223`, /domain/);
    expect(expectInvalid(`xmpp://me:hush@example.org/${ADA}`, /password/).message).not.to.match(
      /hush/,
    );
  });

  it('splits first, then decodes once', () => {
    expect(paramsOf('message;body=1+1%3D2%3B%2541=é;to=a@b;to=;flag')).to.deep.equal({
      body: '1+1=2;%41=é',
      to: ['a@b', ''],
      flag: '',
    });
    expectInvalid('xmpp:bank.example%40x@example.org', /localpart/);
    expectInvalid(`xmpp:${ADA}?message;body=%E9`, /percent escape/);
  });

  it('escapes all but what each part may keep', () => {
    const launch = { action: 'message', jid: "a+b#@bü.example/it's a/b", params: { body: "é!'" } };
    expect(formatLaunchUri(launch)).to.equal(
      "xmpp:a+b%23@b%C3%BC.example/it's%20a%2Fb?message;body=%C3%A9%21%27",
    );
  });

  it('reads an unknown action as a chat, and keeps unknown keys as data', () => {
    expect(parseLaunch(`xmpp:${ADA}?dance`)).to.include({ action: 'chat', jid: ADA });
    expect(Object.entries(paramsOf(';__proto__=x'))).to.deep.equal([['__proto__', 'x']]);
  });

  it('knows the registered actions', () => {
    const actionOf = (query) => parseLaunch(`xmpp:${ADA}?${query}`).action;
    const renamed = ['join', 'roster', 'message;type=chat'];
    expect(renamed.map(actionOf)).to.deep.equal(['groupchat', 'subscribe', 'chat']);
    const kept = ['message', 'register', 'unregister', 'vcard', 'command', 'disco', 'pubsub'];
    expect(kept.map(actionOf)).to.deep.equal(kept);
  });

  it('XEP-0379 §3.4: writes a subscription with a token as a roster action', () => {
    const uri = `xmpp:${ADA}?roster;preauth=t0;ibr=y`;
    expect(parseLaunch(uri).action).to.equal('subscribe');
    expect(formatLaunchUri(parseLaunch(uri))).to.equal(uri);
  });

  it('reads a link as people paste it', () => {
    const uri = `xmpp:${ADA}?join;password=key`;
    const pasted = [` ${uri}\r\n`, `<${uri}>`, `“${uri}”`, `(${uri}).`, `\u200e${uri}\u200b`];
    for (const text of [...pasted, `web+${uri}`, uri.replace(';', '; '), utf16(`\ufeff${uri}`)])
      expect(parseLaunch(text)).to.deep.equal(parseLaunch(uri));
  });

  it('refuses ambiguous input, and says why', () => {
    expectInvalid(`xmpp:${ADA}\nThanks`, /single line/);
    expectInvalid(`xmpp:${ADA}?message&body=Hi`, /only ";"/);
    expectInvalid(ADA, /does not start with "xmpp:"/);
    expectInvalid(' ', /empty/);
    expectInvalid(undefined, /text or bytes/);
  });

  it('refuses to write a launch with no address', () => {
    for (const format of [formatLaunchUri, formatLaunchFile])
      for (const jid of [null, undefined, '']) expect(() => format({ jid })).to.throw(/is empty/);
  });
});

describe('the round trip', () => {
  const of = (chars) => fc.string({ unit: fc.constantFrom(...chars), minLength: 1 });
  const text = fc.oneof(fc.string(), fc.string({ unit: 'grapheme' }));
  const domain = fc.constantFrom('example.org', 'bücher.example', '[::1]', '192.0.2.1');
  const account = fc.tuple(of('az09é中!#$%()*+,-.;=?[\\]^_`{|}~'), domain).map((p) => p.join('@'));
  const jid = fc
    .tuple(fc.oneof(account, domain), text)
    .map(([bare, resource]) => validJid(resource ? `${bare}/${resource}` : bare))
    .filter(Boolean);
  const action = fc.constantFrom(...FILE_ACTIONS);
  const run = { seed: 81, numRuns: 500 };

  it('keeps any address and parameters in a URI', () => {
    const value = fc.oneof(text, fc.array(text, { minLength: 2, maxLength: 3 }));
    const params = fc.dictionary(text, value, { noNullPrototype: true });
    const launch = fc.record(
      { action, jid, params, account },
      { requiredKeys: ['action', 'jid', 'params'], noNullPrototype: true },
    );
    const survives = (given) =>
      void expect(parseLaunch(formatLaunchUri(given))).to.deep.equal(given);
    fc.assert(fc.property(launch, survives), run);
  });

  it('keeps any address in a file', () => {
    const survives = (action, jid) =>
      void expect(parseLaunch(formatLaunchFile({ action, jid }))).to.include({ action, jid });
    fc.assert(fc.property(action, jid, survives), run);
  });
});
