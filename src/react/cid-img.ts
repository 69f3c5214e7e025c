import { XmppCidImg as Tag } from '../elements/cid-img/index.js';
import { component } from './component.js';

export const XmppCidImg = component('xmpp-cid-img', Tag);
