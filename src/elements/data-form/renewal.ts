import { isPuzzle } from '../../protocol/form/captcha.js';
import type { DataForm } from '../../protocol/form/data-form.js';
import type { Field } from '../../protocol/form/field.js';
import { choicesOf, controlOf, type Entry, isUntouched } from './entries.js';

const keyOf = (field: Field) => `${field.type} ${field.repeats} ${field.var}`;

const isOfCaptcha = (field: Field) =>
  isPuzzle(field) || !!field.media || field.var.startsWith('captcha-');

const canShow = (field: Field, { text }: Entry) =>
  controlOf(field) !== 'select' || !text || choicesOf(field).includes(text);

/** What the user changed in a spent form, by the index of its field in the new one. */
export function carryOver(spent: DataForm, entries: Map<number, Entry>, fresh: DataForm) {
  const changed = new Map<string, Entry>();
  for (const [index, entry] of entries) {
    const field = spent.fields[index]!;
    if (!isOfCaptcha(field) && !isUntouched(field, entry)) changed.set(keyOf(field), entry);
  }
  const kept = new Map<number, Entry>();
  for (const [index, field] of fresh.fields.entries()) {
    const entry = changed.get(keyOf(field));
    if (entry && canShow(field, entry)) kept.set(index, entry);
  }
  return kept;
}
