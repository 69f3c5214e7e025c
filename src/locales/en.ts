import { strings as attachment } from '../elements/attachment/strings.js';
import { strings as avatarPicker } from '../elements/avatar-picker/strings.js';
import { strings as command } from '../elements/command/strings.js';
import { strings as dataForm } from '../elements/data-form/strings.js';
import { strings as filePicker } from '../elements/file-picker/strings.js';
import { strings as launchHandler } from '../elements/launch-handler/strings.js';
import { strings as launchLink } from '../elements/launch-link/strings.js';
import { strings as mediaField } from '../elements/media-field/strings.js';
import { strings as messageBody } from '../elements/message-body/strings.js';
import { strings as viewer } from '../elements/viewer/strings.js';

/** Every string, for a translator to copy. Each tag has its own English built in. */
export const en = {
  ...attachment,
  ...avatarPicker,
  ...command,
  ...dataForm,
  ...filePicker,
  ...launchHandler,
  ...launchLink,
  ...mediaField,
  ...messageBody,
  ...viewer,
};
