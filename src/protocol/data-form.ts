import { mediaOf } from './media-element.js';
import { DATA_FORM, FORWARD, VALIDATE } from './namespaces.js';
import { attr, child, children, childText, type Element, findAll, is, xml } from './xml.js';

const TYPES = [
  'text-single',
  'text-private',
  'text-multi',
  'boolean',
  'fixed',
  'hidden',
  'list-single',
  'list-multi',
  'jid-single',
  'jid-multi',
] as const;

export interface Bounds {
  min?: string;
  max?: string;
}

/** XEP-0122. */
export interface Validation {
  datatype: string;
  /** A list takes values beyond its options. */
  isOpen: boolean;
  range?: Bounds;
  regex?: string;
  listRange?: Bounds;
}

export interface Field {
  /** Empty only for a fixed field. */
  var: string;
  type: (typeof TYPES)[number];
  label?: string;
  desc?: string;
  required: boolean;
  values: string[];
  options: { label: string; value: string }[];
  validation?: Validation;
  hasMedia?: boolean;
}

export interface DataForm {
  type: string;
  title?: string;
  instructions: string[];
  fields: Field[];
  table?: { columns: Field[]; rows: Field[][] };
}

/** Values by `var`. */
export type Answers = Map<string, string[]>;

function readValidation(validate: Element): Validation {
  const bounds = (name: string) => {
    const element = child(validate, name);
    return element && { min: attr(element, 'min'), max: attr(element, 'max') };
  };
  return {
    datatype: attr(validate, 'datatype') ?? 'xs:string',
    isOpen: ['open', 'range', 'regex'].some((name) => child(validate, name)),
    range: bounds('range'),
    regex: childText(validate, 'regex')?.trim(),
    listRange: bounds('list-range'),
  };
}

export function readField(field: Element): Field {
  const validate = child(field, 'validate', VALIDATE);
  return {
    var: attr(field, 'var') ?? '',
    type: TYPES.find((type) => type === attr(field, 'type')) ?? 'text-single',
    label: attr(field, 'label') || undefined,
    desc: childText(field, 'desc')?.trim(),
    required: !!child(field, 'required'),
    values: children(field, 'value').map((value) => value.getText()),
    options: children(field, 'option').map((option) => {
      const value = childText(option, 'value') ?? '';
      return { label: attr(option, 'label') || value, value };
    }),
    validation: validate && readValidation(validate),
    hasMedia: !!mediaOf(field),
  };
}

/** Leaves out a field that cannot be answered: one with no `var`, or with another's. */
function readFields(parent: Element): Field[] {
  const seen = new Set(['']);
  return children(parent, 'field')
    .map(readField)
    .filter((field) => field.type === 'fixed' || (!seen.has(field.var) && seen.add(field.var)));
}

export function readForm(form: Element): DataForm {
  const reported = child(form, 'reported');
  return {
    type: attr(form, 'type') ?? 'form',
    title: childText(form, 'title')?.trim(),
    instructions: children(form, 'instructions').map((element) => element.getText().trim()),
    fields: readFields(form),
    table: reported && {
      columns: readFields(reported),
      rows: children(form, 'item').map(readFields),
    },
  };
}

export const findForms = (stanza: Element) =>
  findAll(
    stanza,
    (element) => is(element, 'x', DATA_FORM),
    (element) => is(element, 'forwarded', FORWARD),
  );

export const valueOf = (form: DataForm, name: string) =>
  form.fields.find((field) => field.var === name)?.values[0];

export const isTrue = (value: string | undefined) => /^\s*(1|true)\s*$/.test(value ?? '');

export const isMulti = ({ type }: Field) => type.endsWith('-multi');

/** Omitting a field keeps its value, so one that the user cleared is sent empty. */
export function submitForm({ fields }: DataForm, answers: Answers): Element {
  const submitted = fields.flatMap((field) => {
    const values = field.type === 'hidden' ? field.values : (answers.get(field.var) ?? []);
    const isUntouched = field.type !== 'hidden' && !values.length && !field.values.some(Boolean);
    if (field.type === 'fixed' || isUntouched) return [];
    return xml(
      'field',
      { var: field.var, type: field.type === 'hidden' ? 'hidden' : undefined },
      values.map((value) => xml('value', {}, value)),
    );
  });
  return xml('x', { xmlns: DATA_FORM, type: 'submit' }, submitted);
}
