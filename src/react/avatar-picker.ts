import { XmppAvatarPicker as Tag } from '../elements/avatar-picker/index.js';
import { component } from './component.js';

export const XmppAvatarPicker = component('xmpp-avatar-picker', Tag);
