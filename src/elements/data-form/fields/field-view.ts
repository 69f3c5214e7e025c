import { type Field, isTrue } from '../../../protocol/form/field.js';
import { MAX_LINKS } from '../../../protocol/message/linkify.js';
import type { DataSource } from '../../../source/core/data-source.js';
import type { Element } from '../../../xml/element.js';
import { linkedText } from '../../core/links.js';
import type { Translate } from '../../core/localize.js';
import type { FieldInput } from '../field-input.js';
import { type Key, strings } from '../strings.js';

/** Everything that is needed to render one field. */
export interface FieldView {
  field: Field;
  /** The field's position in the form. Its controls carry this as `data-field`. */
  index: number;
  id: string;
  /** The initial contents of the controls. */
  input: FieldInput;
  isLocked: boolean;
  problem?: string;
  stanza: Element;
  from?: string;
  source: DataSource;
  t: Translate<Key>;
  linkify: Linkify;
}

export function labelOf(field: Field, t: Translate<Key>): string {
  const key = `field.${field.var}`;
  return field.label ?? (Object.hasOwn(strings, key) ? t(key as Key) : (field.desc ?? field.var));
}

/** Returns the text that is shown for a value. */
export function displayValueOf({ type, options }: Field, value: string, t: Translate<Key>): string {
  if (type === 'boolean') return t(isTrue(value) ? 'form.yes' : 'form.no');
  if (type === 'text-private') return '••••••';
  return options.get(value) ?? value;
}

/** Every match counts towards the limit, since a failed link takes time to parse too. */
const LINK_START = /https?:\/\/|xmpp:|mailto:/gi;

/** Turns the URLs in a text into links. */
export type Linkify = (text: string) => unknown;

/** All texts of a form share one limit on links. A text that would exceed it stays plain. */
export function createLinkify(): Linkify {
  let linksLeft = MAX_LINKS;
  return (text) => {
    const count = text.match(LINK_START)?.length ?? 0;
    if (!count || count > linksLeft) return text;
    linksLeft -= count;
    return linkedText(text);
  };
}
