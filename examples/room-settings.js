import xml from '@xmpp/xml';

/** Shows the settings of a room that the user owns in an `<xmpp-data-form>`, and saves them. */
export async function editRoom(source, form, room) {
  const iq = (type, ...children) =>
    xml('iq', { type, to: room }, xml('query', 'http://jabber.org/protocol/muc#owner', children));
  form.stanza = await source.request(iq('get'));
  form.addEventListener('xmpp-submit', ({ detail }) => {
    detail.waitUntil(source.request(iq('set', detail.form)));
  });
}
