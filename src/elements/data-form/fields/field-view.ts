import type { Field } from '../../../protocol/form/field.js';
import type { DataSource } from '../../../source/core/data-source.js';
import type { Element } from '../../../xml/element.js';
import type { Translate } from '../../core/localize.js';
import type { FieldInput } from '../field-input.js';
import type { Key } from '../strings.js';
import type { Linkify } from './text.js';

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
