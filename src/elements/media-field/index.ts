import { define } from '../core/define.js';
import { XmppMediaField } from './media-field.js';

export { XmppMediaField };

define('xmpp-media-field', XmppMediaField);

declare global {
  interface HTMLElementTagNameMap {
    'xmpp-media-field': XmppMediaField;
  }
}
