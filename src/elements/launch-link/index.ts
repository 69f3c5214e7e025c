import { define } from '../common/define.js';
import { XmppLaunchLink } from './launch-link.js';

export { XmppLaunchLink };

define('xmpp-launch-link', XmppLaunchLink);

declare global {
  interface HTMLElementTagNameMap {
    'xmpp-launch-link': XmppLaunchLink;
  }
}
