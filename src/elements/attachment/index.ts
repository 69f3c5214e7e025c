import { define } from '../core/define.js';
import { XmppAttachment } from './attachment.js';

export { XmppAttachment };

define('xmpp-attachment', XmppAttachment);

declare global {
  interface HTMLElementTagNameMap {
    'xmpp-attachment': XmppAttachment;
  }
}
