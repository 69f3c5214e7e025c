import { expect } from 'chai';
import { kindOfFile, nameOf } from '../../../src/protocol/file/naming.js';
import { previewsOf, shapeOfFile } from '../../../src/protocol/file/previews.js';
import { readFiles } from '../../../src/protocol/file/read-files.js';
import { readStanza } from '../../../src/xml/read-stanza.js';
import {
  fallback,
  hash,
  message,
  oob,
  sfs,
  sims,
  THUMB_HASH,
  thumbnail,
} from '../../helpers/files.js';
import { many } from '../../helpers/large-stanzas.js';
import { red } from '../../helpers/pictures.js';

const url = 'https://up.example.org/a/pier.jpg';
const file = { url, name: 'pier.jpg', size: 48213, sha256: btoa('a'.repeat(32)) };
const HEX = '61'.repeat(32);
const BLUR = `data:image/thumbhash;base64,${THUMB_HASH}`;
const schema = (name, value) => `<${name} xmlns='https://schema.org/'>${value}</${name}>`;

const filesIn = (content) => readFiles(readStanza(message(content)));

describe('the files in a message', () => {
  const dialects = {
    'Conversations, Gajim, Monal and Converse': [oob(url), {}],
    Cheogram: [
      oob(url) +
        sims(
          url,
          `<size>48213</size>${schema('width', 800)}${schema('height', 600)}${hash(file)}` +
            thumbnail(BLUR, "type='image/thumbhash'"),
        ),
      { size: 48213, hashes: [HEX], ratio: 4 / 3, previews: 1 },
    ],
    Movim: [
      oob(url) + sims(url, `<size>48213</size>${thumbnail(BLUR, "width='800' height='600'")}`, 4),
      { size: 48213, ratio: 4 / 3, previews: 1 },
    ],
    Dino: [
      sfs(
        file,
        '<media_type>image/jpeg</media_type>' +
          thumbnail(`data:image/png;base64,${red.base64}`, "width='4' height='2'"),
      ),
      { size: 48213, hashes: [HEX], previews: 1 },
    ],
    Kaidan: [
      oob(url) + sfs(file, thumbnail(`cid:${red.cid}`, "width='30' height='20'")),
      { size: 48213, hashes: [HEX], ratio: 1.5, previews: 1 },
    ],
    'Kaidan, with no thumbnail': [
      sfs(
        file,
        thumbnail(
          'cid:sha1+da39a3ee5e6b4b0d3255bfef95601890afd80709@bob.xmpp.org',
          "width='0' height='0'",
        ),
      ),
      { size: 48213, hashes: [HEX] },
    ],
    Fluux: [
      oob(url, thumbnail('https://up.example.org/t.jpg')) +
        "<file xmlns='urn:xmpp:file:metadata:0'>" +
        '<size>48213</size><width>800</width><height>400</height></file>',
      { size: 48213, ratio: 2, previews: 1 },
    ],
    Slidge: [
      oob(url) +
        sims(url, hash(file)) +
        sfs(
          file,
          thumbnail(
            'data:image/thumbhash;base64,o1iGHQw3s4ewiIh4eLOwOPuEgIeHiHh4iA%3D%3D',
            "width='640' height='640'",
          ),
        ),
      { size: 48213, hashes: [HEX], ratio: 1, previews: 1 },
    ],
  };
  for (const [client, [content, expected]] of Object.entries(dialects)) {
    it(`are one picture in the format of ${client}`, () => {
      const read = filesIn(content).map((each) => ({
        name: nameOf(each),
        kind: kindOfFile(each),
        urls: each.sources.map((source) => source.url.href),
        size: each.size,
        hashes: each.hashes,
        ratio: shapeOfFile(each)?.ratio,
        previews: previewsOf(each).length,
      }));
      const rest = { size: undefined, hashes: [], ratio: undefined, previews: 0 };
      expect(read).to.eql([{ name: 'pier.jpg', kind: 'image', urls: [url], ...rest, ...expected }]);
    });
  }

  it('XEP-0447 §3: are merged if they share a hash, and the more detailed format wins', () => {
    const [one, ...others] = filesIn(
      sims(`${url}?2`, `<name>other.png</name>${hash(file)}`) + sfs(file),
    );
    expect([one.name, one.sources.length, others]).to.eql(['pier.jpg', 2, []]);
  });

  it('XEP-0447 §5: have no source on plain http unless they have a hash', () => {
    const insecure = { ...file, url: url.replace('https', 'http') };
    expect(
      [insecure, { ...insecure, sha256: '' }].map((each) => filesIn(sfs(each))[0].sources.length),
    ).to.eql([1, 0]);
  });

  it('XEP-0448 §3: keep the key of a source whose URL also appears without it', () => {
    const encrypted =
      `<encrypted xmlns='urn:xmpp:esfs:0' cipher='urn:xmpp:ciphers:aes-256-cbc-pkcs7:0'>` +
      `<key>${file.sha256}</key><iv>${btoa('b'.repeat(16))}</iv>` +
      `<sources xmlns='urn:xmpp:sfs:0'>$&</sources></encrypted>`;
    const [{ sources }] = filesIn(oob(url) + sfs(file).replace(/<url-data[^>]*>/, encrypted));
    expect(sources.map(({ cipher }) => [cipher.name, cipher.key.length, cipher.iv.length])).to.eql([
      ['AES-CBC', 32, 16],
    ]);
  });

  it("are none in a mention, a link that is not to a file, or Kaidan's fallback copy", () => {
    const copy =
      oob(url) +
      "<attach-to xmlns='urn:xmpp:message-attaching:1' id='a'/>" +
      fallback('urn:xmpp:sfs:0');
    const mention =
      "<reference xmlns='urn:xmpp:reference:0' type='mention' uri='xmpp:a@example.org'/>";
    expect(
      [copy, mention, oob('javascript:alert(1)'), `<body>${url}</body>`].flatMap(filesIn),
    ).to.eql([]);
  });

  it('are merged if a description has no usable source, and a link comes with it', () => {
    const insecure = url.replace('https', 'http');
    for (const content of [
      sfs({ ...file, url: '' }) + oob(url),
      sfs({ name: 'a', url: insecure }) + oob(insecure),
    ])
      expect(filesIn(content).map(({ sources }) => sources.length)).to.eql([1]);
  });

  it('are fifty at most', () => {
    expect(filesIn(many(3000, (i) => oob(`${url}?${i}`)))).to.have.length(50);
  });

  it('have a name with no folder, whose extension cannot be reversed or cut off', () => {
    const names = ['../../a.png', 'C:\\a\\b.png', 'a\u202egnp.exe', `${'a'.repeat(300)}.exe`];
    expect(names.map((name) => nameOf(filesIn(sfs({ ...file, name }))[0]))).to.eql([
      'a.png',
      'b.png',
      'agnp.exe',
      `${'a'.repeat(60)}…${'a'.repeat(56)}.exe`,
    ]);
    expect(nameOf(filesIn(oob('https://example.org/a%2F..%2Fmy%20tea.pdf?b'))[0])).to.equal(
      'my tea.pdf',
    );
  });

  it('XEP-0264 §2: have no preview from an invalid ThumbHash', () => {
    const uris = ['', 'AAAA', btoa('\0'.repeat(21)), '***'].map(
      (text) => `data:image/thumbhash;base64,${text}`,
    );
    expect(previewsOf(filesIn(sfs(file, uris.map((uri) => thumbnail(uri)).join('')))[0])).to.eql(
      [],
    );
  });
});
