// A file for each component, so that a bundler leaves out the tags that an app does not import.
export { XmppAttachment } from './attachment.js';
export { XmppAvatar } from './avatar.js';
export { XmppAvatarPicker } from './avatar-picker.js';
export { XmppCidImg } from './cid-img.js';
export { XmppDataForm } from './data-form.js';
export { XmppLaunchHandler } from './launch-handler.js';
export { XmppLaunchLink } from './launch-link.js';
export { XmppMediaField } from './media-field.js';
export { XmppMessageBody } from './message-body.js';

// The props come from `HTMLElementTagNameMap`. This tells an app's compiler what the tags add to it.
export type {} from '../index.js';
