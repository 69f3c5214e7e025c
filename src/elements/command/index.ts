import '../data-form/index.js';
import { define } from '../core/define.js';
import { XmppCommand } from './command.js';

export { XmppCommand };

define('xmpp-command', XmppCommand);

declare global {
  interface HTMLElementTagNameMap {
    'xmpp-command': XmppCommand;
  }
}
