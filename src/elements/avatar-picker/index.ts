import '../avatar/index.js';
import { define } from '../common/define.js';
import { XmppAvatarPicker } from './avatar-picker.js';

export { XmppAvatarPicker };

define('xmpp-avatar-picker', XmppAvatarPicker);

declare global {
  interface HTMLElementTagNameMap {
    'xmpp-avatar-picker': XmppAvatarPicker;
  }
}
