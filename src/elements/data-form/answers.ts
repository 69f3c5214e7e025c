import { validJid } from '../../protocol/core/jid.js';
import { isProofOfWork, isPuzzle } from '../../protocol/form/captcha.js';
import { type Field, isSameList } from '../../protocol/form/field.js';
import { isBlank, isTyped } from '../../protocol/form/validate.js';
import {
  controlKindOf,
  type FieldInput,
  givenValues,
  initialInputOf,
  isUntouched,
} from './field-input.js';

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
