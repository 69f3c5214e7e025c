import fc from 'fast-check';
import { measure } from '../../src/bytes/measure.js';
import { inspect } from '../../src/bytes/sniff.js';
import { measureSvg } from '../../src/bytes/svg/measure.js';
import { XmppError } from '../../src/error.js';

/** Fixtures, or their first bytes. They are spelled out so that this runs in Node and in a page. */
const SAMPLES = [
  // animated.gif
  'R0lGODlhEAAQAPAAAN0zMwAAACH5BAAAAAAAIf8LTkVUU0NBUEUyLjADAQAAACwAAAAAEAAQAAACDoSPqcvtD6OctNqLsz4FACH5BAAAAAAALAAAAAAQABAAgDNmzAAAAAIOhI+py+0Po5y02ouzPgUAOw==',
  // animated.png
  'iVBORw0KGgoAAAANSUhEUgAAABAAAAAQCAIAAACQkWg2AAAACGFjVEwAAAACAAAAAPONk3AAAAAaZmNUTAAAAAAAAAAQAAAAEAAAAAAAAAAAAAEAFAAAdf5BXwAAABZJREFUeJxjuGtsTBJiGNUwqmH4agAAYhFDEEr0GQYAAAAaZmNUTAAAAAEAAAAQAAAAEAAAAAAAAAAAAAEAFAAA7o2riwAAABpmZEFUAAAAAnicYzBOO0MSYhjVMKph+GoAADIOZRA6GxBGAAAAAElFTkSuQmCC',
  // animated.webp
  'UklGRroAAABXRUJQVlA4WAoAAAACAAAADwAADwAAQU5JTQYAAAD/////AABBTk1GRAAAAAAAAAAAAA8AAA8AAGQAAAJWUDggLAAAAJABAJ0BKhAAEAACADQloAJ0ugADmAD+645f4ta3C0sP/tLP/qWf/Us/xUAAQU5NRkIAAAAAAAAAAAAPAAAPAABkAAAAVlA4ICoAAADUAQCdASoQABAAAAA0JaACdLoB+AADsAD+7L2P/PTNeYP8nP+3Jl5tsABSSUZGOAAAAFdFQlBWUDggLAAAAJABAJ0BKhAAEAACADQloAJ0ugADmAD+645f4ta3C0sP/tLP/qWf/Us/xUAA',
  // lossless.webp
  'UklGRh4AAABXRUJQVlA4TBEAAAAvF8ADAAdQ1c60qv+BiOh/AAA=',
  // photo.jpg
  '/9j/4AAQSkZJRgABAQAAAQABAAD/2wBDAAMCAgICAgMCAgIDAwMDBAYEBAQEBAgGBgUGCQgKCgkICQkKDA8MCgsOCwkJDRENDg8QEBEQCgwSExIQEw8QEBD/2wBDAQMDAwQDBAgEBAgQCwkLEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBAQEBD/wAARCAAQABgDAREAAhEBAxEB/8QAFQABAQAAAAAAAAAAAAAAAAAAAAQ=',
  // large.avif
  'AAAAHGZ0eXBhdmlmAAAAAGF2aWZtaWYxbWlhZgAAAOptZXRhAAAAAAAAACFoZGxyAAAAAAAAAABwaWN0AAAAAAAAAAAAAAAAAAAAAA5waXRtAAAAAAABAAAAImlsb2MAAAAAREAAAQABAAAAAAEOAAEAAAAAAAAARQAAACNpaW5mAAAAAAABAAAAFWluZmUCAAAAAAEAAGF2MDEAAAAAamlwcnAAAABLaXBjbwAAABNjb2xybmNseAACAAIABoAAAAAMYXYxQ4EEDAAAAAAUaXNwZQAAAAAAAAKAAAAB4AAAABBwaXhpAAAAAAMICAgAAAAXaXBtYQAAAAAAAAABAAEEgYIDhAAAAE1tZGF0EgAKBxkmJ/77AhAyOBIAAooooQC023qFbl0AEqxoS1da/SrI3DrJKKcwj/SwcWS2KUKvBciv2DoPFsrzm5qVCUj+8QdE',
  // photo.jxl
  '/woDQUJxIQASiAIAAAFd5Q==',
  // boxed.jxl
  'AAAADEpYTCANCocKAAAAFGZ0eXBqeGwgAAAAAGp4bCAAAABWanhsY/8KA0FCcSEAEogCAAABXeU=',
  // v3.bmp
  'Qk22BAAAAAAAADYAAAAoAAAAGAAAABAAAAABABgAAAAAAIAEAAAAAAAAAAAAAAAAAAAAAAAA',
  // icon.ico
  'AAABAAEAGBAAAAEAIABoBgAAFgAAACgAAAAYAAAAIAAAAAEAIAAAAAAAAAYAAAAAAAAAAAAAAAAAAAAAAAA=',
  // photo.tiff
  'SUkqAFgAAACAP8AQOCQWDQeEQmFQuGQaBQ2IRGJROHxOLReLxWMRuOQmNR2QR2PyGSRaRyWUQ2TymWQiVy2YQOXzGWzOaSmbTeSzmdSGeT2RUCbz+hRiAhAAAAEDAAEAAAAYAAAAAQEDAAEAAAAQAAAAAgEDAAMAAAAeAQAAAwEDAAEAAAAFAAAABgEDAAEAAAACAAAACgEDAAEAAAABAAAAEQEEAAEAAAAIAAAAEgEDAAEAAAABAAAAFQEDAAEAAAADAAAAFgEDAAEAAAAQAAAAFwEEAAEAAABQAAAAHAEDAAEAAAABAAAAKQEDAAIAAAAAAAEAPQEDAAEAAAACAAAAPgEFAAIAAABUAQAAPwEFAAYAAAAkAQAAAAAAAAgACAAIAIXrUQAAAIAAw/WoAAAAAALNzEwAAAAAAc3MTAAAAIAAzcxMAAAAAAKPwvUAAAAAEDcaoAAAAAACK4cKAAAAIAA=',
].map((base64) => Uint8Array.from(atob(base64), (sign) => sign.charCodeAt(0)));

