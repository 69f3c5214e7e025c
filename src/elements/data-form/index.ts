import '../media-field/index.js';
import { define } from '../core/define.js';
import { XmppDataForm } from './data-form.js';

export { XmppDataForm };

define('xmpp-data-form', XmppDataForm);

declare global {
  interface HTMLElementTagNameMap {
    'xmpp-data-form': XmppDataForm;
  }
}
