import assert from 'node:assert/strict';
import fc from 'fast-check';
import { nameOf } from '../../src/protocol/file/naming.js';
import { previewsOf } from '../../src/protocol/file/previews.js';
import { readFiles } from '../../src/protocol/file/read-files.js';
import { withoutKeys } from '../../src/protocol/file/sources.js';
import { textOf } from '../../src/protocol/message/nodes.js';
import { readPlainText } from '../../src/protocol/message/styling.js';
import { xml } from '../../src/xml/write.js';

const KEY = '5e'.repeat(44);

function textFrom(pieces) {
  const piece = fc.oneof(
    { weight: 6, arbitrary: fc.constantFrom(...pieces.split('|')) },
    fc.string({ unit: 'binary', maxLength: 3 }),
  );
  const run = fc
    .tuple(fc.array(piece, { maxLength: 3 }), fc.constantFrom(1, 1, 1, 1, 1, 1, 30, 3000))
    .map(([some, times]) => some.join('').repeat(times));
  return fc.array(run, { maxLength: 8 }).map((all) => all.join(''));
}

const thumbHash = fc
  .uint8Array({ maxLength: 30, size: 'max' })
  .map((bytes) => `data:image/thumbhash;base64,${Buffer.from(bytes).toString('base64')}`);

export const targets = {
  styling: {
    arbitrary: textFrom('*|_|~|`|```|>|> |\n| |a|https://a.example/|xmpp:a@b|.|\r\n'),
    run(text) {
      const shown = readPlainText(text).map(textOf).join('');
      // Only the marks of blocks may go, and what follows a fence on its line.
      const words = (all) => all.replace(/[\s>]/g, '');
      if (!text.includes('```')) assert.equal(words(shown), words(text));
      assert.ok(shown.length <= text.length);
    },
  },
  files: {
    arbitrary: fc.tuple(
      textFrom(
        `https://a.example/|aesgcm://a.example/a.png#${KEY}|cid:|javascript:|%|%2F|..|/|\\|#|\u202e|\n| |.png`,
      ),
      thumbHash,
    ),
    run([text, uri]) {
      const thumbnail = xml('thumbnail', { xmlns: 'urn:xmpp:thumbs:1', uri });
      const link = (url) => xml('x', { xmlns: 'jabber:x:oob' }, xml('url', {}, url), thumbnail);
      const message = xml(
        'message',
        {},
        xml('body', {}, text),
        link(text),
        link('https://a.example/a.png'),
      );
      for (const file of readFiles(message)) {
        previewsOf(file, message);
        assert.doesNotMatch(nameOf(file), /[/\\\u202e]/);
        for (const { url } of file.sources) assert.match(url.protocol, /^(https?|cid):$/);
      }
      assert.doesNotMatch(withoutKeys(text), new RegExp(`aesgcm://a.example/a.png#${KEY}`));
    },
  },
};
