import { isPuzzle } from '../../protocol/form/captcha.js';
import type { DataForm } from '../../protocol/form/data-form.js';
import { type Field, isSameList, isTrue } from '../../protocol/form/field.js';
import { oneLine } from '../core/strings.js';

/**
 * The contents of a field's controls. Controls cannot hold every value exactly, so we find the
 * user's changes by comparing this with `initialInputOf(field)`, and not with the field's values.
 */
export interface FieldInput {
  /** The value of the main control. For a boolean field it is `1` or empty. */
  text: string;
  /** The values of the checked boxes in the field's list of checkboxes. */
  checkedValues: string[];
}

/** `lines` is a textarea with a value on each line, and `paragraph` is one with a single value. */
type ControlKind = 'checkbox' | 'select' | 'checkboxes' | 'input' | 'lines' | 'paragraph';

export function controlKindOf({ type, values, isOpen }: Field): ControlKind {
  if (type === 'boolean') return 'checkbox';
  if (type === 'list-multi') return 'checkboxes';
  if (type === 'list-single') return isOpen ? 'input' : 'select';
  if (type === 'text-private') return 'input';
  if (type.endsWith('-multi') || values.length > 1) return 'lines';
  return /[\r\n]/.test(values[0] ?? '') ? 'paragraph' : 'input';
}

/** The values that the field came with. Servers write a lone `<value/>` to mean none. */
export const givenValues = ({ values, options }: Field) =>
  values.length === 1 && values[0] === '' && !options.has('') ? [] : values;

/** A list's options, followed by those of its values that are not among the options. */
export const choicesOf = (field: Field) => [
  ...new Set([...field.options.keys(), ...givenValues(field)]),
];

/** The values that get a checkbox: a list's choices, or the extra values of a single field. */
export function checkboxValuesOf(field: Field): string[] {
  const control = controlKindOf(field);
  if (control === 'checkboxes') return choicesOf(field);
  return control === 'lines' ? [] : [...new Set(field.values.slice(1))];
}

function initialTextOf(field: Field): string {
  const [first = ''] = field.values;
  switch (controlKindOf(field)) {
    case 'checkboxes':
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

/** The contents of a field's controls before the user has changed anything. */
export function initialInputOf(field: Field): FieldInput {
  const original = new Set(field.values);
  return {
    text: initialTextOf(field),
    checkedValues: checkboxValuesOf(field).filter((value) => original.has(value)),
  };
}

export function isUntouched(field: Field, { text, checkedValues }: FieldInput): boolean {
  const original = initialInputOf(field);
  return text === original.text && isSameList(checkedValues, original.checkedValues);
}

/**
 * Reads all controls from the DOM, so it also sees text that was set with no `input` event. The key
 * is the field's index, since a `var` may be repeated.
 */
export function readInputs(root: ParentNode): Map<number, FieldInput> {
  const inputs = new Map<number, FieldInput>();
  for (const control of root.querySelectorAll<HTMLInputElement>('[data-field]')) {
    const { dataset, type, checked, value } = control;
    const index = Number(dataset.field);
    const input = inputs.get(index) ?? { text: '', checkedValues: [] };
    inputs.set(index, input);
    if (type === 'checkbox' && !checked) continue;
    if ('listItem' in dataset) input.checkedValues.push(value);
    else input.text = value;
  }
  return inputs;
}

const keyOf = (field: Field) => `${field.type} ${field.repeats} ${field.var}`;

const isCaptchaField = (field: Field) =>
  isPuzzle(field) || !!field.media || field.var.startsWith('captcha-');

const canShow = (field: Field, { text }: FieldInput) =>
  controlKindOf(field) !== 'select' || !text || choicesOf(field).includes(text);

/** Returns the user's changes to a refused form, keyed by the field's index in the new form. */
export function carryOver(oldForm: DataForm, inputs: Map<number, FieldInput>, newForm: DataForm) {
  const changed = new Map<string, FieldInput>();
  for (const [index, input] of inputs) {
    const field = oldForm.fields[index]!;
    if (!isCaptchaField(field) && !isUntouched(field, input)) changed.set(keyOf(field), input);
  }
  const kept = new Map<number, FieldInput>();
  for (const [index, field] of newForm.fields.entries()) {
    const input = changed.get(keyOf(field));
    if (input && canShow(field, input)) kept.set(index, input);
  }
  return kept;
}
