import { answersNeeded, isProofOfWork, isPuzzle } from '../../protocol/captcha.js';
import { type Answers, type DataForm, type Field, isMulti } from '../../protocol/data-form.js';
import { validJid } from '../../protocol/jid.js';
import { isTyped, validate } from '../../protocol/validate.js';
import type { Translate } from '../common/localize.js';
import type { Key } from './strings.js';

export const isAsked = (field: Field) =>
  field.type !== 'hidden' && field.type !== 'fixed' && !isProofOfWork(field);

function readValues(field: Field, entries: string[]): string[] {
  if (field.type === 'boolean') return [entries.length ? '1' : '0'];
  const lines = isMulti(field) ? entries.flatMap((entry) => entry.split(/\r?\n/)) : entries;
  if (field.type === 'text-multi' && !isTyped(field)) return lines.some(Boolean) ? lines : [];
  const isJid = field.type.startsWith('jid-');
  // Phone keyboards add a space after a word.
  const values =
    isJid || isTyped(field) || isPuzzle(field) ? lines.map((line) => line.trim()) : lines;
  const filled = values.filter(Boolean).map((value) => (isJid && validJid(value)) || value);
  return field.type === 'text-multi' ? filled : [...new Set(filled)];
}

/** What the user has entered, as a submit form would carry it. */
export function readAnswers({ fields }: DataForm, controls: HTMLFormElement): Answers {
  const data = new FormData(controls);
  const entriesOf = (field: Field) => data.getAll(field.var) as string[];
  return new Map(
    fields.filter(isAsked).map((field) => [field.var, readValues(field, entriesOf(field))]),
  );
}

const EXAMPLES: Record<string, string> = { date: '2030-12-31', time: '23:59:00' };

/** By `var`, what is wrong with each answer that will not do. */
export function findProblems(
  form: DataForm,
  answers: Answers,
  t: Translate<Key>,
): Map<string, string> {
  const problems = new Map<string, string>();
  for (const field of form.fields.filter(isAsked)) {
    const { kind, limit } = validate(field, answers.get(field.var)!) ?? {};
    if (!kind) continue;
    const example = EXAMPLES[field.datatype] ?? '2030-12-31T23:59:00Z';
    problems.set(field.var, t(kind === 'required' ? kind : `form.${kind}`, { limit, example }));
  }
  const puzzles = form.fields.filter((field) => isAsked(field) && isPuzzle(field));
  const open = puzzles.filter((field) => !answers.get(field.var)!.length);
  const limit = answersNeeded(form);
  if (open[0] && puzzles.length - open.length < limit && !open.some((field) => field.required)) {
    problems.set(open[0].var, puzzles.length > 1 ? t('form.answers', { limit }) : t('required'));
  }
  return problems;
}
