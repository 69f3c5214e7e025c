import { XmppLaunchLink as Tag } from '../elements/launch-link/index.js';
import { component } from './component.js';

export const XmppLaunchLink = component('xmpp-launch-link', Tag);
