import { expect } from 'chai';
import fc from 'fast-check';
import '../../../src/elements/message-body/index.js';
import { readBody } from '../../../src/protocol/message/body.js';
import { readFiles } from '../../../src/protocol/file/read-files.js';
import { textOf } from '../../../src/protocol/message/nodes.js';
import { readStanza } from '../../../src/xml/read-stanza.js';
import { fallback, message, oob, pairFor, sfs } from '../../helpers/files.js';
import { many, plain } from '../../helpers/large-stanzas.js';
import { mount, part, queryAll, record } from '../../helpers/page.js';
import { idle } from '../../helpers/wait.js';
import { connect } from '../../helpers/wire.js';

const [URL_OF_PIER, REPLY, OOB] = [
  'https://up.example.org/pier.png',
  'urn:xmpp:reply:0',
  'jabber:x:oob',
];
const OMEMO =
  "<encrypted xmlns='eu.siacs.conversations.axolotl'><payload>AA==</payload></encrypted>";
const range = (start, end, more = '') => `<body start='${start}' end='${end}' ${more}/>`;

async function show(stanza, properties) {
  const tag = mount('xmpp-message-body', {
    stanza,
    source: connect().source,
    hideFallback: REPLY,
    ...properties,
  });
  await idle();
  return tag;
}

const textIn = async (...args) => part(await show(...args), 'body')?.textContent;

describe('no word of a message is lost', () => {
  const reply = plain('&gt; Tea?\nYes, at four', fallback(REPLY, range(0, 7)));

  it('where the host gives a text that the range was not counted in', async () => {
    expect(await textIn(reply, { text: 'Sorry, at five' })).to.equal('Sorry, at five');
    expect(await textIn(reply, { text: '> Tea?\nSorry' })).to.equal('Sorry');
  });

  it("where a file's range covers its caption too", async () => {
    const stanza = plain(
      `Low tide today\n${URL_OF_PIER}`,
      oob(URL_OF_PIER) + fallback(OOB, '<body/>'),
    );
    expect(await textIn(stanza)).to.equal('Low tide today');
  });

  it('where each language has its own range', async () => {
    const bodies =
      "<body xml:lang='en'>&gt; Tea?\n&gt; Mine\nYes</body><body xml:lang='de'>&gt; Magst du Tee?\nJa</body>";
    const stanza = message(
      bodies + fallback(REPLY, range(0, 7, "xml:lang='en'") + range(0, 16, "xml:lang='de'")),
    );
    expect([await textIn(stanza, { lang: 'en' }), await textIn(stanza, { lang: 'de' })]).to.eql([
      'Mine\nYes',
      'Ja',
    ]);
  });

  it("where a message that only gives a file's address has words too", async () => {
    const [first, second] = pairFor({ name: 'pier.png', size: 9, url: URL_OF_PIER });
    const { source } = await show(first);
    const tag = await show(second.replace('<body>', '<body>Here: '), { source });
    expect([part(tag, 'body').textContent, part(tag, 'attachment')]).to.eql([
      `Here: ${URL_OF_PIER}`,
      undefined,
    ]);
  });

  it('for any body and any ranges, but in a quotation or an address', () => {
    const piece = fc.constantFrom(
      '\n',
      '\n',
      ' ',
      '> ',
      '>',
      '😀',
      '*',
      '`',
      '```',
      '_',
      ` ${URL_OF_PIER} `,
      'word',
      'word',
    );
    const ranges = fc.array(
      fc.tuple(fc.constantFrom(REPLY, OOB, 'urn:xmpp:sfs:0'), fc.nat(80), fc.nat(80)),
      { maxLength: 4 },
    );
    const check = (pieces, ranges, isReplaced) => {
      const text = pieces.map((each, i) => (each === 'word' ? `w${i}w` : each)).join('');
      const fallbacks = ranges.map(([feature, start, length]) =>
        fallback(feature, range(start % 9 && start, start + length)),
      );
      const stanza = readStanza(
        plain(isReplaced ? 'Other' : text, oob(URL_OF_PIER) + fallbacks.join('')),
      );
      const options = {
        language: '',
        files: readFiles(stanza),
        hiddenFallbacks: [REPLY],
        text: isReplaced ? text : undefined,
      };
      const shown = readBody(stanza, options)?.nodes.map(textOf).join('') ?? '';
      for (const word of text.replace(/^>.*/gm, '').match(/w\d+w/g) ?? [])
        expect(shown).to.contain(word);
    };
    fc.assert(
      fc.property(fc.array(piece, { maxLength: 25, size: 'max' }), ranges, fc.boolean(), check),
      { seed: 1, numRuns: 1000 },
    );
  });
});

describe('what a message does not show', () => {
  it('is the emoji that a sticker stands for', async () => {
    const sticker = `${sfs({ name: 'a.png', url: URL_OF_PIER }, '<desc>😘</desc>')}<sticker xmlns='urn:xmpp:stickers:0'/>`;
    expect(await textIn(plain('😘', sticker))).to.equal(undefined);
  });

  it('is a file that is outside of its encryption', async () => {
    const stanza = plain('Encrypted', OMEMO + oob(URL_OF_PIER));
    const tags = [await show(stanza, { text: 'Hi' }), await show(stanza, { text: URL_OF_PIER })];
    expect(tags.map((tag) => queryAll(tag, 'xmpp-attachment').length)).to.eql([0, 1]);
  });

  it("is a carbon from somebody else's address, and it says so", async () => {
    const errors = record(document, 'xmpp-error');
    const inner =
      "<message xmlns='jabber:client' from='bo@example.org'><body>Forged</body></message>";
    const tag = await show(
      message(
        `<received xmlns='urn:xmpp:carbons:2'><forwarded xmlns='urn:xmpp:forward:0'>${inner}</forwarded></received>`,
      ),
    );
    expect([tag.state, errors.length, tag.shadowRoot.textContent]).to.eql([
      'error',
      1,
      'This message cannot be shown.',
    ]);
  });

  it('is a file past the fiftieth, and it says so', async () => {
    const tag = await show(message(many(51, (i) => oob(`https://up.example.org/${i}.pdf`))));
    expect(part(tag, 'error').textContent).to.contain('more files');
  });
});
