import { define } from '../core/define.js';
import { XmppAvatar } from './avatar.js';

export { XmppAvatar };

define('xmpp-avatar', XmppAvatar);

declare global {
  interface HTMLElementTagNameMap {
    'xmpp-avatar': XmppAvatar;
  }
}
