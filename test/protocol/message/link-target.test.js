import { expect } from 'chai';
import { hiddenTarget } from '../../../src/protocol/message/link-target.js';

describe('the hidden target of a link', () => {
  it('is its host, where the text names another', () => {
    for (const text of [
      ...['https://bank.example', 'bank.example', 'www.bank.example/login', 'BANK.EXAMPLE:443'],
      ...['bank\u200b.exam\xadple', 'bank．example', 'bank。example', 'ｂａｎｋ․example'],
      ...['Sign in at (bank.example).', '请访问bank.example了解', 'and/or/bank.example'],
      ...['https://bank.example@evil.example/', 'evil.example or bank.example', 'ada@bank.example'],
      ...['http://192.0.2.1/', 'https://bank', 'xmpp:ada@bank.example', '\u202eevil.example'],
      ...['банк.рф', 'bank\u200a.\u200aexample', 'bankꓸexample', 'https://[::1]/'],
    ])
      expect(hiddenTarget(text, 'https://evil.example/bank.example'), text).to.equal(
        'evil.example',
      );
  });

  it('is undefined for plain words, numbers, file names and the same host', () => {
    for (const text of [
      ...['', 'Click here.', 'e.g. this, i.e. that', 'v1.2.3', '1.2.3.4', '2.0.0-rc.1', '3.50'],
      ...['report.pdf', 'Node.js', 'Wait...what', '你好。世界', '@ada', 'https://'],
      ...['example.org', 'See WWW.Example.org.', 'https://example.org:8443/a.b?c=d.example'],
      ...['ada.lovelace@example.org', '请访问example.org了解', '“example.org”', "example.org's"],
    ])
      expect(hiddenTarget(text, 'https://www.example.org/x'), text).to.equal(undefined);
  });

  it('treats Unicode and punycode as the same domain, unless it imitates another', () => {
    for (const text of ['bücher.example', 'xn--bcher-kva.example'])
      expect(hiddenTarget(text, 'https://xn--bcher-kva.example/')).to.equal(undefined);
    const imitation = 'https://b\u0430nk.example/';
    expect(hiddenTarget(imitation, imitation)).to.equal('xn--bnk-6cd.example');
  });

  it('is the address of an xmpp: or mailto: link', () => {
    for (const scheme of ['xmpp', 'mailto']) {
      const href = `${scheme}:eve@example.org?subject=Hi`;
      for (const text of ['ada@example.org', `${scheme}:ada@example.org`, 'bank.example'])
        expect(hiddenTarget(text, href), text).to.equal('eve@example.org');
      for (const text of ['Eve', 'Write to Eve@example.org.', 'example.org', href, `(${href})`])
        expect(hiddenTarget(text, href), text).to.equal(undefined);
    }
    const room = 'xmpp:%23tea%25irc.example.org@gate.example.org?join';
    for (const text of [room, '#tea%irc.example.org@gate.example.org'])
      expect(hiddenTarget(text, room), text).to.equal(undefined);
  });

  it('is found where the domain is too long to encode as punycode', () => {
    const href = `mailto:?to=eve@${'a'.repeat(3000)}%F4%8F%BF%BF`;
    expect(hiddenTarget('bank.example', href)).to.match(/^eve@a+…$/);
  });

  it('lists every recipient of a mailto: link', () => {
    expect(hiddenTarget('a@example.org', 'mailto:a@example.org?BCC=e@evil.example')).to.equal(
      'a@example.org, e@evil.example',
    );
  });
});
