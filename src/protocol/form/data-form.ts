import {
  attr,
  child,
  children,
  childText,
  type Element,
  findAll,
  is,
  xml,
} from '../../xml/element.js';
import { DATA_FORM, FORWARD, VALIDATE } from '../core/namespaces.js';
import { mediaOf } from './media-element.js';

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

export interface Field {
  /** Empty only for a fixed field. */
  var: string;
  /** How many fields before it have its `var`, which XEP-0004 wants unique. */
  repeats: number;
  type: (typeof TYPES)[number];
  label?: string;
  desc?: string;
  required: boolean;
  values: string[];
  /** Labels by value. */
  options: Map<string, string>;
  media?: Element;

  // The rest is XEP-0122.

  /** Without its `xs:`. */
  datatype: string;
  /** A list takes values beyond its options. */
  isOpen: boolean;
  range: Bounds;
  regex?: string;
  listRange: Bounds;
}

export interface DataForm {
  type: string;
  title?: string;
  instructions: string[];
  fields: Field[];
  /** Of a result table, as are the rows. */
  columns: Field[];
  rows: Row[];
}

/** Values by `var`. */
export type Row = Map<string, string[]>;

export function readField(field: Element): Field {
  const validate = child(field, 'validate', VALIDATE);
  const bounds = (name: string): Bounds => child(validate, name)?.attrs ?? {};
  return {
    var: attr(field, 'var') ?? '',
    repeats: 0,
    type: TYPES.find((type) => type === attr(field, 'type')) ?? 'text-single',
    label: attr(field, 'label') || undefined,
    desc: childText(field, 'desc')?.trim(),
    required: !!child(field, 'required'),
    values: children(field, 'value').map((value) => value.getText()),
    options: new Map(
      children(field, 'option').map((option) => {
        const value = childText(option, 'value') ?? '';
        return [value, attr(option, 'label') || value];
      }),
    ),
    media: mediaOf(field),
    datatype: attr(validate, 'datatype')?.replace('xs:', '') ?? '',
    isOpen: ['open', 'range', 'regex'].some((name) => child(validate, name)),
    range: bounds('range'),
    regex: childText(validate, 'regex')?.trim(),
    listRange: bounds('list-range'),
  };
}

/** Leaves out a field that cannot be answered, as it has no `var`. */
function readFields(parent: Element | undefined): Field[] {
  const counts = new Map<string, number>();
  return children(parent, 'field')
    .map(readField)
    .filter((field) => field.var || field.type === 'fixed')
    .map((field) => {
      const repeats = counts.get(field.var) ?? 0;
      counts.set(field.var, repeats + 1);
      return { ...field, repeats };
    });
}

/** A table finds its cells by `var`. */
const readCells = (parent: Element | undefined) =>
  readFields(parent).filter((field) => !field.var || !field.repeats);

export function readForm(form: Element): DataForm {
  return {
    type: attr(form, 'type') ?? 'form',
    title: childText(form, 'title')?.trim(),
    instructions: children(form, 'instructions').map((element) => element.getText().trim()),
    fields: readFields(form),
    columns: readCells(child(form, 'reported')),
    rows: children(form, 'item').map(
      (item) => new Map(readCells(item).map((field) => [field.var, field.values])),
    ),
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

export const isSameList = (a: string[], b: string[]) =>
  a.length === b.length && a.every((value, index) => value === b[index]);

/**
 * Takes the values for each field in turn. Omitting a field keeps its value, so one that the user
 * cleared is sent empty.
 */
export function submitForm({ fields }: DataForm, answers: string[][]): Element {
  const submitted = fields.map(({ var: name, type, values: given }, index) => {
    const isHidden = type === 'hidden';
    const values = answers[index] ?? given;
    const isSent = type !== 'fixed' && (isHidden || values.length > 0 || given.some(Boolean));
    const content = values.map((value) => xml('value', {}, value));
    return isSent && xml('field', { var: name, type: isHidden ? type : undefined }, content);
  });
  return xml('x', { xmlns: DATA_FORM, type: 'submit' }, submitted);
}
