import { validJid } from '../core/jid.js';
import { type Bounds, type Field, isMulti, isSameList } from './field.js';
import { type Matcher, patternMatcher } from './posix-regex.js';

/** Why a field's values are invalid. */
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

/** The problem to report, the pattern of a valid value, and a parser for comparing values. */
type Datatype = [kind: Problem['kind'], syntax: string, read?: (text: string) => number | bigint];

const DECIMAL = '[+-]?(\\d+(\\.\\d*)?|\\.\\d+)';
const DATE = '\\d{4}-\\d\\d-\\d\\d';
const TIME = '\\d\\d:\\d\\d:\\d\\d(\\.\\d+)?';
const ZONE = '(Z|[+-]\\d\\d:\\d\\d)?';

function toTimestamp(text: string): number {
  const [, date = '2000-01-01', time, zone] = /^(\d+-\d+-\d+)?T?([\d:.]*)(.*)/.exec(text)!;
  const isRealDay = new Date(date).getUTCDate() === Number(date.slice(8));
  return isRealDay ? Date.parse(`${date}T${time || '00:00'}${zone || 'Z'}`) : NaN;
}

// Some browsers throw for a BigInt of very many digits.
const INTEGER: Datatype = ['integer', '[+-]?\\d{1,999}', BigInt];
const INTEGER_BITS = new Map(Object.entries({ byte: 7n, short: 15n, int: 31n, long: 63n }));

const DATATYPES = new Map(
  Object.entries<Datatype>({
    byte: INTEGER,
    short: INTEGER,
    int: INTEGER,
    long: INTEGER,
    integer: INTEGER,
    decimal: ['number', DECIMAL, Number],
    double: ['number', `${DECIMAL}([eE][+-]?\\d+)?`, Number],
    date: ['date', DATE + ZONE, toTimestamp],
    time: ['date', TIME + ZONE, toTimestamp],
    dateTime: ['date', `${DATE}T${TIME}${ZONE}`, toTimestamp],
    language: ['format', '[a-zA-Z]{1,8}(-[a-zA-Z\\d]{1,8})*'],
    anyURI: ['format', '\\S+'],
  }),
);

/** Whether a field has a known datatype other than string. Those ignore surrounding space. */
export const isTyped = (field: Field) => DATATYPES.has(field.datatype);

/** Compiles a field's rules once, since there may be thousands of values to check. */
function valueChecker({ type, datatype, range, regex }: Field, matches: Matcher) {
  const [kind, source, read] = DATATYPES.get(datatype) ?? [];
  const syntax = new RegExp(`^${source}$`);
  const bits = INTEGER_BITS.get(datatype);
  const typeRange: Bounds = bits ? { min: `${-(2n ** bits)}`, max: `${2n ** bits - 1n}` } : {};
  const limits = [range, typeRange].flatMap((bounds) =>
    (['min', 'max'] as const).flatMap((side) => {
      const limit = bounds[side] ?? '';
      return read && syntax.test(limit) ? { side, limit, amount: read(limit) } : [];
    }),
  );
  return (value: string): Problem | undefined => {
    if (type.startsWith('jid-') && !validJid(value)) return { kind: 'jid' };
    if (regex && !matches(regex, value)) return { kind: 'format' };
    if (!kind) return undefined;
    const parsed = syntax.test(value) ? (read?.(value) ?? 0) : NaN;
    if (Number.isNaN(parsed)) return { kind };
    const exceeded = limits.find(({ side, amount }) =>
      side === 'min' ? parsed < amount : parsed > amount,
    );
    return exceeded && { kind: exceeded.side, limit: exceeded.limit };
  };
}

export const isBlank = (values: string[]) => !values.some((value) => value.trim());

/** Finds the first problem. Values that came with the form pass, as the user did not enter them. */
export function validate(
  field: Field,
  values: string[],
  matches = patternMatcher(),
): Problem | undefined {
  if (field.required && isBlank(values)) return { kind: 'required' };
  if (values.length && isSameList(values, field.values)) return undefined;

  const { min, max } = isMulti(field) ? field.listRange : {};
  if (min && values.length < Number(min)) return { kind: 'too-few', limit: min };
  if (max && values.length > Number(max)) return { kind: 'too-many', limit: max };
  const original = new Set(field.values);
  const check = valueChecker(field, matches);
  for (const value of values) {
    const problem = !original.has(value) && check(value);
    if (problem) return problem;
  }
  return undefined;
}
