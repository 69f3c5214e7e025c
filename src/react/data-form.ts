import { XmppDataForm as Tag } from '../elements/data-form/index.js';
import { component } from './component.js';

export const XmppDataForm = component('xmpp-data-form', Tag);
