import { errorStrings } from '../core/error-strings.js';

export const strings = {
  ...errorStrings,
  'picker.choose': 'Choose a picture',
  'picker.hint': 'Or drop or paste one here.',
  'picker.crop': 'Crop',
  'picker.crop-hint': 'Drag, or use the arrow keys, to move the picture.',
  'picker.zoom': 'Zoom',
  'picker.preview': 'Preview',
  'picker.save': 'Save',
  'picker.remove': 'Remove',
  'picker.saving': 'Saving…',
  'picker.saved': 'The picture is saved.',
  'picker.removed': 'The picture is removed.',
  'picker.not-saved': 'The picture was not changed.',
  'picker.unsupported-type': 'This file is not a picture.',
  'picker.undecodable': 'This browser cannot read this picture.',
  'picker.heic': 'This browser cannot read HEIC pictures. Save it as JPEG or PNG first.',
  'picker.svg': 'This drawing is too complex. Save it as PNG first.',
  'picker.canvas':
    'This browser scrambles pictures that a page edits. Allow canvas access for this site, and save again.',
  'picker.too-large': 'This file is too large. The limit is 50 MB.',
};

export type Key = keyof typeof strings;
