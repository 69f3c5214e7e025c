import { attr, child, children, childText, type Element } from '../../xml/element.js';
import { VALIDATE } from '../core/namespaces.js';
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
  /** Empty only for a field that takes no answer. */
  var: string;
  /** How many earlier fields have the same `var`. XEP-0004 forbids that, but senders do it. */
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

  /** The datatype without its `xs:` prefix. */
  datatype: string;
  /** Whether a list accepts values that are not among its options. */
  isOpen: boolean;
  range: Bounds;
  regex?: string;
  listRange: Bounds;
}

/** The `type` of a form or a field, trimmed and in lower case. */
export const typeOf = (element: Element) => attr(element, 'type')?.trim().toLowerCase();

export const valuesOf = (field: Element) =>
  children(field, 'value').map((value) => value.getText());

function readOption(option: Element): [value: string, label: string] {
  const value = childText(option, 'value') ?? option.getText().trim();
  return [value, attr(option, 'label') || value];
}

/** This is longer than any number or date, and short enough to quote in an error message. */
const MAX_BOUND_LENGTH = 1000;

function readBounds(element: Element | undefined): Bounds {
  const [min, max] = ['min', 'max']
    .map((name) => attr(element, name)?.trim())
    .map((text) => (text && text.length <= MAX_BOUND_LENGTH ? text : undefined));
  return { min, max };
}

export function readField(field: Element): Field {
  const validate = child(field, 'validate', VALIDATE);
  const name = attr(field, 'var') ?? '';
  // Submit and result forms may leave types out.
  const type = typeOf(field) || (name === 'FORM_TYPE' && 'hidden');
  return {
    var: name,
    repeats: 0,
    type: TYPES.find((known) => known === type) ?? 'text-single',
    label: attr(field, 'label')?.trim() || undefined,
    desc: childText(field, 'desc')?.trim() || undefined,
    required: !!child(field, 'required'),
    values: valuesOf(field),
    options: new Map(children(field, 'option').map(readOption)),
    media: mediaOf(field),
    datatype: attr(validate, 'datatype')?.trim().replace('xs:', '') ?? '',
    isOpen: ['open', 'range', 'regex'].some((name) => child(validate, name)),
    range: readBounds(child(validate, 'range')),
    regex: childText(validate, 'regex')?.trim(),
    listRange: readBounds(child(validate, 'list-range')),
  };
}

export const isTrue = (value = '') => /^(1|true)$/i.test(value.trim());

export const isMulti = ({ type }: Field) => type.endsWith('-multi');

export const isSameList = (a: string[], b: string[]) =>
  a.length === b.length && a.every((value, index) => value === b[index]);
