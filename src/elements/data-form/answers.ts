import { validJid } from '../../protocol/core/jid.js';
import { answersNeeded, isProofOfWork, isPuzzle } from '../../protocol/form/captcha.js';
import type { DataForm } from '../../protocol/form/data-form.js';
import { type Field, isSameList } from '../../protocol/form/field.js';
import type { Matcher } from '../../protocol/form/posix-regex.js';
import { isBlank, isTyped, validate } from '../../protocol/form/validate.js';
import type { Translate } from '../core/localize.js';
import {
  controlKindOf,
  type FieldInput,
  givenValues,
  initialInputOf,
  isUntouched,
} from './field-input.js';
import type { Key } from './strings.js';

/** Whether the user fills the field in. */
export const isUserField = (field: Field) =>
  field.type !== 'hidden' && field.type !== 'fixed' && !isProofOfWork(field);

const isJid = ({ type }: Field) => type.startsWith('jid-');

/** Turns typed texts into values. A text that equals one of the form's values is left as it is. */
function normalize(field: Field, texts: string[]): string[] {
  const original = new Set(givenValues(field));
  // Phone keyboards add a space after a word.
  const isTrimmed = isJid(field) || isTyped(field) || isPuzzle(field);
  return texts.flatMap((text) => {
    if (original.has(text)) return text;
    const value = isTrimmed ? text.trim() : text;
    return (isJid(field) && validJid(value)) || value || [];
  });
}

function readLines(field: Field, text: string): string[] {
  const lines = text.split('\n');
  if (!lines.some(Boolean)) return [];
  if (field.type === 'text-multi' && !isTyped(field)) return lines;
  const values = normalize(field, lines);
  if (!isJid(field)) return values;
  const seen = new Set<string>();
  return values.filter((value) => {
    const jid = validJid(value) ?? value;
    return !seen.has(jid) && seen.add(jid);
  });
}

function readCheckboxes(field: Field, { text, checkedValues }: FieldInput): string[] {
  const chosen = new Set([...checkedValues, ...readLines(field, text)]);
  const original = new Set(field.values);
  const kept = field.values.filter((value) => chosen.has(value));
  const keptInDisplayOrder = [...chosen].filter((value) => original.has(value));
  // Order may matter, so the form's values keep theirs if it differs from that of the options.
  if (isSameList(kept, keptInDisplayOrder)) return [...chosen];
  return [...kept, ...[...chosen].filter((value) => !original.has(value))];
}

function readFirstValue(field: Field, text: string): string[] {
  if (text === initialInputOf(field).text) return field.values.slice(0, 1);
  if (field.type === 'boolean') return [text || '0'];
  return field.options.has(text) && text ? [text] : normalize(field, [text]);
}

/** Returns the values to send for a field. `input` is undefined if the field has no control. */
export function answerOf(field: Field, input: FieldInput | undefined): string[] {
  if (!input) return field.values;
  // An unchecked required checkbox means false, since the user has no other way to say no.
  if (field.type === 'boolean' && field.required && isBlank(field.values))
    return [input.text || '0'];
  if (isUntouched(field, input)) return field.values;

  const control = controlKindOf(field);
  if (control === 'checkboxes') return readCheckboxes(field, input);
  if (control === 'lines') return readLines(field, input.text);
  const checkedValues = new Set(input.checkedValues);
  const extraValues = field.values.slice(1).filter((value) => checkedValues.has(value));
  return [...readFirstValue(field, input.text), ...extraValues];
}

const EXAMPLE_BY_DATATYPE = new Map(Object.entries({ date: '2030-12-31', time: '23:59:00' }));

/** Returns a message for each invalid answer, keyed by the index of its field. */
export function findProblems(
  form: DataForm,
  answers: string[][],
  matches: Matcher,
  t: Translate<Key>,
): Map<number, string> {
  const userFields = form.fields
    .map((field, index) => ({ field, index, values: answers[index]! }))
    .filter(({ field }) => isUserField(field));
  const problems = new Map<number, string>();
  for (const { field, index, values } of userFields) {
    const { kind, limit } = validate(field, values, matches) ?? {};
    if (!kind) continue;
    const example = EXAMPLE_BY_DATATYPE.get(field.datatype) ?? '2030-12-31T23:59:00Z';
    problems.set(index, t(kind === 'required' ? kind : `form.${kind}`, { limit, example }));
  }
  const puzzles = userFields.filter(({ field }) => isPuzzle(field));
  const unanswered = puzzles.filter(({ values }) => isBlank(values));
  const limit = answersNeeded(form);
  const needsMore = puzzles.length - unanswered.length < limit;
  if (unanswered[0] && needsMore && !unanswered.some(({ field }) => field.required))
    problems.set(
      unanswered[0].index,
      puzzles.length > 1 ? t('form.answers', { limit }) : t('required'),
    );
  return problems;
}
