export const commonStrings = {
  cancel: 'Cancel',
  retry: 'Try again',
  loading: 'Loading…',
  sending: 'Sending…',
  required: 'Fill in this field.',
  'error.invalid': 'The data is not valid.',
  'error.not-found': 'It could not be found.',
  'error.forbidden': 'The server refused. Ask its operator if you need access.',
  'error.timeout': 'There was no answer. Try again.',
  'error.offline': 'You are offline. Connect and try again.',
  'error.too-large': 'It is too large.',
  'error.unsupported-type': 'This format cannot be shown.',
  'error.undecodable': 'The browser could not load it.',
};

export const mediaStrings = {
  ...commonStrings,
  'media.load': 'Load media',
  'media.load-from': 'Load from {host}',
  'media.blocked': 'This media is blocked.',
  'media.image': 'Image',
};

/** Adds what the server said to our own words. */
export const withServerText = (words: string, { text }: { text?: string }) =>
  text ? `${words} (${text})` : words;

/** Turns line breaks into spaces, since an `<input>` would drop them and join the words. */
export const oneLine = (text: string) => text.replace(/\r\n?|\n/g, ' ');
