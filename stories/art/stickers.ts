import { cheeks, withCid, dot, eyes, line, oval, mirrored, shape, svg } from './svg.js';

const face = (y: number) => eyes(38, y) + cheeks(31, y + 6) + line(`M44 ${y + 4}q4 5 8 0`);

const rays = Array.from(
  { length: 12 },
  (_, index) => `<g transform="rotate(${index * 30} 48 48)">${line('M48 19v-7', '#ffa62b', 6)}</g>`,
);

/** The white edge of a die-cut sticker, which also sets it off from a dark page. */
const DIE_CUT = `<filter id="cut" x="-20%" y="-20%" width="140%" height="140%">
<feGaussianBlur in="SourceAlpha" stdDeviation="2"/>
<feColorMatrix values="0 0 0 0 1 0 0 0 0 1 0 0 0 0 1 0 0 0 30 -1.5"/>
<feDropShadow dx="0" dy="1" stdDeviation="1" flood-opacity=".25"/>
<feComposite in="SourceGraphic"/></filter>`;

function sticker(alt: string, ...shapes: string[]) {
  const drawing = shapes.join('');
  return { alt, drawing, ...withCid(svg(`${DIE_CUT}<g filter="url(#cut)">${drawing}</g>`)) };
}

export type Sticker = ReturnType<typeof sticker>;

export const stickers = {
  tea: sticker(
    'A happy cup of tea',
    line('M37 27q-5-5 0-9t0-8M49 25q-5-5 0-9M60 27q-5-5 0-9t0-8', '#a9b4d6', 3),
    oval(48, 81, 34, 6, '#2a9d9a') + line('M73 47q15-2 13 10t-19 10', '#45c4bd', 6),
    shape('M20 39h56v12q0 30-28 30T20 51z', '#5fd6cd') + oval(48, 39, 28, 7, '#e9fffb'),
    oval(48, 40, 23, 4.5, '#c47a3a') + face(58),
  ),
  cake: sticker(
    'A cupcake with a cherry',
    shape('M22 52h52l-6 30q-1 4-5 4H33q-4 0-5-4z', '#f6bf6b'),
    oval(48, 38, 21, 14, '#ffb3c9') + line('M25 49h46', '#ff94b4', 16),
    line('M48 20q1-8 8-10', '#3f9d56') + dot(48, 22, 7, '#e5304f'),
    line('M36 36l3-2M56 34l3 2M28 48l3 1M46 46l3-1M63 49l3-2', '#fff', 2.4) + face(68),
  ),
  heart: sticker(
    'A smiling heart',
    shape('M48 84C20 66 9 51 11 36c3-22 29-24 37-7 8-17 34-15 37 7 2 15-9 30-37 48z', '#f7506e'),
    line('M20 37q1-9 9-11', '#ffd0d7', 4) + face(48),
  ),
  sun: sticker('A beaming sun', rays.join('') + dot(48, 48, 26, '#ffd43b') + face(46)),
  cactus: sticker(
    'A cactus in bloom',
    line('M34 54q-17 1-16-16M62 50q17 1 16-16', '#45ad68', 11) + line('M48 37v24', '#5cc97e', 36),
    mirrored(dot(43, 18, 5, '#ff7aa8')) + dot(48, 14, 5, '#ff7aa8') + dot(48, 19, 3, '#ffe066'),
    shape('M29 68h38l-4 19H33z', '#e07a4f') + line('M29 68h38', '#f0946a', 9) + face(44),
  ),
};

/** A sticker's drawing as a room's picture. */
export function emblem({ drawing }: Sticker, background: string) {
  const inset = `<g transform="translate(7 6) scale(.85)">${drawing}</g>`;
  return svg(shape('M0 0h96v96H0z', background) + inset);
}
