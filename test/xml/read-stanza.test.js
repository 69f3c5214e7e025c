import xml from '@xmpp/xml';
import { expect } from 'chai';
import { XmppError } from '../../src/error.js';
import { readStanza } from '../../src/xml/read-stanza.js';
import { child, childText } from '../../src/xml/element.js';
import { xml as build } from '../../src/xml/write.js';

function failure(input) {
  try {
    readStanza(input);
  } catch (error) {
    expect(error).to.be.instanceOf(XmppError);
    return error;
  }
  throw new Error('It was read.');
}

describe('reading a stanza', () => {
  const texts = {
    'a comment': ['<a>x<!-- <b> -->y</a>', 'xy'],
    CDATA: ['<a>x<![CDATA[<b>&amp;]]>y</a>', 'x<b>&amp;y'],
    'an instruction': ['<a>x<?b c?>y</a>', 'xy'],
    'a BOM and a declaration': ['\ufeff<?xml version="1.0"?>\n<a>x</a>\n', 'x'],
    'space before a declaration': ['\n  <?xml version="1.0"?><a>x</a>', 'x'],
    references: ['<a>&lt;&#13;&#x1F63A;&amp;lt;</a>', '<\r😺&lt;'],
    'Windows line ends': ['<a>x\r\ny</a>', 'x\ny'],
  };
  for (const [name, [input, text]] of Object.entries(texts)) {
    it(`reads the text around ${name}`, () => expect(readStanza(input).getText()).to.equal(text));
  }

  it('reads attributes in either quotes', () => {
    expect(readStanza(`<a b='">' c = "&apos;&#10;\n"/>`).attrs).to.eql({ b: '">', c: "'\n " });
  });

  const faults = {
    '<a>\n<b>text': 'end tag for element b (line 2, column 4)',
    '\n <?xml version="1.0"?><a><b></a>': 'end tag for element b (line 2, column 29)',
    '<a><b></a>': 'end tag for element b (line 1, column 7)',
    '<a b="1': 'Unclosed attribute',
    '<a b=1/>': 'Attribute value expected',
    '<a b="1" b="2"/>': 'Duplicate attribute',
    '<a>R&D</a>': 'Unterminated reference',
    '<a>&nbsp;</a>': "entity isn't defined",
    '<a>&#0;</a>': 'invalid character',
    '<a>&#xD800;</a>': 'invalid character',
    '<a>\u0001</a>': 'Invalid character',
    '<a/><b/>': 'Extra content',
    '<a/>x': 'Extra content',
    '<a><!-- x</a>': 'Unclosed comment',
    '<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>': 'DOCTYPE',
    '<!-- x --><!DOCTYPE a><a/>': 'DOCTYPE',
    '<p:a/>': 'prefix',
    '': 'Root element is missing',
  };
  for (const [input, cause] of Object.entries(faults)) {
    it(`refuses ${JSON.stringify(input)}, and says why`, () => {
      expect(failure(input).code).to.equal('invalid');
      expect(failure(input).message).to.contain(cause);
    });
  }

  it('refuses input that is not XML', () => {
    for (const input of [null, undefined, 7, {}, []])
      expect(failure(input).code).to.equal('invalid');
  });

  it('takes 100 levels and 8 MiB, and no more', () => {
    const nested = (depth) => '<a>'.repeat(depth) + '</a>'.repeat(depth);
    expect(readStanza(nested(100)).name).to.equal('a');
    expect(failure(nested(101)).code).to.equal('too-large');
    expect(failure(nested(50_000)).code).to.equal('too-large');
    const filled = (bytes, sign = 'x') => `<a>${sign.repeat(bytes - 7)}</a>`;
    expect(readStanza(filled(8 << 20)).name).to.equal('a');
    expect(failure(filled((8 << 20) + 1)).code).to.equal('too-large');
    expect(failure(filled(5 << 20, 'é')).code).to.equal('too-large');
    expect(failure(xml('a', {}, 'x'.repeat(9 << 20))).code).to.equal('too-large');
  });

  it('refuses too many levels before it parses, and counts none in a comment or CDATA', () => {
    const opened = '<a>'.repeat(101);
    expect(failure(`${opened}&broken`).code).to.equal('too-large');
    expect(readStanza(`<a><!--${opened}--><![CDATA[${opened}]]></a>`).getText()).to.equal(opened);
    expect(readStanza(`<a>${'<b/><b c="/>"></b>'.repeat(200)}</a>`).children).to.have.length(400);
    for (const depth of [101, 50_000]) {
      expect(failure('<a>/>'.repeat(depth) + '</a>'.repeat(depth)).code).to.equal('too-large');
    }
  });

  it('reads half a million line ends', () => {
    const text = readStanza(`<a>${'\r'.repeat(500_000)}</a>`).getText();
    expect(text === '\n'.repeat(500_000)).to.equal(true);
  });

  it('matches by namespace and never by prefix, in every kind of input', () => {
    const dom = document.implementation.createDocument('jabber:client', 'iq');
    const vCard = dom.documentElement.appendChild(dom.createElementNS('vcard-temp', 'v:vCard'));
    vCard.appendChild(dom.createElementNS('urn:other', 'FN')).append('Eve');
    vCard
      .appendChild(dom.createElementNS('vcard-temp', 'FN'))
      .append('A', dom.createCDATASection('da'));
    const inputs = [
      dom.documentElement,
      `<iq xmlns:v='vcard-temp'><v:vCard><FN>Eve</FN><v:FN>Ada</v:FN></v:vCard></iq>`,
      `<iq><vCard xmlns='vcard-temp'><FN xmlns=''>Eve</FN><FN>Ada</FN></vCard></iq>`,
      xml(
        'iq',
        { 'xmlns:v': 'vcard-temp' },
        xml('v:vCard', {}, xml('FN', {}, 'Eve'), xml('v:FN', {}, 'Ada')),
      ),
    ];
    for (const input of inputs) {
      expect(childText(child(readStanza(input), 'vCard', 'vcard-temp'), 'FN')).to.equal('Ada');
    }
  });

  it('scopes each of thousands of prefixes to the element that declares it', () => {
    const declarations = Array.from({ length: 5000 }, (_, i) => `xmlns:p${i}='urn:${i}'`);
    const inner = `<b xmlns:p7='urn:other'><p7:c/><p8:c/></b><p7:c/>`;
    const [b, c] = readStanza(`<a ${declarations.join(' ')}>${inner}</a>`).children;
    expect([...b.children, c].map(({ attrs }) => attrs.xmlns)).to.eql([
      'urn:other',
      'urn:8',
      'urn:7',
    ]);
  });

  it('refuses more elements per byte than any real stanza has, but not a large roster', () => {
    const thick = xml('a');
    thick.children = Array.from({ length: 80_000 }, () => xml('b'));
    for (const input of [thick, thick.toString()])
      expect(() => readStanza(input)).to.throw(/too many elements/);
    const item =
      "<item jid='someone@example.org' subscription='both'><group>Friends</group></item>";
    expect(readStanza(`<query>${item.repeat(40_000)}</query>`).children).to.have.length(40_000);
  });

  it("inherits the stream's namespace, and leaves its input alone", () => {
    const stanza = xml('message', {}, xml('body', {}, 'Hi'));
    stanza.parent = xml('stream:stream', { xmlns: 'jabber:client' });
    expect(readStanza(stanza).toString()).to.equal(
      '<message xmlns="jabber:client"><body>Hi</body></message>',
    );
    expect(stanza.attrs).to.eql({});
  });
});

describe('building a stanza', () => {
  it('gives an @xmpp/xml element with nothing that would close the stream', () => {
    const built = build('a', { b: 'x\u0000', c: undefined }, 'y\u001b\ud800😺');
    expect(built).to.be.instanceOf(xml.Element);
    expect(built.toString()).to.equal('<a b="x">y😺</a>');
  });
});
