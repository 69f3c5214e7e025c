import { deflateSync, crc32 } from 'node:zlib';
import { largeForms, ONE_TIMES } from '../test/helpers/large-forms.js';
import { inline, many, plain, rich, SENDER } from '../test/helpers/large-stanzas.js';

const MAX_BYTES = 512 * 1024;
const [BODY, FORM, AVATAR] = ['xmpp-message-body', 'xmpp-data-form', 'xmpp-avatar'];

function chunk(name, content) {
  const bytes = Buffer.concat([Buffer.alloc(4), Buffer.from(name), content, Buffer.alloc(4)]);
  bytes.writeUInt32BE(content.length);
  bytes.writeUInt32BE(crc32(bytes.subarray(4, -4)), bytes.length - 4);
  return bytes;
}

/** A PNG of one colour, which is tiny however many pixels it has. */
function flatPng(side, shade) {
  const header = Buffer.from([
    0,
    0,
    side >> 8,
    side & 255,
    0,
    0,
    side >> 8,
    side & 255,
    1,
    3,
    0,
    0,
    0,
  ]);
  return Buffer.concat([
    Buffer.from('\x89PNG\r\n\x1a\n', 'latin1'),
    chunk('IHDR', header),
    chunk('PLTE', Buffer.from([shade & 255, shade >> 8, 99])),
    chunk('IDAT', deflateSync(Buffer.alloc(side * (1 + Math.ceil(side / 8))))),
    chunk('IEND', Buffer.alloc(0)),
  ]).toString('base64');
}

const pictures = (count, side) =>
  rich(
    many(count, (i) => `<img src='cid:${i}' width='20' height='20'/>`),
    many(count, (i) => inline(i, flatPng(side, i))),
  );

const files = (count) =>
  plain(
    'Hi',
    many(count, (i) => `<x xmlns='jabber:x:oob'><url>https://a.example/${i}.png</url></x>`),
  );

const drawing = (content) =>
  `<iq type='result' from='${SENDER}'><vCard xmlns='vcard-temp'><PHOTO><BINVAL>${btoa(
    `<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 99 99'>${content}</svg>`,
  )}</BINVAL></PHOTO></vCard></iq>`;

/** By name: a tag, a stanza for a count, and a count of which ten times is still within the limits. */
export const DIMENSIONS = {
  attributes: [BODY, (n) => plain('Hi', `<x ${many(n, (i) => `xmlns:a${i}='b' `)}/>`), 2800],
  links: [BODY, (n) => plain(many(n, (i) => `https://example.org/${i} `)), 1500],
  'lines of a log': [BODY, (n) => plain(many(n, (i) => `12:00 line ${i} of a log\n`)), 1500],
  images: [BODY, (n) => pictures(n, 16), 36],
  'list items': [BODY, (n) => rich(`<ul>${many(n, (i) => `<li>${i}</li>`)}</ul>`), 220],
  cids: [BODY, (n) => rich(many(n, (i) => `<img src='cid:${i}' alt='.'/>`)), 36],
  'styled words': [BODY, (n) => plain('*bold* _and_ plain\n'.repeat(n)), 95],
  files: [BODY, files, 5],
  fields: [FORM, largeForms.fields, ONE_TIMES.fields],
  options: [FORM, largeForms.options, ONE_TIMES.options],
  rows: [FORM, largeForms.rows, 220],
};

/** The stanza for the highest count that stays within 512 KiB. */
function filled(make) {
  let count = 1;
  for (let step = 1 << 19; step; step >>= 1) {
    if (Buffer.byteLength(make(count + step)) <= MAX_BYTES) count += step;
  }
  return make(count);
}

const deep = (content) => `${'<a>'.repeat(98)}${content}${'</a>'.repeat(98)}`;

/** By name: a tag, and the stanza that should cost it the most. */
export const WORST = {
  'empty elements': [BODY, () => filled((n) => plain('Hi', deep('<data/>'.repeat(n))))],
  'line breaks in XHTML': [BODY, () => filled((n) => rich('<br/>'.repeat(n)))],
  'line breaks': [BODY, () => filled((n) => plain('\n'.repeat(n)))],
  'changes of script and direction': [BODY, () => filled((n) => plain('aאب😀กक'.repeat(n)))],
  'combining marks': [BODY, () => filled((n) => plain(`a${'\u0301\u0316'.repeat(15)}`.repeat(n)))],
  'links that hide their target': [
    BODY,
    () => rich(many(640, (i) => `<a href='https://a.example/${i}'>b.example</a>`)),
  ],
  'scripts in XHTML': [BODY, () => rich('aאب😀กक'.repeat(1050))],
  fonts: [
    BODY,
    () =>
      rich(
        many(
          15,
          (i) => `<span style='font-family: ${many(6, (j) => `f${i}-${j},`)}serif'>x</span>`,
        ),
      ),
  ],
  'marks that never close': [BODY, () => filled((n) => plain('*a _b ~c `d '.repeat(n)))],
  quotations: [BODY, () => filled((n) => plain('>>>>>>>>>a\nb\n'.repeat(n)))],
  files: [BODY, () => filled(files)],
  'pictures of 4096 × 4096': [BODY, () => pictures(100, 4096)],
  'an SVG past the limit': [
    AVATAR,
    () => filled((n) => drawing("<circle r='99' opacity='.5'/>".repeat(n))),
  ],
  'an SVG of many shapes': [AVATAR, () => drawing("<circle r='99' opacity='.5'/>".repeat(100))],
  checkboxes: [FORM, () => largeForms.checkboxes(10 * ONE_TIMES.checkboxes)],
  'fields past the limit': [FORM, () => filled(largeForms.fields)],
};
