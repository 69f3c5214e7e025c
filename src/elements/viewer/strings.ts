export const strings = {
  'viewer.label': 'Pictures and videos',
  'viewer.prev': 'Previous',
  'viewer.next': 'Next',
  'viewer.close': 'Close',
  'viewer.position': '{position} of {count}',
};
