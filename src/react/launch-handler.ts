import { XmppLaunchHandler as Tag } from '../elements/launch-handler/index.js';
import { component } from './component.js';

export const XmppLaunchHandler = component('xmpp-launch-handler', Tag);
