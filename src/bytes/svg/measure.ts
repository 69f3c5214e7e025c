import { memoize } from '../../utils/memoize.js';
import { decodeBase64 } from '../base64.js';
import { MAX_ITEM_PIXELS } from '../limits.js';
import { measureRaster } from '../raster/measure.js';
import { inspect } from '../sniff.js';
import { ANIMATIONS, type Declaration, HIDDEN, idIn, SHAPES, TEXTS } from './allowed.js';
import { dashesOf, numbersOf, reachOf, stepsOf, sum, zoomOf } from './effects.js';
import { Counter, notAllowed, tooLarge } from './limits.js';
import { parseSvg } from './parse.js';
import { readTree, type SvgNode, valuesOf } from './tree.js';

const MAX_DEPTH = 64;
/** A path that crosses itself takes quadratic time to fill. */
const MAX_PATH_COORDINATES = 5000;
const MAX_SIDE_PX = 16_384;
/** Browsers scale down a filter's input or a pattern's tile of more times the picture's area. */
const MAX_FILTER_AREA = 25;
const MAX_TILE_AREA = 16;
const PX_PER_UNIT: Record<string, number> = { in: 96, cm: 38, mm: 4, pc: 16, em: 16, ex: 8, ch: 8 };
const LAYER = /^(opacity|clip-path|mask|filter|mix-blend-mode|isolation)$/;
const URLS = /url\(\s*(?:"([^"]*)"|'([^']*)'|([^)]*))/gi;

const inPixels = (side: string) => parseFloat(side) * (PX_PER_UNIT[side.trim().slice(-2)] ?? 1);
const isPaint = ([name, value]: Declaration) =>
  /^(fill|stroke|marker)/.test(name) && (/dasharray/.test(name) ? /[1-9]/ : /url\(/i).test(value);
const paintsOf = memoize((node: SvgNode): Declaration[] =>
  node.values.filter(isPaint).concat(node.parent ? paintsOf(node.parent) : []),
);

/** An SVG in an `<img>` loads nothing from the web, so only a `data:` URL has pixels. */
function embeddedPixels(href: string): number {
  if (!/^data:/i.test(href.replace(/[\0- ]+/g, ''))) return 0;
  const bytes = decodeBase64(/^[^,#]*;base64,(.*)/is.exec(href)?.[1] ?? '');
  const info = inspect(bytes);
  if (!/^image\/(?!svg)/.test(info.type)) throw notAllowed('embedded type', info.type);
  return measureRaster(bytes, info).pixels;
}

/** Returns an SVG's share of a stanza's pixels. Throws if it is over a limit, or not allowed. */
export function measureSvg(bytes: Uint8Array): { pixels: number } {
  const counter = new Counter();
  const find = readTree(parseSvg(bytes, counter), counter);
  const targetsIn = (value: string) =>
    [...value.matchAll(URLS)].flatMap((url) => find(idIn(url[1] ?? url[2] ?? url[3]!)));

  /** `times` is how often the node is painted. `unit` is the share of the picture that 1 spans. */
  function count(node: SvgNode, times: number, unit: number, depth = 0, outer: Declaration[] = []) {
    if (depth > MAX_DEPTH) throw tooLarge('a circular reference, or too many levels');
    const paints = [...new Set([...outer, ...paintsOf(node)])];
    counter.add(ANIMATIONS.test(node.name) ? 'animations' : 'elements', 1);
    for (const [name, value] of [...paints, ...node.values, ['text', node.text] as const]) {
      counter.add(name.endsWith('href') ? 'bytes' : 'characters', 5 + value.length);
    }
    unit *= zoomOf(node);
    const follow = (target: SvgNode, repeats = 1, inherited?: Declaration[]) =>
      count(target, times * repeats, unit, depth + 1, inherited);

    const layers = valuesOf(node, LAYER).filter((value) => !/^(1|none|normal|auto)$/.test(value));
    const effects = times ? layers.flatMap(targetsIn) : [];
    // A filter reads pixels from outside the picture, and those have to be painted too.
    const reach = sum(effects.map(reachOf));
    if (reach) times *= Math.min(MAX_FILTER_AREA, (1 + 2 * reach * unit) ** 2);
    if (node.name === 'pattern') times *= MAX_TILE_AREA;
    if (layers.length || /^(image|pattern)$/.test(node.name)) counter.add('layers', times);
    for (const effect of effects) follow(effect);

    const coordinates = SHAPES.test(node.name) ? 4 + numbersOf(node, /^(d|points)$/).length : 0;
    const letters = TEXTS.test(node.name) ? node.text.trim().replace(/\s{1,50}/g, ' ').length : 0;
    if (coordinates > MAX_PATH_COORDINATES) throw tooLarge('too long a path');
    if (coordinates || node.name === 'stop') counter.add('shapes', times);
    counter.add('coordinates', times * coordinates);
    counter.add('letters', Math.max(1, times) * letters);
    for (const [name, value] of times && (coordinates || letters) ? paints : []) {
      if (name === 'stroke-dasharray') counter.add('dashes', times * dashesOf(node, value));
      for (const target of targetsIn(value)) {
        // With `context-fill`, a marker is painted as its shape is.
        const context = paints.filter(([each]) => each === 'fill' || each === 'stroke');
        const repeats = /^marker(-mid)?$/.test(name) ? coordinates : letters || 1;
        follow(target, repeats, target.name === 'marker' ? context : []);
      }
    }
    if (node.name === 'filter') counter.add('filter steps', times * stepsOf(node));
    if (node.name.endsWith('Gradient')) counter.add('gradients', times);

    const hrefs = /^(image|a|script|)$/.test(node.name) ? [] : valuesOf(node, /href$/);
    for (const target of hrefs.filter(Boolean).map(idIn).flatMap(find)) follow(target, 1, paints);
    for (const child of node.children) follow(child, HIDDEN.test(child.name) ? 0 : 1, paints);
  }

  const root = find('*')[0]!;
  const sides = valuesOf(root, /^(width|height)$/).map(inPixels);
  if (sides.some((side) => side > MAX_SIDE_PX)) throw tooLarge('too long a side');
  const box = numbersOf(root, /^viewBox$/).slice(2);
  count(root, 1, 1 / (box.length ? box : sides).reduce((a, b) => Math.min(a, b || a), 512));
  for (const href of find('image').flatMap((image) => valuesOf(image, /href$/))) {
    counter.add('pixels', embeddedPixels(href));
  }
  return { pixels: Math.ceil(counter.share * MAX_ITEM_PIXELS) };
}
