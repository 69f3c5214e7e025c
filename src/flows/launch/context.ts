import type { Contact } from '../../protocol/core/roster.js';
import type { Launch } from '../../protocol/launch/types.js';
import type { Element } from '../../xml/element.js';
import type { Wire } from './wire.js';

export type ControlName = 'subject' | 'body' | 'name' | 'group' | 'nick' | 'password';

/** What the user typed. */
export interface Typed {
  values: Partial<Record<ControlName, string>>;
  /** There is an input for each. */
  groups: string[];
}

/** What a use case has to work with, once the user has confirmed it. */
export interface Context extends Typed {
  launch: Launch;
  /** The roster's contact that the dialog showed. */
  shown?: Contact;
  wire: Wire;
  challenge: (message: Element) => void;
}
