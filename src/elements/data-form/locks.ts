import type { DataForm } from '../../protocol/form/data-form.js';
import { type Field, isMulti } from '../../protocol/form/field.js';
import { isAsked } from './answers.js';

type Locks = Record<string, string> | undefined;

/** The text that the host has locked a field to. */
export const lockOf = (field: Field, locks: Locks) =>
  locks && isAsked(field) && Object.hasOwn(locks, field.var) ? locks[field.var] : undefined;

/** The form as if it had come with the locked texts as its values. */
export function withLocks(form: DataForm, locks: Locks): DataForm {
  const fields = form.fields.map((field) => {
    const lock = lockOf(field, locks);
    if (lock === undefined) return field;
    return { ...field, values: isMulti(field) ? lock.split(/\r?\n/) : [lock] };
  });
  return { ...form, fields };
}
