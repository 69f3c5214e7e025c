// Each component has its own file, so that a bundler can drop the tags that an app does not use.
export { XmppAttachment } from './attachment.js';
export { XmppAvatar } from './avatar.js';
export { XmppAvatarPicker } from './avatar-picker.js';
export { XmppCidImg } from './cid-img.js';
export { XmppCommand } from './command.js';
export { XmppDataForm } from './data-form.js';
export { XmppFilePicker } from './file-picker.js';
export { XmppLaunchHandler } from './launch-handler.js';
export { XmppLaunchLink } from './launch-link.js';
export { XmppMediaField } from './media-field.js';
export { XmppMessageBody } from './message-body.js';
export { XmppViewer } from './viewer.js';

// The props come from `HTMLElementTagNameMap`, and this loads our additions to that type.
export type {} from '../index.js';
