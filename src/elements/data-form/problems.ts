import { answersNeeded, isPuzzle } from '../../protocol/form/captcha.js';
import type { DataForm } from '../../protocol/form/data-form.js';
import type { Matcher } from '../../protocol/form/posix-regex.js';
import { isBlank, validate } from '../../protocol/form/validate.js';
import type { Translate } from '../core/localize.js';
import { isAsked } from './answers.js';
import type { Key } from './strings.js';

const EXAMPLES = new Map(Object.entries({ date: '2030-12-31', time: '23:59:00' }));

/** By the index of its field, what is wrong with each answer that will not do. */
export function findProblems(
  form: DataForm,
  answers: string[][],
  matches: Matcher,
  t: Translate<Key>,
): Map<number, string> {
  const asked = form.fields
    .map((field, index) => ({ field, index, values: answers[index]! }))
    .filter(({ field }) => isAsked(field));
  const problems = new Map<number, string>();
  for (const { field, index, values } of asked) {
    const { kind, limit } = validate(field, values, matches) ?? {};
    if (!kind) continue;
    const example = EXAMPLES.get(field.datatype) ?? '2030-12-31T23:59:00Z';
    problems.set(index, t(kind === 'required' ? kind : `form.${kind}`, { limit, example }));
  }
  const puzzles = asked.filter(({ field }) => isPuzzle(field));
  const open = puzzles.filter(({ values }) => isBlank(values));
  const limit = answersNeeded(form);
  const isShort = puzzles.length - open.length < limit;
  if (open[0] && isShort && !open.some(({ field }) => field.required))
    problems.set(open[0].index, puzzles.length > 1 ? t('form.answers', { limit }) : t('required'));
  return problems;
}
