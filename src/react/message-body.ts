import { XmppMessageBody as Tag } from '../elements/message-body/index.js';
import { component } from './component.js';

export const XmppMessageBody = component('xmpp-message-body', Tag);
