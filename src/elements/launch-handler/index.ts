import '../data-form/index.js';
import { define } from '../common/define.js';
import { XmppLaunchHandler } from './launch-handler.js';

export { XmppLaunchHandler };

define('xmpp-launch-handler', XmppLaunchHandler);

declare global {
  interface HTMLElementTagNameMap {
    'xmpp-launch-handler': XmppLaunchHandler;
  }
}
