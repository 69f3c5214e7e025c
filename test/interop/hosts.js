// A host application for each client library, behind one interface:
//   client, adapter(client?)   the library's object, and an adapter for it or for a proxy of it
//   connect(beforeSignIn?)     signs in, unless `beforeSignIn`, run on the open stream, gives false
//   disconnect(), resume()     ends the session; signs in again after a lost socket
//   presences                  every way to send `<presence><status>`; each returns its stanza
//   onSignIn(callback)         listens to the library's own event
//   serve(namespace, name, reply)   adds a handler, which answers with an empty result or an error
//   methods()                  what an adapter may wrap
import { client as xmppClient, xml } from '@xmpp/client';
import { client as oldXmppClient } from '@xmpp/client@0.13';
import { createClient } from 'stanza';
import { $iq, $pres, Strophe } from 'strophe.js';
import { websocketAdapter } from '../../examples/websocket-adapter.js';
import { stanzaAdapter } from '../../src/adapters/stanza.js';
import { stropheAdapter } from '../../src/adapters/strophe.js';
import { xmppJsAdapter } from '../../src/adapters/xmpp-js.js';
import { afterTest, parse, until } from './helpers.js';

export const RESOURCE = 'web';
const STANZAS = 'urn:ietf:params:xml:ns:xmpp-stanzas';
const userOf = (jid) => jid.split('@')[0];
const presenceSender = (make, send) => (status) => {
  const presence = make(status);
  send(presence);
  return presence;
};

export function xmppJsHost({ url, domain, password }, jid, resource = RESOURCE) {
  let beforeSignIn, hasStreamManagement;
  const client = xmppClient({
    service: url,
    domain,
    resource,
    async credentials(authenticate) {
      if ((await beforeSignIn?.()) === false) return;
      await authenticate({ username: userOf(jid), password }, 'PLAIN');
    },
  });
  client.on('nonza', (nonza) => (hasStreamManagement ||= !!nonza.getChild('sm')));
  client.reconnect.stop();
  client.timeout = 10_000;
  // Tests lose sockets on purpose, and an emitter throws an error that nobody listens to.
  client.on('error', () => {});
  const presence = (status) => xml('presence', {}, xml('status', {}, status));
  const disconnect = () => client.stop();
  afterTest(disconnect);
  return {
    client,
    adapter: (given = client, more) => xmppJsAdapter(given, more),
    async connect(callback) {
      beforeSignIn = callback;
      await client.start();
      await until(() => !hasStreamManagement || client.streamManagement.enabled);
    },
    disconnect,
    useAccount: (other) => (jid = other),
    resume: () => client.reconnect.reconnect(),
    presences: {
      send: presenceSender(presence, (stanza) => client.send(stanza)),
      sendMany: presenceSender(presence, (stanza) => client.sendMany([stanza])),
    },
    onSignIn: (callback) => client.on('online', callback),
    serve(namespace, name, reply) {
      const error = xml('error', { type: 'cancel' }, xml('gone', { xmlns: STANZAS }));
      client.iqCallee.get(namespace, name, async () => ((await reply()) ? true : error));
    },
    methods: () => [client.send, client.sendMany, client.emit, client.streamManagement.emit],
  };
}

/** A client of xmpp.js 0.13, which only signs in and resumes. */
export function oldXmppJsClient({ url, domain, password }, jid) {
  const client = oldXmppClient({
    service: url,
    domain,
    resource: RESOURCE,
    username: userOf(jid),
    password,
  });
  client.reconnect.delay = 50;
  client.on('error', () => {});
  afterTest(() => {
    client.reconnect.stop();
    return client.stop();
  });
  return client;
}

