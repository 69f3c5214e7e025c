import { expect } from 'chai';
import fc from 'fast-check';
import { readOwner, readPicture } from '../../src/protocol/avatar/avatar-stanza.js';
import { decodeBase64 } from '../../src/bytes/base64.js';
import { bytesOf, inlineData } from '../../src/protocol/bob/data.js';
import { readInfo } from '../../src/protocol/core/disco.js';
import { XmppError } from '../../src/error.js';
import { normalizeJid } from '../../src/protocol/core/jid.js';
import { readStanza } from '../../src/xml/read-stanza.js';
import { inspect } from '../../src/bytes/sniff.js';
import { findImage } from '../../src/protocol/message/image.js';
import { readError, unwrap } from '../../src/protocol/core/stanza.js';
import { capture, file } from '../helpers/pictures.js';

const RUNS = { seed: 153, numRuns: 600 };

function expectOnlyXmppError(read) {
  try {
    read();
  } catch (error) {
    expect(error, error.stack).to.be.instanceOf(XmppError);
  }
}

/** One of the samples, with a few pieces cut out, put in or repeated. */
const mutated = (samples, piece) =>
  fc
    .tuple(
      fc.constantFrom(...samples),
      fc.array(fc.tuple(fc.nat(), fc.nat(12), piece), { maxLength: 3 }),
    )
    .map(([sample, edits]) =>
      edits.reduce(
        (all, [at, cut, put]) => all.toSpliced(at % (all.length + 1), cut, ...put),
        [...sample],
      ),
    );

const stanzas = await Promise.all(
  [
    'ejabberd-carbon-sent-bob',
    'ejabberd-pep-metadata-two-infos',
    'ejabberd-room-vcard-set-forbidden-error',
    'prosody-pep-data-result',
    'prosody-room-disco-result',
    'prosody-room-occupant-presence',
    'prosody-vcard-photo-result',
  ].map(capture),
);
const pictures = await Promise.all(
  ['animated.gif', 'animated.png', 'animated.webp', 'photo.avif', 'sideways.jpg'].map(file),
);

describe('any input gives a value or an XmppError', () => {
  const markup = fc.oneof(
    fc.string({ maxLength: 4 }),
    fc.constantFrom('<', '/>', "'", '&#', '<!--', ':', '<x/>'),
  );
  const text = fc.oneof(
    fc.string({ unit: 'binary' }),
    mutated(stanzas, markup).map((chars) => chars.join('')),
  );

  it('in the readers of stanzas', () => {
    const readers = [
      readOwner,
      readPicture,
      readInfo,
      readError,
      findImage,
      (s) => inlineData(s).map(bytesOf),
    ];
    const property = (input) =>
      readers.forEach((read) => expectOnlyXmppError(() => read(unwrap(readStanza(input)))));
    fc.assert(fc.property(text, property), RUNS);
  });

  it('in the readers of JIDs and base64', () => {
    const property = (input) =>
      [normalizeJid, decodeBase64].forEach((read) => expectOnlyXmppError(() => read(input)));
    fc.assert(fc.property(text, property), RUNS);
  });

  it('in the readers of image headers', () => {
    const samples = pictures.map(({ bytes }) => bytes);
    const bytes = fc.oneof(fc.uint8Array(), mutated(samples, fc.uint8Array({ maxLength: 8 })));
    fc.assert(
      fc.property(bytes, (input) => expectOnlyXmppError(() => inspect(Uint8Array.from(input)))),
      RUNS,
    );
  });

  it('and a stanza that was read is read the same again', () => {
    const property = (input) =>
      expectOnlyXmppError(() => {
        const once = readStanza(input);
        expect(readStanza(once).toString()).to.equal(once.toString());
      });
    fc.assert(fc.property(text, property), RUNS);
  });
});
