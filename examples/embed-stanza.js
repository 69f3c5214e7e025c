/** HTML for a tag with a stanza, as text, that a stranger wrote. */
export function withAttribute(stanza) {
  const escaped = stanza.replaceAll('&', '&amp;').replaceAll('"', '&quot;');
  return `<xmpp-message-body stanza="${escaped}"></xmpp-message-body>`;
}

/** The same as a child. Writing out an @xmpp/xml element escapes each `<` in its text. */
export function withScript(element) {
  // That leaves elements named "script", which would end the child. No tag has a use for them.
  const stanza = element.toString().replace(/(<\/?)(script)/gi, '$1not-$2');
  return `<xmpp-message-body><script type="application/xml">${stanza}</script></xmpp-message-body>`;
}
