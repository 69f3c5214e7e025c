import { define } from '../core/define.js';
import { XmppFilePicker } from './file-picker.js';

export { XmppFilePicker };

define('xmpp-file-picker', XmppFilePicker);

declare global {
  interface HTMLElementTagNameMap {
    'xmpp-file-picker': XmppFilePicker;
  }
}
