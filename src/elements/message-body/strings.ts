export const strings = {
  'message.spoiler': 'Spoiler',
  'message.unreadable': 'This message cannot be shown.',
  'message.undelivered': 'A message could not be delivered.',
  'message.more-files': 'This message has more files than can be shown.',
};