export function stropheHost({ url, password }, jid, options) {
  Strophe.setLogLevel(Strophe.LogLevel.FATAL);
  sessionStorage.clear();
  const client = new Strophe.Connection(url, {
    enableStreamManagement: url.startsWith('ws'),
    ...options,
  });
  let status, onSignIn;
  const open = () =>
    client.connect(`${jid}/${RESOURCE}`, password, (next) => {
      status = next;
      if (next === Strophe.Status.CONNECTED) onSignIn?.();
    });
  async function disconnect() {
    if (client.connected) client.disconnect();
    await until(() => !client.connected);
  }
  afterTest(disconnect);
  const presence = (text) => $pres().c('status').t(text).root();
  return {
    client,
    adapter: (given = client, more) => stropheAdapter(given, more),
    async connect(beforeSignIn) {
      let hasFeatures;
      // This also shows that a host may replace `xmlInput` under an adapter.
      client.xmlInput = (element) => (hasFeatures ||= !!element.querySelector?.('mechanism'));
      client.do_authentication = !beforeSignIn;
      client.reset();
      open();
      if (beforeSignIn) {
        await until(() => hasFeatures);
        if ((await beforeSignIn()) === false) return;
        client.authenticate([client.mechanisms.PLAIN]);
      }
      await until(() => status === Strophe.Status.CONNECTED);
      await until(() => !client.sm || client.sm.enabled);
    },
    disconnect,
    // A socket's `close` event follows its `error` in the same task, and would end a new connection.
    resume: () => new Promise((resolve) => setTimeout(resolve)).then(open),
    presences: {
      builder: presenceSender(presence, (builder) => client.send(builder)),
      element: presenceSender(presence, (builder) => client.send(builder.tree())),
      array: presenceSender(presence, (builder) => client.send([builder])),
      sendPresence: presenceSender(presence, (builder) => client.sendPresence(builder)),
    },
    onSignIn: (callback) => (onSignIn = callback),
    serve(namespace, name, reply) {
      async function answer(iq) {
        const head = { to: iq.getAttribute('from'), id: iq.getAttribute('id') };
        if (await reply()) return client.send($iq({ ...head, type: 'result' }));
        const error = $iq({ ...head, type: 'error' }).c('error', { type: 'cancel' });
        client.send(error.c('gone', { xmlns: STANZAS }));
      }
      client.addHandler((iq) => !!answer(iq), namespace, 'iq', 'get');
    },
    methods: () => [
      client.send,
      client._changeConnectStatus,
      client._dataRecv,
      client._proto._reqToData,
    ],
  };
}

export const boshHost = (server, jid) => stropheHost({ ...server, url: server.boshUrl }, jid);

export function stanzaHost({ url, password }, jid) {
  const transports = { websocket: url, bosh: false };
  const client = createClient({ jid, password, resource: RESOURCE, transports });
  let beforeSignIn;
  client.registerFeature('inbandRegistration', 50, async (features, done) => {
    if ((await beforeSignIn?.()) !== false) done();
  });
  async function disconnect() {
    if (!client.transport) return;
    client.disconnect();
    await until(() => !client.transport);
  }
  afterTest(disconnect);
  const presence = (status) => ({ status });
  return {
    client,
    adapter: (given = client, more) => stanzaAdapter(given, more),
    async connect(callback) {
      beforeSignIn = callback;
      client.connect();
      await until(() => client.sessionStarted && client.sm.id);
    },
    disconnect,
    resume: () => client.connect(),
    presences: {
      send: presenceSender(presence, (json) => client.send('presence', json)),
      sendPresence: presenceSender(presence, (json) => client.sendPresence(json)),
    },
    onSignIn: (callback) => client.on('session:started', callback),
    serve(namespace, element, reply) {
      const field = namespace === 'urn:xmpp:bob' ? 'bits' : element;
      if (field === element) client.stanzas.define({ namespace, element, path: `iq.${field}` });
      client.on(`iq:get:${field}`, async (iq) => {
        if (await reply()) client.sendIQResult(iq);
        else client.sendIQError(iq, { error: { type: 'cancel', condition: 'gone' } });
      });
    },
    methods: () => [client.send, client.emit],
  };
}

/** This host has no library, so it cannot resume or add handlers, and must sign in first. */
export function websocketHost({ url, domain, password }, jid) {
  let socket, adapter;
  const received = [];
  async function exchange(frame, selector) {
    received.length = 0;
    socket.send(frame);
    await until(() => received.some((element) => element.matches(selector)), selector);
  }
  const disconnect = () => socket.close();
  return {
    adapter: () => (adapter = websocketAdapter(socket, `${jid}/${RESOURCE}`)),
    async connect() {
      socket = new WebSocket(url, 'xmpp');
      socket.onmessage = ({ data }) => received.push(parse(data));
      afterTest(disconnect);
      await until(() => socket.readyState === WebSocket.OPEN);
      const ns = 'urn:ietf:params:xml:ns:xmpp';
      const open = `<open xmlns="${ns}-framing" to="${domain}" version="1.0"/>`;
      const secret = btoa(`\0${userOf(jid)}\0${password}`);
      const bind = `<bind xmlns="${ns}-bind"><resource>${RESOURCE}</resource></bind>`;
      await exchange(open, 'features');
      await exchange(`<auth xmlns="${ns}-sasl" mechanism="PLAIN">${secret}</auth>`, 'success');
      await exchange(open, 'features');
      await exchange(`<iq xmlns="jabber:client" type="set" id="b">${bind}</iq>`, 'iq[type=result]');
    },
    disconnect,
    presences: {
      sendPresence: presenceSender(
        (status) => `<presence xmlns="jabber:client"><status>${status}</status></presence>`,
        (text) => adapter.sendPresence(text),
      ),
    },
  };
}
