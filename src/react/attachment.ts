import { XmppAttachment as Tag } from '../elements/attachment/index.js';
import { component } from './component.js';

export const XmppAttachment = component('xmpp-attachment', Tag);
