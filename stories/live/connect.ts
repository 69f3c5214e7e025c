import type { Element } from '@xmpp/xml';
import { ContentCache, XmppSource } from 'xmpp-elements';
import { xmppJsAdapter } from 'xmpp-elements/adapters/xmpp-js';

interface Account {
  service: string;
  jid: string;
  password: string;
}

export interface Contact {
  jid: string;
  name?: string;
}

export type Session = Awaited<ReturnType<typeof connect>>;

/** Signs in with xmpp.js. Resolves to the source, the roster, and a function that signs out. */
export async function connect(
  { service, jid, password }: Account,
  onMessage: (stanza: Element) => void,
) {
  const { client, xml } = await import('@xmpp/client');
  const [username, domain] = jid.trim().split(/[@/]/);
  const xmpp = client({ service: service.trim(), domain, username, password });
  const source = new XmppSource(xmppJsAdapter(xmpp), { cache: new ContentCache(), disco: true });
  const signOut = () => {
    xmpp.reconnect.stop();
    source.dispose();
    xmpp.stop().catch(() => {});
  };
  // Errors are ignored here, since `start` rejects with the first, and later ones reconnect.
  xmpp.on('error', () => {});
  xmpp.on(
    'stanza',
    (stanza) => stanza.is('message') && stanza.getChild('body') && onMessage(stanza),
  );
  xmpp.on('online', () => xmpp.send(xml('presence')));

  try {
    await xmpp.start();
    const roster = await xmpp.iqCaller.get(xml('query', { xmlns: 'jabber:iq:roster' }));
    const contacts = roster!
      .getChildren('item')
      .map(({ attrs }): Contact => ({ jid: attrs.jid, name: attrs.name }));
    return { source, contacts, jid: xmpp.jid!.bare().toString(), signOut };
  } catch (error) {
    signOut();
    throw error;
  }
}
