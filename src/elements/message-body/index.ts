import '../attachment/index.js';
import '../cid-img/index.js';
import { define } from '../core/define.js';
import { XmppMessageBody } from './message-body.js';

export { XmppMessageBody };

define('xmpp-message-body', XmppMessageBody);

declare global {
  interface HTMLElementTagNameMap {
    'xmpp-message-body': XmppMessageBody;
  }
}
