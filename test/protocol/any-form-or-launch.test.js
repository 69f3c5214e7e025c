import { expect } from 'chai';
import fc from 'fast-check';
import { isChallengeTo } from '../../src/protocol/form/captcha.js';
import { submitForm } from '../../src/protocol/form/data-form.js';
import { answerRequest, findField, readFormStanza } from '../../src/protocol/form/form-stanza.js';
import { readInvitation } from '../../src/protocol/launch/invitation.js';
import { parseLaunch } from '../../src/protocol/launch/parse.js';
import { linkify } from '../../src/protocol/message/linkify.js';
import { readMedia } from '../../src/protocol/form/media-element.js';
import { readBody } from '../../src/protocol/message/body.js';
import { readStanza } from '../../src/xml/read-stanza.js';
import { validate } from '../../src/protocol/form/validate.js';
import { challenge, field, form, options, query, ROOM, rule, values } from '../helpers/forms.js';
import { capture, red } from '../helpers/pictures.js';

const RUNS = { seed: 4, numRuns: 400 };
const junk = fc.oneof(fc.string(), fc.string({ unit: 'binary' }), fc.constant('__proto__'));

/** A sample with a few of its words, values or tags dropped, doubled or replaced. */
function mutated(...samples) {
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(), fc.option(junk, { freq: 2 })), {
    maxLength: 3,
  });
  const cuts = fc.constantFrom(/('[^']*')/, /(<[^>]*\/>|<field.*?<\/field>)/, /([\w%]+)/);
  return fc.tuple(fc.constantFrom(...samples), cuts, edits).map(([sample, cut, edits]) => {
    const pieces = sample.split(cut);
    const pick = (n) => (n % pieces.length) | 1;
    for (const [to, from, text] of edits) pieces[pick(to)] = text ?? pieces[pick(from)];
    return pieces.join('');
  });
}

function expectValueOrXmppError(inputs, read) {
  let readable = 0;
  const check = (input) => {
    try {
      read(input);
      readable++;
    } catch (error) {
      if (error.name !== 'XmppError') throw error;
    }
  };
  fc.assert(fc.property(fc.oneof(junk, { arbitrary: inputs, weight: 5 }), check), RUNS);
  // This shows that enough mutated inputs get past the XML parser.
  expect(readable).to.be.above(RUNS.numRuns / 10);
}

const FORMS = mutated(
  await capture('ejabberd-register-captcha-form'),
  challenge(red),
  query('<instructions>Hi</instructions><username/><key>k</key>'),
  form(
    field('n', 'text-single', rule('long', `<range min='1' max='5'/>`) + values('3')) +
      field('d', 'text-multi', rule('date', `<range min='2030-01-01'/>`) + values('2031-01-01')) +
      field(
        'l',
        'list-multi',
        rule('string', '<regex>(a|b)+</regex>') + options('a') + values('a'),
      ),
  ),
  form(`<reported>${field('a', 'boolean')}</reported><item>${field('a', '', values(1))}</item>`),
);
const MESSAGE = await capture('slixmpp-message-xhtml-bob');

describe('any input gives a value or an XmppError', () => {
  it('in a form, its validation and its answer', () => {
    expectValueOrXmppError(FORMS, (text) => {
      const parsed = readFormStanza(readStanza(text));
      const answers = parsed.form.fields.map((field) => field.values);
      for (const field of parsed.form.fields) validate({ ...field, values: [] }, field.values);
      readStanza(`${answerRequest(parsed, ROOM, submitForm(parsed.form, answers))}`);
    });
  });

  it('in a challenge and its media', () => {
    expectValueOrXmppError(FORMS, (text) => {
      const stanza = readStanza(text);
      isChallengeTo(stanza, 'j1', ROOM);
      readMedia(findField(stanza).media, stanza);
    });
  });

  it('in a message body', () => {
    const styled = MESSAGE.replace('<p>', `<p style='color: red; font-size: 2em'>`);
    const reader = { language: 'en', files: [], hiddenFallbacks: [], name: () => 'Ada' };
    expectValueOrXmppError(mutated(styled), (text) => readBody(readStanza(text), reader));
  });

  it('in an invitation', () => {
    const inputs = mutated(
      `<message from='a@example.org'>` +
        `<x xmlns='jabber:x:conference' jid='${ROOM}' password='p'/></message>`,
      `<message from='${ROOM}'><x xmlns='http://jabber.org/protocol/muc#user'>` +
        `<invite from='a@example.org'/></x></message>`,
    );
    expectValueOrXmppError(inputs, (text) => readInvitation(readStanza(text)));
  });

  it('in a launch, as text or bytes', () => {
    const texts = mutated(
      'xmpp://me@example.org/a%C3%A9@example.org/desk?message;type=chat;body=a%20b#c',
      `<?xml version='1.0' encoding='UTF-8'?><jabber><chat jid='a@example.org'/></jabber>`,
    );
    const bytes = texts.map((text) => new TextEncoder().encode(text));
    expectValueOrXmppError(fc.oneof(texts, bytes, fc.uint8Array()), parseLaunch);
  });

  it('in plain text, of which no character is lost', () => {
    const texts = mutated('See (https://example.org/a_(b)), xmpp:a@example.org?join. mailto:a@b');
    const losesNothing = (text) =>
      linkify(text)
        .map((part) => part.text ?? part)
        .join('') === text;
    fc.assert(fc.property(texts, losesNothing), RUNS);
  });
});