const byte = fc.oneof(fc.constantFrom(0, 1, 0x7f, 0x80, 0xff), fc.nat(255));
const edit = fc.tuple(fc.nat(400), fc.constantFrom(0, 1, 1, 2), fc.array(byte, { maxLength: 4 }));

/** A real file with some bytes changed, added or taken out. */
const picture = fc
  .tuple(fc.constantFrom(...SAMPLES), fc.array(edit, { maxLength: 5 }))
  .map(([sample, edits]) => {
    const bytes = [...sample];
    for (const [at, share, added] of edits) {
      bytes.splice(at % (bytes.length || 1), share * added.length, ...added);
    }
    return Uint8Array.from(bytes);
  });

const words = (list) => fc.constantFrom(...list.split(' '));

const name = words(
  'g g use use path path rect circle text tspan textPath image svg symbol defs pattern mask marker ' +
    'clipPath filter linearGradient stop feGaussianBlur feMerge feMergeNode feBlend feImage ' +
    'feTurbulence set animate animateTransform mpath foreignObject x:y constructor',
);
const key = words(
  'id id id href href x:href class fill stroke filter mask clip-path marker-mid stroke-dasharray ' +
    'd transform viewBox width r in in2 result stdDeviation attributeName to values begin dur ' +
    'patternUnits opacity __proto__',
);
const value = words(
  'a b a b #a #b url(#a) url(#b) #%61 0 1 9 1e-9 1e999 1,1 M0,0A1,9,0,011,1z scale(9) blur(9px) ' +
    'fill href inherit var(--a) a.end userSpaceOnUse data:;base64,AAAA &e; url( none',
);
const declaration = fc.tuple(key, value).map((pair) => pair.join(':'));
const rule = fc
  .tuple(words('* .a #b path g>.b :root @keyframes @media'), declaration)
  .map(([selector, style]) => `${selector}{${selector[0] === '@' ? `to{${style}}` : style}}`);
const attributes = fc
  .uniqueArray(
    fc.oneof({ arbitrary: fc.tuple(key, value), weight: 9 }, fc.tuple(words('style'), declaration)),
    { selector: ([each]) => each, maxLength: 4 },
  )
  .map((pairs) => pairs.map(([each, text]) => ` ${each}="${text}"`).join(''));

const { content } = fc.letrec((tie) => ({
  content: fc
    .array(fc.oneof({ maxDepth: 4 }, words('text é'), tie('element'), tie('element')), {
      maxLength: 3,
    })
    .map((nodes) => nodes.join('')),
  element: fc
    .tuple(name, attributes, tie('content'))
    .map(([tag, pairs, inner]) => `<${tag}${pairs}>${inner}</${tag}>`),
}));

const mark = fc.constantFrom(
  ...'( ) { } ; " \' \\ /* < > & ]]> <!-- <? <!DOCTYPE <!ENTITY url( 0 a 1. e ] : , #'.split(' '),
  ' ',
);

/** Where a mark goes, and how often: a long run of one shows what takes quadratic time. */
const damage = fc.tuple(fc.nat(2000), mark, fc.constantFrom(1, 1, 1, 50_000));

const drawing = fc
  .tuple(fc.array(rule, { maxLength: 2 }), content, fc.option(damage, { freq: 2 }))
  .map(([rules, inner, damaged]) => {
    const text = `<!DOCTYPE svg [<!ENTITY e "#a">]><svg xmlns="http://www.w3.org/2000/svg" xmlns:x="urn:x"><style>${rules.join('')}</style>${inner}</svg>`;
    if (!damaged) return text;
    const at = damaged[0] % text.length;
    return text.slice(0, at) + damaged[1].repeat(damaged[2]) + text.slice(at);
  });

/** Throws unless `read` gives a number of pixels or an `XmppError`. */
function check(read) {
  try {
    const { pixels } = read();
    if (!(pixels >= 0 && pixels < 2 ** 25)) throw new Error(`It passed with ${pixels} pixels.`);
  } catch (error) {
    if (!(error instanceof XmppError)) throw error;
  }
}

export const targets = {
  'picture headers': {
    arbitrary: picture,
    run: (bytes) =>
      check(() => {
        const info = measure(bytes, inspect(bytes));
        if (info.type.startsWith('image/') && !info.pixels) throw new Error('It has no size.');
        return info;
      }),
  },
  'SVG check': {
    arbitrary: drawing,
    run: (text) => check(() => measureSvg(new TextEncoder().encode(text))),
  },
};
