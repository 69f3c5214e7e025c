import { XmppFilePicker as Tag } from '../elements/file-picker/index.js';
import { component } from './component.js';

export const XmppFilePicker = component('xmpp-file-picker', Tag);
