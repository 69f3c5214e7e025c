import { type Bounds, type Field, isMulti } from './data-form.js';
import { validJid } from './jid.js';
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

const INTEGER_BITS: Record<string, bigint> = { byte: 7n, short: 15n, int: 31n, long: 63n };
const ZONE = '(Z|[+-]\\d\\d:\\d\\d)?';
const [DATE, TIME] = ['\\d{4}-\\d\\d-\\d\\d', '\\d\\d:\\d\\d:\\d\\d(\\.\\d+)?'];

/** A datatype's syntax, and its values as something to compare. */
interface Datatype {
  syntax: RegExp;
  kind: Problem['kind'];
  read?: (text: string) => number | bigint;
}

function instant(date: string, time: string): number {
  const isRealDay = new Date(Date.parse(date)).getUTCDate() === Number(date.slice(8));
  return isRealDay ? Date.parse(`${date}T${time}${/[Z+-]/.test(time) ? '' : 'Z'}`) : NaN;
}

function datatypeOf(name: string): Datatype | undefined {
  const moment = (syntax: string, read: Datatype['read']): Datatype => ({
    syntax: new RegExp(`^${syntax}${ZONE}$`),
    kind: 'date',
    read,
  });
  if (name === 'integer' || Object.hasOwn(INTEGER_BITS, name)) {
    return { syntax: /^[+-]?\d+$/, kind: 'integer', read: BigInt };
  }
  switch (name) {
    case 'decimal':
      return { syntax: /^[+-]?(\d+(\.\d*)?|\.\d+)$/, kind: 'number', read: Number };
    case 'double':
      return { syntax: /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i, kind: 'number', read: Number };
    case 'date':
      return moment(DATE, (text) => instant(text.slice(0, 10), `00:00:00${text.slice(10)}`));
    case 'time':
      return moment(TIME, (text) => instant('2000-01-01', text));
    case 'dateTime':
      return moment(`${DATE}T${TIME}`, (text) => instant(text.slice(0, 10), text.slice(11)));
    case 'language':
      return { syntax: /^[a-z]{1,8}(-[a-z\d]{1,8})*$/i, kind: 'format' };
    case 'anyURI':
      return { syntax: /^\S+$/, kind: 'format' };
    default:
      return undefined;
  }
}

/** Whether a datatype ignores the space around a value, as all but strings do. */
export const isTyped = (field: Field) =>
  !!datatypeOf(field.validation?.datatype.replace('xs:', '') ?? '');

function checkValue(field: Field, value: string): Problem | undefined {
  if (field.type.startsWith('jid-') && !validJid(value)) return { kind: 'jid' };
  if (!field.validation) return undefined;
  const { datatype, range, regex } = field.validation;
  if (regex && !matchesPosix(regex, value)) return { kind: 'format' };

  const name = datatype.replace('xs:', '');
  const { syntax, kind, read } = datatypeOf(name) ?? {};
  if (!syntax || !kind) return undefined;
  if (!syntax.test(value) || Number.isNaN(read?.(value))) return { kind };
  if (!read) return undefined;

  const bits = INTEGER_BITS[name];
  const own: Bounds = bits ? { min: `${-(2n ** bits)}`, max: `${2n ** bits - 1n}` } : {};
  for (const { min = '', max = '' } of [range ?? {}, own]) {
    if (syntax.test(min) && read(value) < read(min)) return { kind: 'min', limit: min };
    if (syntax.test(max) && read(value) > read(max)) return { kind: 'max', limit: max };
  }
  return undefined;
}

export function validate(field: Field, values: string[]): Problem | undefined {
  if (field.required && !values.some((value) => value.trim())) return { kind: 'required' };
  const { min, max } = (isMulti(field) && field.validation?.listRange) || {};
  if (min && values.length < Number(min)) return { kind: 'too-few', limit: min };
  if (max && values.length > Number(max)) return { kind: 'too-many', limit: max };
  return values.map((value) => checkValue(field, value)).find(Boolean);
}
