// Checked by the compiler: each library's own type fits its adapter.
import { client } from '@xmpp/client';
import { createClient } from 'stanza';
import { Strophe } from 'strophe.js';
import { stanzaAdapter } from '../../src/adapters/stanza.js';
import { stropheAdapter } from '../../src/adapters/strophe.js';
import { xmppJsAdapter } from '../../src/adapters/xmpp-js.js';

xmppJsAdapter(client());
stropheAdapter(new Strophe.Connection('wss://example.org/xmpp'));
stanzaAdapter(createClient({}));

const connection = new Strophe.Connection('wss://example.org/xmpp');
stropheAdapter(connection, { send: (stanza) => connection.send(stanza) });

// @ts-expect-error: another library's object does not fit.
xmppJsAdapter(createClient({}));
// @ts-expect-error: the same.
stropheAdapter(client());
// @ts-expect-error: the same.
stanzaAdapter(new Strophe.Connection('wss://example.org/xmpp'));
