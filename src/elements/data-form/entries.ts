import { type Field, isSameList, isTrue } from '../../protocol/form/field.js';
import { oneLine } from '../media-field/one-line.js';

/**
 * What a field's controls read. Controls cannot hold every value exactly, so an entry is compared
 * with that of the form's own values to tell what the user changed.
 */
export interface Entry {
  /** Of the main control. A checkbox reads `1` or nothing. */
  text: string;
  /** The values whose boxes are ticked. */
  ticks: string[];
}

/** `lines` has a value on each line, while a `paragraph` is one value. */
type Control = 'checkbox' | 'select' | 'boxes' | 'input' | 'lines' | 'paragraph';

export function controlOf({ type, values, isOpen }: Field): Control {
  if (type === 'boolean') return 'checkbox';
  if (type === 'list-multi') return 'boxes';
  if (type === 'list-single') return isOpen ? 'input' : 'select';
  if (type === 'text-private') return 'input';
  if (type.endsWith('-multi') || values.length > 1) return 'lines';
  return /[\r\n]/.test(values[0] ?? '') ? 'paragraph' : 'input';
}

/** The form's own values. Servers write a lone `<value/>` for none. */
export const givenValues = ({ values, options }: Field) =>
  values.length === 1 && values[0] === '' && !options.has('') ? [] : values;

/** A list's options, and then the form's own values that are not among them. */
export const choicesOf = (field: Field) => [
  ...new Set([...field.options.keys(), ...givenValues(field)]),
];

/** The values that get a box: a list's choices, or those that the main control has no room for. */
export function boxesOf(field: Field): string[] {
  const control = controlOf(field);
  if (control === 'boxes') return choicesOf(field);
  return control === 'lines' ? [] : [...new Set(field.values.slice(1))];
}

function textOf(field: Field): string {
  const [first = ''] = field.values;
  switch (controlOf(field)) {
    case 'boxes':
      return '';
    case 'checkbox':
      return isTrue(first) ? '1' : '';
    case 'select':
      return first;
    case 'input':
      return oneLine(first);
    default:
      return field.values.map((value) => value.replace(/\r\n?/g, '\n')).join('\n');
  }
}

/** What the controls read while they show the form's own values. */
export function entryOf(field: Field): Entry {
  const own = new Set(field.values);
  return { text: textOf(field), ticks: boxesOf(field).filter((value) => own.has(value)) };
}

export function isUntouched(field: Field, { text, ticks }: Entry): boolean {
  const own = entryOf(field);
  return text === own.text && isSameList(ticks, own.ticks);
}

/** By the index of their field, since a `var` may be repeated. Needs no event to have fired. */
export function readEntries(root: ParentNode): Map<number, Entry> {
  const entries = new Map<number, Entry>();
  for (const control of root.querySelectorAll<HTMLInputElement>('[data-field]')) {
    const { dataset, type, checked, value } = control;
    const index = Number(dataset.field);
    const entry = entries.get(index) ?? { text: '', ticks: [] };
    entries.set(index, entry);
    if (type === 'checkbox' && !checked) continue;
    if ('box' in dataset) entry.ticks.push(value);
    else entry.text = value;
  }
  return entries;
}
