import '../attachment/index.js';
import { define } from '../core/define.js';
import { XmppViewer } from './viewer.js';

export { XmppViewer };

define('xmpp-viewer', XmppViewer);

declare global {
  interface HTMLElementTagNameMap {
    'xmpp-viewer': XmppViewer;
  }
}
