import { expect } from 'chai';
import fc from 'fast-check';
import { XmppError } from '../../../src/index.js';
import { readStanza } from '../../../src/xml/read-stanza.js';
import { fallback, oob, sfs, sims, THUMB_HASH, thumbnail } from '../../helpers/files.js';
import { challenge, field, form, options, rule, values } from '../../helpers/forms.js';
import { inline, plain, rich } from '../../helpers/large-stanzas.js';
import { create, mount, queryAll, record } from '../../helpers/page.js';
import { capture, red } from '../../helpers/pictures.js';
import { nextTask } from '../../helpers/wait.js';
import { connect } from '../../helpers/wire.js';

const TAGS = [
  'avatar',
  'cid-img',
  'message-body',
  'media-field',
  'data-form',
  'launch-link',
  'attachment',
];

const captures = [
  'ejabberd-pep-metadata-two-infos',
  'ejabberd-register-captcha-form',
  'ejabberd-room-captcha-wrong-error',
  'prosody-carbon-received-bob',
  'prosody-room-mam-result-bob',
  'prosody-room-occupant-presence',
  'prosody-room-occupant-vcard-result',
];
const SAMPLES = [
  ...(await Promise.all(captures.map(capture))),
  challenge(red),
  plain(
    '/me *has* _sent_\n&gt; a `file`',
    sfs({ name: 'a.pdf', size: 9, url: 'https://example.org/a' }) +
      fallback('urn:xmpp:sfs:0', "<body start='1' end='2'/>"),
  ),
  plain(
    '',
    oob('https://example.org/a.png') +
      sims(
        'https://example.org/a.png',
        thumbnail(`data:image/thumbhash;base64,${THUMB_HASH}`, "width='80' height='60'"),
      ),
  ),
  rich(
    `<p style='color: red'><a href='https://example.org'>a.example</a><img src='cid:a' width='9' height='9'/></p>`,
    inline('a', red.base64),
  ),
  form(
    field('a', 'list-multi', options('x', 'y') + values('x')) +
      field('b', 'text-single', rule('int', "<range min='1'/>")) +
      field('c', 'boolean'),
  ),
  form(
    `<reported>${field('a', 'jid-single')}</reported><item>${field('a', '', values('a@example.org'))}</item>`,
    'result',
  ),
  `<message from='a@example.org/a'><x xmlns='jabber:x:conference' jid='tea@example.org' reason='Tea'/></message>`,
];

const text = fc.oneof(
  fc.constantFrom(
    ...'|0|-1|65535|1e9|__proto__|constructor|parentElement|remove|error|result|javascript:x|cid:|a@b/\u202ec|%'.split(
      '|',
    ),
  ),
  fc.string({ unit: 'grapheme', maxLength: 5 }),
  fc.constant('long '.repeat(2000)),
);

const descendants = (element) => [element, ...element.getChildElements().flatMap(descendants)];

/** Each changes one element, with a text or with a piece of another stanza. */
const EDITS = {
  attribute: (element, { at, value }) => {
    const names = [...Object.keys(element.attrs), 'type', 'var'];
    element.attrs[names[at % names.length]] = value;
  },
  text: (element, { value }) => (element.children = [value]),
  drop: (element) => element.parent?.remove(element),
  repeat: (element) => element.parent?.cnode(readStanza(element)),
  graft: (element, { at, donor }) => {
    const pieces = descendants(readStanza(donor));
    element.cnode(readStanza(pieces[at % pieces.length]));
  },
};

const sample = fc.constantFrom(...SAMPLES);
const edit = fc.record({
  kind: fc.constantFrom('attribute', ...Object.keys(EDITS)),
  where: fc.nat(99),
  at: fc.nat(99),
  value: text,
  donor: sample,
});
const stanzas = fc
  .tuple(sample, fc.array(edit, { minLength: 1, maxLength: 6 }))
  .map(([original, edits]) => {
    const stanza = readStanza(original);
    for (const edit of edits) {
      const all = descendants(stanza);
      EDITS[edit.kind](all[edit.where % all.length], edit);
    }
    return stanza.toString();
  });

describe('any stanza', () => {
  it('leaves the source and each tag in a known state, with nothing thrown, run or overflowing', async () => {
    const { source, receive } = connect();
    const thrown = [record(window, 'error'), record(window, 'unhandledrejection')];
    const box = mount('div', { style: 'width: 300px' });
    const states = new Set();

    async function isHarmless(stanza) {
      receive(stanza);
      const tags = TAGS.map((name) => create(`xmpp-${name}`, { source, stanza, loading: 'eager' }));
      box.replaceChildren(...tags);
      await Promise.all(tags.map((tag) => tag.updateComplete));
      queryAll(box, '[part=submit]')[0]?.click();
      await nextTask();

      for (const { localName, state, error } of tags) {
        states.add(`${localName} ${state}`);
        expect(!!error, localName).to.equal(state === 'error');
        if (error) expect(error).to.be.instanceOf(XmppError);
        // This would be a bug of ours, wrapped in an XmppError.
        expect(error?.cause, error?.cause?.stack).to.not.be.instanceOf(TypeError);
      }
      for (const { href } of queryAll(box, 'a')) expect(href).to.match(/^(https?|xmpp|mailto):/);
      for (const { src } of queryAll(box, 'img')) expect(src).to.match(/^(data:image|blob:)/);
      expect(box.scrollWidth).to.be.at.most(302);
      expect(thrown.flat()).to.eql([]);
    }
    await fc.assert(fc.asyncProperty(stanzas, isHarmless), {
      seed: 6120,
      numRuns: 250,
      includeErrorInReport: true,
    });

    // The stanzas are valid enough to reach what each tag renders.
    for (const name of TAGS) expect([...states]).to.include(`xmpp-${name} loaded`);
  }).timeout(120_000);
});
