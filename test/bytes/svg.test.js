import { expect } from 'chai';
import { encodeBase64 } from '../../src/bytes/base64.js';
import { measureSvg } from '../../src/bytes/svg/measure.js';
import { utf8 } from '../../src/bytes/text.js';
import { decodePhoto } from '../../src/image/decode-photo.js';
import { portrait } from '../../stories/art/animals.ts';
import { captchaImage } from '../../stories/art/captcha.ts';
import { stickers } from '../../stories/art/stickers.ts';
import { red } from '../helpers/pictures.js';
import { rejection } from '../helpers/wait.js';

const svg = (content, prolog = '') =>
  `${prolog}<svg xmlns="http://www.w3.org/2000/svg" xmlns:l="http://www.w3.org/1999/xlink" viewBox="0 0 96 96">${content}</svg>`;

const pixelsOf = (text) => measureSvg(utf8(text)).pixels;
const times = (count, write) => Array.from({ length: count }, (_, i) => write(i)).join('');
const box = (attributes = '') => `<rect width="9" height="9" ${attributes}/>`;

/** Five levels, each of which refers ten times to the next. */
const fan = (tag, refer) =>
  `<defs>${times(5, (i) => `<${tag} id="a${i}">${refer(`a${i + 1}`).repeat(10)}</${tag}>`)}${box('id="a5"')}</defs>${refer('a0')}`;

const use = (id) => `<use href="#${id}"/>`;

/** Is not painted until something refers to `#m`. */
const MASK = `<mask id="m">${box().repeat(3000)}</mask>`;

const filtered = (primitives, content = box()) =>
  `<filter id="f">${primitives}</filter><g filter="url(#f)">${content}</g>`;

function pngUrl(side) {
  const bytes = red.bytes.slice();
  for (const at of [16, 20]) new DataView(bytes.buffer).setUint32(at, side);
  return `data:image/png;base64,${encodeBase64(bytes)}`;
}

describe('an ordinary SVG', () => {
  const drawings = {
    Illustrator: svg(
      `<style type="text/css"><![CDATA[ /* Layer 1 */ .st0{fill:url(#b);} .st1,g>.st2{clip-path:url("#c");font-family:'MyriadPro-Regular'} ]]></style>
      <switch><foreignObject requiredExtensions="&ns_ai;"><i:pgfRef xmlns:i="&ns_ai;" l:href="#pgf"/></foreignObject>
      <g><linearGradient id="a"><stop offset="0" style="stop-color:#FFF"/></linearGradient><linearGradient id="b" l:href="#a"/>
      <clipPath id="c">${use('r')}</clipPath>${box('id="r" class="st0"')}<text class="st1">Tea</text></g></switch>`,
      `<?xml version="1.0" encoding="utf-8"?><!-- Generator --><!DOCTYPE svg PUBLIC "-//W3C//DTD SVG 1.1//EN" "http://www.w3.org/Graphics/SVG/1.1/DTD/svg11.dtd" [
      <!ENTITY ns_ai "http://ns.adobe.com/AdobeIllustrator/10.0/"> ]>`,
    ),
    Inkscape: svg(
      `<s:namedview xmlns:s="urn:sodipodi" pagecolor="#fff"/><metadata><r:RDF xmlns:r="urn:rdf"/></metadata>
      <pattern id="p" patternUnits="userSpaceOnUse" width="2" height="2">${box()}</pattern>
      <marker id="m">${box('style="fill:context-stroke"')}</marker>
      ${box('style="fill:url(#p)"')}<path d="m1 1a9 9 0 019 9z" style="stroke:#000;stroke-dasharray:2, 1;marker-end:url(#m);-inkscape-font-specification:'Sans, Bold';"/>`,
    ),
    Figma: svg(
      `<mask id="m" style="mask-type:alpha">${box()}</mask>` +
        filtered(
          `<feFlood flood-opacity="0" result="fix"/><feColorMatrix in="SourceAlpha" result="hard"/><feOffset dy="4"/>
          <feGaussianBlur stdDeviation="2"/><feComposite in2="hard" operator="out"/><feColorMatrix/>
          <feBlend in2="fix" result="shadow"/><feBlend in="SourceGraphic" in2="shadow"/>`,
          box('mask="url(#m)"'),
        ),
    ),
    'a spinner': svg(
      `<style>:root{--ink:red} @keyframes turn{to{transform:rotate(1turn)}} .a{animation:turn 1s infinite;fill:var(--ink)}
      @media (prefers-color-scheme:dark){.a{fill:#fff}}</style>${box('class="a"')}
      <circle r="9" stroke="red"><animate id="b" attributeName="stroke-dasharray" values="0 150;42 150" begin="0;b.end+.25s" dur="0.75s"/>
      <animateTransform attributeName="transform" type="rotate" to="360 12 12" dur="1s"/></circle>`,
    ),
  };
  for (const [name, text] of Object.entries(drawings)) {
    it(`passes as ${name} has it`, () => expect(pixelsOf(text)).to.be.within(1, 100_000));
  }

  it('passes in UTF-16', () => {
    const units = Uint16Array.from(`\ufeff${drawings.Figma}`, (sign) => sign.charCodeAt(0));
    expect(measureSvg(new Uint8Array(units.buffer)).pixels).to.be.within(1, 100_000);
  });

  it("passes as Storybook's art", () => {
    const art = [...Object.values(stickers), portrait('fox'), captchaImage('tulip')];
    for (const each of art) expect(measureSvg(each.bytes ?? each).pixels).to.be.within(1, 100_000);
  });

  it('counts the pixels of the pictures in it', () => {
    expect(pixelsOf(svg(`<image l:href="${pngUrl(1000)}"/>`))).to.be.within(1e6, 1.1e6);
  });

  it('may have more shapes than can be painted, if they are not in use', () => {
    expect(() => pixelsOf(svg(MASK))).not.to.throw();
  });
});

