import { expect } from 'chai';
import { displayJid } from '../../../src/protocol/address/display.js';
import { normalizeJid, splitJid, validJid } from '../../../src/protocol/core/jid.js';

describe('JIDs', () => {
  it('are split at the first slash, then at the first @, into parts of 1 to 1023 bytes', () => {
    expect(splitJid('a@b/c@d/e')).to.eql({ local: 'a', domain: 'b', resource: 'c@d/e' });
    expect(splitJid('b/c@d')).to.eql({ local: undefined, domain: 'b', resource: 'c@d' });
    expect(validJid(`${'a'.repeat(1023)}@b`)).to.have.length(1025);
    for (const jid of ['@b', 'a@', 'a@b/', `${'a'.repeat(1024)}@b`, `a@b/${'€'.repeat(342)}`]) {
      expect(validJid(jid), jid).to.equal(undefined);
    }
  });

  it('allow only some characters in each part', () => {
    for (const jid of ['a+b@127.0.0.1', 'иван@пример.рф', 'a@[::1]', 'a@b/☕ & <more>']) {
      expect(validJid(jid)).to.equal(jid);
    }
    for (const jid of [
      'a b@c',
      "o'neil@c",
      '☕@c',
      'a@c d',
      'a@c:5222',
      'a@c..d',
      'a@-c',
      'a@b/\t',
    ]) {
      expect(() => normalizeJid(jid), jid).to.throw(/JID/);
    }
  });

  it('are compared in NFC and lower case, except that the resource keeps its case', () => {
    expect(normalizeJid('ZOE\u0308@Example.NET./Tablet')).to.equal('zoë@example.net/Tablet');
    expect(normalizeJid('straße@c')).to.not.equal(normalizeJid('strasse@c'));
  });

  it('are displayed in punycode where a label mixes Latin with its look-alikes', () => {
    expect(displayJid('a@b\u0430nk.example')).to.equal('a@xn--bnk-6cd.example');
    for (const jid of ['a@пример.com', 'a@bücher.example']) expect(displayJid(jid)).to.equal(jid);
  });

  it('XEP-0106 §3–4: are unescaped in one pass, for display', () => {
    expect(displayJid('o\\27neil\\40mail\\5c20\\41@c/\\20')).to.equal("o'neil@mail\\20\\41@c/\\20");
  });
});
