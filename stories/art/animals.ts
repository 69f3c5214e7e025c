import { cycle } from '../support/cycle.js';
import { cheeks, dot, eyes, INK, line, oval, mirrored, shape, svg } from './svg.js';

const body = (fill: string) => oval(48, 104, 30, 30, fill);
const head = (fill: string) => oval(48, 54, 30, 26, fill);
const snout = (y: number, nose = INK) =>
  line(`M42 ${y + 5}q3 3.5 6-1q3 4.5 6 1`, INK, 1.6) + oval(48, y, 3.4, 2.4, nose);

/** Each animal's own background, then its shapes from back to front. */
const ANIMALS = {
  fox: [
    '#bfe3f7',
    body('#e8702a') + oval(48, 96, 13, 20, '#fff7ec'),
    mirrored(
      shape('M20 46Q15 26 20 14Q36 18 44 32z', '#f5853f') +
        shape('M24 37Q22 28 24 22Q31 25 35 31z', INK),
    ),
    head('#f5853f') + mirrored(shape('M18 54Q38 52 48.5 66V80Q20 79 18 54z', '#fff7ec')),
    eyes(35, 51) + cheeks(28, 63) + snout(65),
  ],
  cat: [
    '#ffe08a',
    body('#7f88ad'),
    mirrored(
      shape('M20 46Q17 28 22 17Q35 20 43 32z', '#98a1c4') +
        shape('M25 36Q24 29 26 24Q31 27 35 31z', '#ffc2cf'),
    ),
    head('#98a1c4') +
      line('M48 30v8M40 31l1 6M56 31l-1 6', '#6d769c', 3) +
      oval(48, 65, 12, 9, '#fff'),
    eyes(35, 53) +
      cheeks(28, 61) +
      snout(61, '#f0718c') +
      mirrored(line('M22 62l-10-1M23 67l-9 3', INK, 1.3)),
  ],
  bear: [
    '#c5ebc9',
    body('#94603c'),
    mirrored(dot(25, 32, 10, '#ad744b') + dot(25, 32, 5, '#f0cfa6')),
    head('#ad744b') + oval(48, 64, 13, 10.5, '#f6dfbf'),
    eyes(34, 51) + cheeks(27, 61) + snout(61),
  ],
  panda: [
    '#ffcfd8',
    body(INK) + mirrored(dot(25, 32, 10, INK)) + head('#fff'),
    mirrored(
      `<g transform="rotate(25 35 53)">${oval(35, 53, 7, 9, INK)}</g>` + dot(36, 52, 2.4, '#fff'),
    ),
    cheeks(27, 65) + snout(63),
  ],
  owl: [
    '#d9d0ff',
    body('#5d4aa8') +
      mirrored(shape('M20 46Q16 30 19 20Q32 24 42 32z', '#735fc4')) +
      head('#735fc4'),
    mirrored(dot(35, 52, 13, '#fff7ec') + dot(36, 52, 5.5, INK) + dot(38, 50, 1.8, '#fff')),
    shape('M48 57l5 5-5 9-5-9z', '#ffb52e') + line('M36 86q4 4 8 0q4 4 8 0q4 4 8 0', '#b9abf2'),
  ],
  frog: [
    '#ffdcb8',
    body('#49a65c') + oval(48, 98, 15, 18, '#e3f6c4') + oval(48, 58, 32, 23, '#62c273'),
    mirrored(dot(32, 37, 12, '#62c273') + dot(32, 37, 7.5, '#fff')) + eyes(33, 37),
    cheeks(25, 59) + line('M35 59q13 13 26 0') + mirrored(dot(45, 52, 1, INK)),
  ],
  rabbit: [
    '#8fdbd3',
    body('#eee4df') + mirrored(oval(35, 23, 8, 20, '#fffaf6') + oval(35, 24, 3.5, 13, '#ffc2cf')),
    oval(48, 58, 27, 23, '#fffaf6'),
    eyes(37, 56) + cheeks(30, 64) + snout(62, '#f0718c'),
  ],
} satisfies Record<string, [string, ...string[]]>;

export type Animal = keyof typeof ANIMALS;

const petals = [0, 72, 144, 216, 288].map(
  (angle) => `<g transform="rotate(${angle} 66 33)">${dot(66, 27, 4.6, '#ff6f9c')}</g>`,
);

/** Each outfit is a background colour and the shapes of something to wear. */
const OUTFITS: [string | undefined, string][] = [
  [undefined, ''],
  [
    '#ffd166',
    shape('M38 32L50 7l9 25q-10 4-21 0z', '#ef476f') +
      dot(50, 8, 4, '#fff') +
      dot(47, 25, 2, '#fff'),
  ],
  ['#7cc6fe', petals.join('') + dot(66, 33, 3.6, '#ffe066')],
  ['#b79cff', shape('M35 33l-3-17 10 7 6-11 6 11 10-7-3 17q-13 3-26 0z', '#ffc93c')],
  ['#ff9f8f', line('M28 78q20 10 40 0M62 82l3 12', '#2563c9', 9)],
];

/** Draws an avatar. Each `outfit` from 0 to 4 gives a different picture. */
export function portrait(animal: Animal, outfit = 0) {
  const [own, ...shapes] = ANIMALS[animal];
  const [background = own, extra] = cycle(OUTFITS, outfit);
  return svg(shape('M0 0h96v96H0z', background) + shapes.join('') + extra);
}
