export const noSource = () =>
  'A tag has no source to ask. Call provideSource(element, source) on an element around it, in the ' +
  'same document, or set its `source` property.';

export const objectAsAttribute = (where: string) =>
  `${where} got an object as an attribute, which turned it into text. Set it as a property. ` +
  'In React 18, use the components of xmpp-elements/react.';

export const noConnection = (adapter: string) =>
  `${adapter} got something that is no connection of its library. xmppJsAdapter takes what ` +
  'client() returns, stropheAdapter a Strophe.Connection, stanzaAdapter what createClient() ' +
  "returns, and converseAdapter a plugin's _converse.";

export const noAdapter = () =>
  'XmppSource got something that is no adapter. Wrap your connection in one, as in ' +
  'new XmppSource(xmppJsAdapter(client)).';
