import '../avatar/index.js';
import { define } from '../core/define.js';
import { XmppAvatarPicker } from './avatar-picker.js';

export { XmppAvatarPicker };

define('xmpp-avatar-picker', XmppAvatarPicker);

declare global {
  interface HTMLElementTagNameMap {
    'xmpp-avatar-picker': XmppAvatarPicker;
  }
}
