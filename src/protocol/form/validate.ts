import { validJid } from '../core/jid.js';
import { type Bounds, type Field, isMulti, isSameList } from './data-form.js';
import { matchesPosix } from './posix-regex.js';

/** Why a field's values will not do. */
export interface Problem {
  kind:
    | 'required'
    | 'jid'
    | 'integer'
    | 'number'
    | 'date'
    | 'format'
    | 'min'
    | 'max'
    | 'too-few'
    | 'too-many';
  limit?: string;
}

/** What a value is said to lack, its syntax, and how to read it as something to compare. */
type Datatype = [kind: Problem['kind'], syntax: string, read?: (text: string) => number | bigint];

const DECIMAL = '[+-]?(\\d+(\\.\\d*)?|\\.\\d+)';
const DATE = '\\d{4}-\\d\\d-\\d\\d';
const TIME = '\\d\\d:\\d\\d:\\d\\d(\\.\\d+)?';
const ZONE = '(Z|[+-]\\d\\d:\\d\\d)?';

function instant(text: string): number {
  const [, date = '2000-01-01', time, zone] = /^(\d+-\d+-\d+)?T?([\d:.]*)(.*)/.exec(text)!;
  const isRealDay = new Date(date).getUTCDate() === Number(date.slice(8));
  return isRealDay ? Date.parse(`${date}T${time || '00:00'}${zone || 'Z'}`) : NaN;
}

// Some browsers throw for a BigInt of very many digits.
const INTEGER: Datatype = ['integer', '[+-]?\\d{1,999}', BigInt];
const INTEGER_BITS: Record<string, bigint> = { byte: 7n, short: 15n, int: 31n, long: 63n };

const DATATYPES = new Map(
  Object.entries<Datatype>({
    byte: INTEGER,
    short: INTEGER,
    int: INTEGER,
    long: INTEGER,
    integer: INTEGER,
    decimal: ['number', DECIMAL, Number],
    double: ['number', `${DECIMAL}([eE][+-]?\\d+)?`, Number],
    date: ['date', DATE + ZONE, instant],
    time: ['date', TIME + ZONE, instant],
    dateTime: ['date', `${DATE}T${TIME}${ZONE}`, instant],
    language: ['format', '[a-zA-Z]{1,8}(-[a-zA-Z\\d]{1,8})*'],
    anyURI: ['format', '\\S+'],
  }),
);

/** Whether a datatype ignores the space around a value, as all but strings do. */
export const isTyped = (field: Field) => DATATYPES.has(field.datatype);

function checkValue({ type, datatype, range, regex }: Field, value: string): Problem | undefined {
  if (type.startsWith('jid-') && !validJid(value)) return { kind: 'jid' };
  if (regex && !matchesPosix(regex, value)) return { kind: 'format' };

  const [kind, source, read] = DATATYPES.get(datatype) ?? [];
  const syntax = new RegExp(`^${source}$`);
  if (kind && (!syntax.test(value) || Number.isNaN(read?.(value)))) return { kind };
  if (!read) return undefined;

  const bits = INTEGER_BITS[datatype];
  const own: Bounds = bits ? { min: `${-(2n ** bits)}`, max: `${2n ** bits - 1n}` } : {};
  for (const { min = '', max = '' } of [range, own]) {
    if (syntax.test(min) && read(value) < read(min)) return { kind: 'min', limit: min };
    if (syntax.test(max) && read(value) > read(max)) return { kind: 'max', limit: max };
  }
  return undefined;
}

export const isBlank = (values: string[]) => !values.some((value) => value.trim());

/** Values that came with the form pass unchecked: they are not the user's to mend. */
export function validate(field: Field, values: string[]): Problem | undefined {
  if (field.required && isBlank(values)) return { kind: 'required' };
  if (values.length && isSameList(values, field.values)) return undefined;

  const { min, max } = isMulti(field) ? field.listRange : {};
  if (min && values.length < Number(min)) return { kind: 'too-few', limit: min };
  if (max && values.length > Number(max)) return { kind: 'too-many', limit: max };
  const own = new Set(field.values);
  return values
    .map((value) => (own.has(value) ? undefined : checkValue(field, value)))
    .find(Boolean);
}
