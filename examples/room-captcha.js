/** Shows a room's challenge to the join presence that has this id. Returns the function that stops it. */
export function showChallenge(source, form, room, joinId) {
  form.source = source;
  return source.watchStanzas((stanza) => {
    const fields = stanza.getChild('captcha', 'urn:xmpp:captcha')?.getChild('x');
    const sid = fields?.getChildByAttr('var', 'sid')?.getChildText('value');
    if (stanza.attrs.from === room && sid === joinId) form.stanza = stanza;
  });
}
