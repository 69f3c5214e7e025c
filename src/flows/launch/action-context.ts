import type { Contact } from '../../protocol/core/roster.js';
import type { Launch } from '../../protocol/launch/types.js';
import type { Element } from '../../xml/element.js';
import type { LaunchConnection } from './launch-connection.js';

export type ControlName = 'subject' | 'body' | 'name' | 'group' | 'nick' | 'password';

/** What the user typed into the launch dialog. */
export interface DialogInput {
  values: Partial<Record<ControlName, string>>;
  /** The contact's roster groups. The dialog has one input for each. */
  groups: string[];
}

/** What an action's handler is given once the user has confirmed the dialog. */
export interface ActionContext extends DialogInput {
  launch: Launch;
  /** The roster contact as the dialog showed it, to tell what the user changed. */
  shownContact?: Contact;
  connection: LaunchConnection;
  /** Shows a room's CAPTCHA in the dialog. */
  showChallenge: (message: Element) => void;
}
