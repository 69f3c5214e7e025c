import { children, childText, type Element, findAll, is } from '../../xml/element.js';
import { xml } from '../../xml/write.js';
import { DATA_FORM } from '../core/namespaces.js';
import { isForwarded } from '../core/stanza.js';
import { FormBudget } from './budget.js';
import { type Field, readField, typeOf } from './field.js';
import { readTable, type Table } from './table.js';

export interface DataForm extends Table {
  type: string;
  title?: string;
  instructions: string[];
  fields: Field[];
}

/** A field with no `var` cannot be answered, so it is kept only if it has something to show. */
function keepUnnamed(field: Field, isEditable: boolean): Field[] {
  const { type, label, desc, values, media } = field;
  if (type === 'hidden' || !(label ?? desc ?? media ?? values.some(Boolean))) return [];
  if (!isEditable) return [field];
  return [{ ...field, type: 'fixed', values: type === 'text-private' ? [] : values }];
}

function readFields(form: Element, isEditable: boolean, budget: FormBudget): Field[] {
  const all = children(form, 'field');
  budget.spend('fields', all.length);
  const counts = new Map<string, number>();
  return all
    .map(readField)
    .flatMap((field) => (field.var ? field : keepUnnamed(field, isEditable)))
    .map((field) => {
      budget.spendOnField(field, isEditable);
      const repeats = counts.get(field.var) ?? 0;
      counts.set(field.var, repeats + 1);
      return { ...field, repeats };
    });
}

/** Reads a data form. Throws `too-large` if showing it would freeze the page. */
export function readForm(form: Element, budget = new FormBudget()): DataForm {
  const type = typeOf(form) || 'form';
  const title = childText(form, 'title')?.trim();
  const instructions = children(form, 'instructions')
    .map((element) => element.getText().trim())
    .filter(Boolean);
  budget.spend('paragraphs', instructions.length);
  for (const text of [title, ...instructions]) budget.spendOnText(text);
  const fields = type === 'cancel' ? [] : readFields(form, type === 'form', budget);
  return { type, title, instructions, fields, ...readTable(form, budget) };
}

export const findForms = (stanza: Element) =>
  findAll(stanza, (element) => is(element, 'x', DATA_FORM), isForwarded);

export const valueOf = (form: DataForm, name: string) =>
  form.fields.find((field) => field.var === name)?.values[0];

/**
 * Builds the submit form. `answers` has the values of each field, in order. The receiver keeps the
 * value of an omitted field, so a field that the user cleared is sent empty.
 */
export function submitForm({ fields }: DataForm, answers: string[][]): Element {
  const submitted = fields.map(({ var: name, type, values: original }, index) => {
    const isHidden = type === 'hidden';
    const values = answers[index] ?? original;
    const isSent = type !== 'fixed' && (isHidden || values.length > 0 || original.some(Boolean));
    const content = values.map((value) => xml('value', {}, value));
    return isSent && xml('field', { var: name, type: isHidden ? type : undefined }, content);
  });
  return xml('x', { xmlns: DATA_FORM, type: 'submit' }, submitted);
}
