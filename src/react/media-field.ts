import { XmppMediaField as Tag } from '../elements/media-field/index.js';
import { component } from './component.js';

export const XmppMediaField = component('xmpp-media-field', Tag);
