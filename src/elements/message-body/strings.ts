export const strings = {
  'message.spoiler': 'Spoiler',
};
