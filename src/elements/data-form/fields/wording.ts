import { type Field, isTrue } from '../../../protocol/form/field.js';
import type { Translate } from '../../core/localize.js';
import { type Key, strings } from '../strings.js';

export function labelOf(field: Field, t: Translate<Key>): string {
  const key = `field.${field.var}`;
  return field.label ?? (Object.hasOwn(strings, key) ? t(key as Key) : (field.desc ?? field.var));
}

/** A value as the user reads it. */
export function wordingOf({ type, options }: Field, value: string, t: Translate<Key>): string {
  if (type === 'boolean') return t(isTrue(value) ? 'form.yes' : 'form.no');
  if (type === 'text-private') return '••••••';
  return options.get(value) ?? value;
}
