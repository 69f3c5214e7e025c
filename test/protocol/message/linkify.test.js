import { expect } from 'chai';
import { linkify } from '../../../src/protocol/message/linkify.js';

const JOIN = 'xmpp:tea@rooms.example.org?join';

function linksIn(text, max) {
  const parts = linkify(text, max);
  expect(parts.map((part) => part.text ?? part).join('')).to.equal(text);
  return parts.flatMap((part) => part.text ?? []);
}

describe('links in text', () => {
  it('end before the punctuation of their sentence', () => {
    for (const link of [JOIN, 'https://example.org', 'mailto:ada@example.org']) {
      for (const text of ['See _.', '(see _)!', '[_]', '[Tea](_)', '「_」', '请看_。然后', '„_“'])
        expect(linksIn(text.replace('_', link)), text).to.deep.equal([link]);
      expect(linksIn(`[${link}](${link})`)).to.deep.equal([link, link]);
    }
  });

  it('keep the brackets and the punctuation of a path', () => {
    for (const link of ['https://example.org/a_(b)', 'https://example.org/甲、乙（丙）'])
      expect(linksIn(`(${link}).`)).to.deep.equal([link]);
  });

  it('keep the end of a password or a text', () => {
    for (const link of [`${JOIN};password=a!`, `${JOIN};password=a)`, `${JOIN};body=好。好。`])
      for (const text of ['_', '(a) _ b', '(see _).', '“_”', "'_'", '[Tea](_)'])
        expect(linksIn(text.replace('_', link)), text).to.deep.equal([link]);
  });

  it('are not made of a URL that looks like another host', () => {
    for (const text of [
      'https://bank.example@evil.example/',
      'https://www:bank.example@evil.example/',
      'https://bank․example∕login@evil.example/',
      '\u202ehttps://evil.example/#elpmaxe.knab//:sptth',
    ])
      expect(linksIn(text), text).to.deep.equal([]);
    expect(linksIn('https://ada@example.org/')).to.have.length(1);
  });

  it('are not made of an xmpp: URI that another app would read as another address', () => {
    expect(linksIn('xmpp:tea#irc@gate.example.org?join')).to.deep.equal([]);
  });

  it('are not made of a host that no server can have', () => {
    expect(linksIn(`https://${'a'.repeat(1024)}/`)).to.deep.equal([]);
    expect(linksIn(`https://example.org/${'a'.repeat(8000)}`)).to.have.length(1);
  });

  it('end at a direction control', () => {
    expect(linksIn('https://a.example/\u2067b')).to.deep.equal(['https://a.example/']);
  });

  it('stop at the given maximum', () => {
    const text = 'http://[ http://a http://b http://c';
    expect(linksIn(text, 2)).to.deep.equal(['http://a', 'http://b']);
    expect(linksIn(text, 0)).to.deep.equal([]);
  });
});
