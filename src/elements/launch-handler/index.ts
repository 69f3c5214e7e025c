import '../data-form/index.js';
import { define } from '../core/define.js';
import { XmppLaunchHandler } from './launch-handler.js';

export { XmppLaunchHandler };

define('xmpp-launch-handler', XmppLaunchHandler);

declare global {
  interface HTMLElementTagNameMap {
    'xmpp-launch-handler': XmppLaunchHandler;
  }
}
