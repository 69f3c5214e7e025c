import type { Field } from '../../../protocol/form/field.js';
import type { DataSource } from '../../../source/core/data-source.js';
import type { Element } from '../../../xml/element.js';
import type { Translate } from '../../core/localize.js';
import type { Entry } from '../entries.js';
import type { Key } from '../strings.js';
import type { Linker } from './linker.js';

/** All that it takes to render a field. */
export interface FieldView {
  field: Field;
  /** Its place in the form. Its controls carry that as `data-field`. */
  index: number;
  id: string;
  /** What the controls start with. */
  entry: Entry;
  isLocked: boolean;
  problem?: string;
  stanza: Element;
  from?: string;
  source: DataSource;
  t: Translate<Key>;
  linked: Linker;
}
