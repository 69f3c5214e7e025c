/** Shows what contacts send, asks about strangers, and loads from one web host without asking. */
export const contactsPolicy =
  (contacts) =>
  ({ from = '', url }) => {
    if (url) return new URL(url).host === 'upload.example.org' ? 'allow' : 'ask';
    return contacts.has(from.split('/')[0]) ? 'allow' : 'ask';
  };
