import { isPuzzle } from '../../protocol/form/captcha.js';
import type { DataForm } from '../../protocol/form/data-form.js';
import type { Field } from '../../protocol/form/field.js';
import { choicesOf, controlKindOf, type FieldInput, isUntouched } from './field-input.js';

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
