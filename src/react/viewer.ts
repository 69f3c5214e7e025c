import { XmppViewer as Tag } from '../elements/viewer/index.js';
import { component } from './component.js';

export const XmppViewer = component('xmpp-viewer', Tag);
