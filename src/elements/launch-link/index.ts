import { define } from '../core/define.js';
import { XmppLaunchLink } from './launch-link.js';

export { XmppLaunchLink };

define('xmpp-launch-link', XmppLaunchLink);

declare global {
  interface HTMLElementTagNameMap {
    'xmpp-launch-link': XmppLaunchLink;
  }
}
