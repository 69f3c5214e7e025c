import { answersNeeded, isPuzzle } from '../../protocol/form/captcha.js';
import type { DataForm } from '../../protocol/form/data-form.js';
import type { Matcher } from '../../protocol/form/posix-regex.js';
import { isBlank, validate } from '../../protocol/form/validate.js';
import type { Translate } from '../core/localize.js';
import { isUserField } from './answers.js';
import type { Key } from './strings.js';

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
