import { cycle } from '../support/cycle.js';
import { dot, line, shape, svg } from './svg.js';

const WORDS = ['tulip', 'mango', 'comet', 'fudge', 'wharf'];
const INKS = ['#3550d6', '#c2255c', '#087f5b', '#6741d9', '#d9480f'];

export function captchaImage(word: string) {
  const specks = Array.from({ length: 6 }, (_, index) =>
    dot((index * 67) % 220, (index * 29) % 72, 1 + (index % 3), `${cycle(INKS, index)}40`),
  );
  const letters = [...word].map((letter, index) => {
    const wobble = Math.sin(letter.charCodeAt(0) + index * 2);
    const place = `translate(${42 + index * 34} ${49 + wobble * 5}) rotate(${wobble * 20})`;
    return `<text transform="${place}" fill="${cycle(INKS, index)}">${letter}</text>`;
  });
  const content = [
    shape('M0 0h220v72H0z', '#fff8e8'),
    ...specks,
    `<g font-family="Georgia,serif" font-size="44" font-weight="700" text-anchor="middle">`,
    ...letters,
    '</g>',
    line('M6 46C50 10 80 70 120 38S190 22 214 42', '#2d264066'),
  ];
  return svg(content.join(''), 220, 72);
}

/** Returns a `captcha` option for the memory adapter, which asks a new word each time. */
export function captchas() {
  let count = 0;
  return () => {
    const answer = cycle(WORDS, count++);
    return { answer, image: captchaImage(answer) };
  };
}
