import { define } from '../core/define.js';
import { XmppCidImg } from './cid-img.js';

export { XmppCidImg };

define('xmpp-cid-img', XmppCidImg);

declare global {
  interface HTMLElementTagNameMap {
    'xmpp-cid-img': XmppCidImg;
  }
}
