import { commonStrings } from '../core/strings.js';

export const strings = {
  ...commonStrings,
  'upload.choose': 'Attach files',
  'upload.tray': 'Files to send',
  'upload.unnamed': 'File',
  'upload.remove': 'Remove {name}',
  'upload.original': 'Original',
  'upload.original-hint': 'Sends the photo at full size, with its place, camera and time.',
  'upload.accept': 'This kind of file cannot be sent here.',
  'upload.invalid': 'The file is empty or cannot be read. Pick it again.',
  'upload.not-found': 'Your server takes no files. Ask its operator.',
  'upload.forbidden': 'The server refused the file.',
  'upload.timeout': 'The server is busy, or has stopped answering.',
  'upload.offline': 'The server cannot be reached. Check your connection.',
  'upload.too-large': 'The file is too large for the server.',
  'upload.over-limit': 'The file is too large. The limit is {limit}.',
  'upload.unsupported-type':
    'The photo is damaged, or this browser cannot remove its place and camera. Choose another, or send the original.',
  'upload.no-crypto': 'Only a page on https can encrypt a file.',
  'upload.no-https': 'The server has no secure address for files. Ask its operator.',
};

export type Key = keyof typeof strings;
