import { validJid } from '../../protocol/core/jid.js';
import { isProofOfWork, isPuzzle } from '../../protocol/form/captcha.js';
import { type Field, isSameList } from '../../protocol/form/field.js';
import { isBlank, isTyped } from '../../protocol/form/validate.js';
import { controlOf, type Entry, entryOf, givenValues, isUntouched } from './entries.js';

export const isAsked = (field: Field) =>
  field.type !== 'hidden' && field.type !== 'fixed' && !isProofOfWork(field);

const isJid = ({ type }: Field) => type.startsWith('jid-');

/** The values in what the user typed. Those that the form gave stay as they are. */
function tidy(field: Field, texts: string[]): string[] {
  const own = new Set(givenValues(field));
  // Phone keyboards add a space after a word.
  const isTrimmed = isJid(field) || isTyped(field) || isPuzzle(field);
  return texts.flatMap((text) => {
    if (own.has(text)) return text;
    const value = isTrimmed ? text.trim() : text;
    return (isJid(field) && validJid(value)) || value || [];
  });
}

function readLines(field: Field, text: string): string[] {
  const lines = text.split('\n');
  if (!lines.some(Boolean)) return [];
  if (field.type === 'text-multi' && !isTyped(field)) return lines;
  const values = tidy(field, lines);
  if (!isJid(field)) return values;
  const seen = new Set<string>();
  return values.filter((value) => {
    const jid = validJid(value) ?? value;
    return !seen.has(jid) && seen.add(jid);
  });
}

function readBoxes(field: Field, { text, ticks }: Entry): string[] {
  const chosen = new Set([...ticks, ...readLines(field, text)]);
  const own = new Set(field.values);
  const kept = field.values.filter((value) => chosen.has(value));
  const keptAsShown = [...chosen].filter((value) => own.has(value));
  // Order may matter, so the options' order holds unless the form's values have another.
  if (isSameList(kept, keptAsShown)) return [...chosen];
  return [...kept, ...[...chosen].filter((value) => !own.has(value))];
}

function readFirst(field: Field, text: string): string[] {
  if (text === entryOf(field).text) return field.values.slice(0, 1);
  if (field.type === 'boolean') return [text || '0'];
  return field.options.has(text) && text ? [text] : tidy(field, [text]);
}

/** The values to send for a field. One that has no control has no entry. */
export function answerOf(field: Field, entry: Entry | undefined): string[] {
  if (!entry) return field.values;
  // An empty box is an answer too, and the user has no other way to say no.
  if (field.type === 'boolean' && field.required && isBlank(field.values))
    return [entry.text || '0'];
  if (isUntouched(field, entry)) return field.values;

  const control = controlOf(field);
  if (control === 'boxes') return readBoxes(field, entry);
  if (control === 'lines') return readLines(field, entry.text);
  const ticks = new Set(entry.ticks);
  const further = field.values.slice(1).filter((value) => ticks.has(value));
  return [...readFirst(field, entry.text), ...further];
}
