import { XmppCommand as Tag } from '../elements/command/index.js';
import { component } from './component.js';

export const XmppCommand = component('xmpp-command', Tag);