describe('a hostile SVG', () => {
  const tooLarge = {
    'uses that fan out': fan('g', use),
    'uses under any prefix': fan('g', (id) => `<use l:href=" #${id}"/>`),
    'uses that are never drawn': `<defs>${fan('g', use)}</defs>`,
    'an id that is there twice': `<g id="m"/>${MASK}<g id="m"/>${box('mask="url(#m)"')}`,
    'a use of itself': `<g id="a">${use('a')}</g>`,
    'patterns in patterns': fan('pattern', (id) => box(`fill="url(#${id})"`)),
    'masks in masks': fan('mask', (id) => box(`mask="URL( '#${id}' )"`)),
    'clip paths in clip paths': fan('clipPath', (id) => box(`style="clip-path:url(#${id})"`)),
    'a marker on each of many corners': `<marker id="k">${box().repeat(50)}</marker><g marker-mid="url(#k)"><path d="M0 0${'h1'.repeat(99)}"/></g>`,
    'an inherited pattern': `<pattern id="p"/><g fill="url(#p)">${box().repeat(9)}</g>`,
    "a pattern's template": `<pattern id="p">${box().repeat(999)}</pattern><pattern id="q" href="#p"/>${box('fill="url(#q)"')}`,
    'a mask from a class': `${MASK}<style>g>.a.b{mask:url(#m)}</style><g>${box('class="b a"')}</g>`,
    'a mask from a keyframe': `${MASK}<style>@keyframes k{to{mask:url(#m)}}</style>${box('style="animation:k 1s"')}`,
    'many selectors on many elements': `<style>${'g g *{fill:red}'.repeat(999)}</style>${'<g/>'.repeat(999)}`,
    'many blurs': filtered('<feGaussianBlur/>'.repeat(50)),
    'much under a wide blur': filtered('<feGaussianBlur stdDeviation="99"/>', box().repeat(99)),
    'much under an enlarged blur': `<g transform="scale(99)">${filtered('<feGaussianBlur stdDeviation="1"/>', box().repeat(99))}</g>`,
    'a filter that doubles': filtered('<feBlend/>'.repeat(9)),
    'tiny dashes': '<g stroke-dasharray=".001"><path d="M0 0h96"/></g>',
    'dashes on a path that claims to be long': box('stroke-dasharray="1" pathLength="1e6"'),
    'dashes on a stretched arc': '<path stroke-dasharray="1" d="M0 0a1e-6 1 0 011 0"/>',
    'a huge path': `<path d="M0 0${'L9 96 0 0'.repeat(9999)}"/>`,
    'a huge text': `<text>${'a'.repeat(99_999)}</text>`,
    'many attributes': box(times(999, (i) => `a${i}="" `)),
    'a huge picture': `<image href="${pngUrl(16_000)}"/>`,
    'many large pictures': `<image href="${pngUrl(3000)}"/>`.repeat(2),
    'an animation that several others start': '<set id="a" begin="0;a.end;a.end+1ms" dur="1ms"/>',
    'a huge attribute': `<g transform="${'scale(1)'.repeat(99_999)}"/>`,
    'an offset that all but cancels a duration': '<set id="a" begin="0;a.end-.99999s" dur="1s"/>',
    'many starts in a loop': '<set id="a" begin="0;1;2;3;4;a.end" dur="1s"/>',
    'animations that race': '<set id="a" begin="0;a.end" dur="0.00001s"/>',
    'animations that all start each other': times(99, (i) => `<set id="a${i}" begin="a0.end"/>`),
  };
  const notAllowed = {
    'many animations of an id that many have':
      '<g id="a"/>'.repeat(3000) + '<set href="#a"/>'.repeat(150),
    'a mask that is set later': `${MASK}${box('id="r"')}<set href="#r" attributeName="mask" to="url(#m)"/>`,
    'many blurs in CSS': box(`style="filter:${'blur(1px) '.repeat(50)}"`),
    'a wide morphology': filtered('<feMorphology radius="99"/>'),
    'many octaves': filtered('<feTurbulence numOctaves="99"/>'),
    'a large kernel': filtered(`<feConvolveMatrix order="9" kernelMatrix="${'1 '.repeat(81)}"/>`),
    'a huge picture in a filter': filtered(`<feImage href=" DA&#9;TA${pngUrl(9000).slice(4)}"/>`),
    'an escaped id': fan('g', (id) => `<use href="#%61${id.slice(1)}"/>`),
    'a use of other data': '<use href="data:image/svg+xml,a#a"/>',
    'an animated href': '<use><set attributeName="l:href" to="#a"/></use>',
    'an animated class': '<g><set attributeName="class" to="a"/></g>',
    'an escape in a style': box('style="mask:u\\72l(#m)"'),
    'an escape in an attribute': box('mask="u\\72l(#m)"'),
    'a reference in a variable': box('style="--a:url(#m)"'),
    'a variable as a filter': box('filter="var(--a)"'),
    'a variable as a transform': box('transform="var(--a)"'),
    'an inherited transform': box('style="transform:inherit"'),
    'an inherited filter': box('style="filter:inherit"'),
    'a shadow in CSS': box('style="text-shadow:0 0 9px"'),
    'an import': '<style>@import "data:text/css,";</style>',
    'a font': '<style>@font-face{font-family:a}</style>',
    'a nested rule': '<style>g{rect{fill:red}}</style>',
    'a bracket that hides the end of a rule': '<style>g{fill:rgb(}a{fill:red)}</style>',
    'a costly selector': '<style>g:has(g){fill:red}</style>',
    HTML: '<foreignObject><p xmlns="http://www.w3.org/1999/xhtml"/></foreignObject>',
    'an SVG inside': `<image href="data:image/svg+xml;base64,${btoa(svg(''))}"/>`,
    'a filter that draws an element': filtered('<feImage href="#a"/>'),
    'dashes in relative units': box('stroke-dasharray="1em"'),
  };
  const refuses = (text, code) =>
    expect(() => pixelsOf(text))
      .to.throw()
      .with.property('code', code);

  for (const [name, content] of Object.entries(tooLarge)) {
    it(`is too large with ${name}`, () => refuses(svg(content), 'too-large'));
  }
  for (const [name, content] of Object.entries(notAllowed)) {
    it(`is refused with ${name}`, () => refuses(svg(content), 'unsupported-type'));
  }

  it('is refused for its prolog', () => {
    const doctype = (subset) => `<!DOCTYPE svg [${subset}]>`;
    refuses(svg('&a;'.repeat(999), doctype(`<!ENTITY a "${'a'.repeat(9999)}">`)), 'too-large');
    for (const prolog of [
      doctype('<!ENTITY a "a"><!ENTITY b "&a;&a;">'),
      doctype('<!ATTLIST use href CDATA "#a">'),
      '<?xml-stylesheet href="#a" type="text/xsl"?>',
    ]) {
      refuses(svg('', prolog), 'unsupported-type');
    }
  });

  it('is too large by its own size', () => refuses('<svg height="999in"/>', 'too-large'));

  it('is invalid if it is cut off', () => refuses(svg('<g>'), 'invalid'));

  it('is not drawn for the picker', async () => {
    const codeOf = async (text) => (await rejection(decodePhoto(new Blob([text])))).code;
    expect(await codeOf(svg(tooLarge['many blurs']))).to.equal('too-large');
    expect(await codeOf(svg('<g>'))).to.equal('undecodable');
  });
});
