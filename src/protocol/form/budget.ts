import { tooLarge } from '../../error.js';
import { elements } from '../../xml/element.js';
import { shapeOf } from '../core/text-shape.js';
import { inChunks } from './chunks.js';
import type { Field } from './field.js';

/** The cap for each thing, in a form that has nothing else. Each takes about as long to show. */
const LIMITS = {
  elements: 100_000,
  fields: 500,
  paragraphs: 2000,
  options: 15_000,
  checkboxes: 5000,
  lines: 6000,
  characters: 250_000,
  // Changes are multiplied by their text's length, because their layout takes quadratic time.
  'changes of script': 10_000 ** 2,
  'characters of complex scripts': 50_000,
  'different characters of complex scripts': 2000,
  columns: 400,
  cells: 50_000,
  media: 100,
  'media sources': 2000,
};

/** Rows that are out of view are not laid out, so they cost only this share. */
const OFFSCREEN_SHARE = 0.1;

/** Adds up the share of each cap that a form uses. The shares may total 1 at most. */
export class FormBudget {
  #used = 0;
  readonly #characters = new Set<string>();

  /** Throws `too-large` once the budget is spent. */
  spend(what: keyof typeof LIMITS, count: number) {
    this.#used += count / LIMITS[what];
    if (this.#used > 1)
      throw tooLarge(`The form is too large: it reached the limit at its ${what}.`);
  }

  spendOnText(text = '') {
    this.spend('characters', text.length);
    const { breaks, complex, changes } = shapeOf(text);
    this.spend('lines', breaks);
    this.spend('changes of script', changes * text.length);
    const known = this.#characters.size;
    for (const character of complex) this.#characters.add(character);
    this.spend('characters of complex scripts', complex.length);
    this.spend('different characters of complex scripts', this.#characters.size - known);
  }

  /** A long list is laid out one chunk at a time, so only its costliest chunk counts in full. */
  spendOnList<Item>(items: Item[], spendOn: (item: Item) => void) {
    let highest = 0;
    for (const chunk of inChunks(items)) {
      const before = (this.#used -= highest);
      chunk.forEach(spendOn);
      const cost = this.#used - before;
      this.#used = before + Math.max(cost, highest) + Math.min(cost, highest) * OFFSCREEN_SHARE;
      highest = Math.max(cost, highest);
    }
  }

  /** A value shows as the label of its option, which may be far longer. */
  spendOnValues({ options }: Field, values: string[]) {
    const texts = values.map((value) => options.get(value) ?? value);
    // The length is checked first, because joining the texts could take gigabytes.
    const length = texts.reduce((sum, text) => sum + text.length, 0);
    if (length > LIMITS.characters) this.spend('characters', length);
    this.spendOnText(texts.join('\n'));
  }

  spendOnField(field: Field, isEditable: boolean) {
    const { type, label, desc, values, media } = field;
    if (type === 'hidden') return this.spend('lines', values.length);
    if (media) {
      this.spend('media', 1);
      this.spend('media sources', elements(media).length);
    }
    if (type === 'fixed')
      return this.spendOnText([label, values.join('\n'), desc].filter(Boolean).join('\n'));
    this.spendOnText(label ?? field.var);
    this.spendOnText(desc);
    if (isEditable) this.#spendOnControls(field);
    else this.spendOnValues(field, values);
  }

  #spendOnControls({ type, values, options }: Field) {
    const labels = [...options.values()];
    if (type === 'list-multi') {
      const boxes = [...labels, ...values.filter((value) => !options.has(value))];
      this.spend('checkboxes', boxes.length);
      return this.spendOnList(boxes, (label) => this.spendOnText(label));
    }
    // A select takes twice as long as any other control.
    if (type === 'list-single') this.spend('fields', 1);
    this.spend('options', labels.length);
    for (const text of [...labels, values.join('\n')]) this.spendOnText(text);
    // A control for one value has a box for each further one, with the label of its option.
    if (!['list-single', 'boolean', 'text-private'].includes(type)) return;
    for (const value of values.slice(1)) {
      this.spend('checkboxes', 1);
      this.spendOnText(options.get(value));
    }
  }
}
