import { XmppAvatar as Tag } from '../elements/avatar/index.js';
import { component } from './component.js';

export const XmppAvatar = component('xmpp-avatar', Tag);
