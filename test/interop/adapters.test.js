// The tests that every adapter must pass, with the real libraries on a real Prosody.
import xml from '@xmpp/xml';
import { expect } from 'chai';
import { reactive } from 'vue';
import { readStanza } from '../../src/xml/read-stanza.js';
import { XmppSource } from '../../src/source/index.js';
import { fakeTimers } from '../helpers/clock.js';
import { takeViolations } from '../support/violations.js';
import { afterTest, cutSocket, failureOf, parse, until } from './helpers.js';
import { boshHost, RESOURCE, stanzaHost, stropheHost, websocketHost, xmppJsHost } from './hosts.js';
import { picture, useServer } from './remote.js';

const BOB = 'urn:xmpp:bob';
const DISCO = '<query xmlns="http://jabber.org/protocol/disco#info"/>';
const UNKNOWN = `<data xmlns="${BOB}" cid="sha1+${'0'.repeat(40)}@bob.xmpp.org"/>`;

const ping = (id) => xml('iq', { type: 'get', id }, xml('ping', { xmlns: 'urn:xmpp:ping' }));
const textOf = (presence) => (presence.status ? JSON.stringify(presence) : `${presence}`);
const conditionOf = (reply) => reply.querySelector('error > *')?.localName;

/** Attaches a listener that records its calls, and marks presence with `<decorated/>`. */
function record(adapter, overrides) {
  const [states, stanzas] = [[], []];
  const detach = adapter.attach({
    online: (jid, resumed) => states.push(`${resumed ? 'resumed' : 'online'} ${jid}`),
    offline: () => states.at(-1) !== 'offline' && states.push('offline'),
    receive: (stanza) => stanzas.push(parse(stanza)),
    answer: () => undefined,
    decorate: (presence) => readStanza(presence).c('decorated', { xmlns: 'urn:example' }).root(),
    ...overrides,
  });
  const receives = (selector) => until(() => stanzas.find((s) => s.matches(selector)), selector);
  return { states, stanzas, receives, detach };
}

function contract(createHost, { isLibrary = true, resumes = isLibrary } = {}) {
  const server = useServer('Prosody');
  const itWithLibrary = isLibrary ? it : () => {};
  let host, jid;
  beforeEach(() => {
    host = createHost(server, server.me);
    jid = `${server.me}/${RESOURCE}`;
  });
  const sendPresence = (status) => Object.values(host.presences)[0](status);
  const presenceAt = (peer, status) =>
    until(async () =>
      (await peer.received(`presence[from="${jid}"]`)).find(
        (presence) => presence.querySelector('status')?.textContent === status,
      ),
    );

  function openSource(options, adapter = host.adapter()) {
    const source = new XmppSource(adapter, options);
    afterTest(() => source.dispose());
    return source;
  }

  /** Returns the reply to a request. A round trip after it shows that no second reply came. */
  async function onlyReply(peer, payload, id = crypto.randomUUID(), type = 'get') {
    const selector = `iq[id="${id}"]`;
    const before = (await peer.received(selector)).length;
    const reply = await peer.ask(jid, payload, type, id);
    const status = crypto.randomUUID();
    sendPresence(status);
    await presenceAt(peer, status);
    expect(await peer.received(selector)).to.have.length(before + 1);
    return reply;
  }

  async function shareAPicture(options, adapter) {
    const [peer, { blob, base64 }] = await Promise.all([server.peer(server.friend), picture('a')]);
    await host.connect();
    const source = openSource(options, adapter?.());
    const cid = await source.share(blob);
    return { peer, source, base64, request: (ns = BOB) => `<data xmlns="${ns}" cid="${cid}"/>` };
  }

  it('attaches after sign-in, and carries unknown XML both ways', async () => {
    await host.connect();
    const adapter = host.adapter();
    const { states, receives } = record(adapter);
    expect(states).to.deep.equal([`online ${jid}`]);
    const odd = xml('odd', { xmlns: 'urn:example', 'xml:lang': 'fr', a: '<"&' }, 'é <&>');
    await adapter.send(xml('message', { to: jid }, odd));
    const echo = (await receives('message')).getElementsByTagNameNS('urn:example', 'odd')[0];
    expect([echo.getAttribute('a'), echo.textContent]).to.deep.equal(['<"&', 'é <&>']);
  });

  it('goes offline with the stream, and then cannot send', async () => {
    await host.connect();
    const adapter = host.adapter();
    const { states } = record(adapter);
    await host.disconnect();
    await until(() => states.includes('offline'));
    expect(await failureOf(() => adapter.send(ping('p')))).to.be.an('error');
  });

  itWithLibrary('attaches before sign-in, and follows a reconnect', async () => {
    const adapter = host.adapter();
    const { states, receives } = record(adapter);
    expect(await failureOf(() => adapter.send(ping('early')))).to.be.an('error');
    const seenByHost = [];
    host.onSignIn(() => seenByHost.push(states.at(-1)));
    await host.connect();
    await host.disconnect();
    await host.connect();
    expect(states).to.deep.equal([`online ${jid}`, 'offline', `online ${jid}`]);
    expect(seenByHost).to.deep.equal([`online ${jid}`, `online ${jid}`]);
    await adapter.send(ping('late'));
    await receives('iq#late');
  });

  itWithLibrary('sends and receives before sign-in', async () => {
    const source = openSource();
    let form;
    await host.connect(async () => {
      form = await source.request('<iq type="get"><query xmlns="jabber:iq:register"/></iq>');
    });
    expect(parse(form).querySelector('username')).to.not.equal(null);
    expect(source.jid).to.equal(jid);
  });

  if (resumes) {
    it('goes offline when the stream is lost before sign-in', async () => {
      const { states } = record(host.adapter());
      host.connect(() => (cutSocket(), false)).catch(() => {});
      await until(() => states.length);
      expect(states).to.deep.equal(['offline']);
    });

    it('reports a resumed stream, and answers requests on it', async () => {
      const { peer, request, base64 } = await shareAPicture();
      const { states } = record(host.adapter());
      await onlyReply(peer, request());
      cutSocket();
      await until(() => states.includes('offline'));
      await host.resume();
      await until(() => states.length === 3);
      expect(states).to.deep.equal([`online ${jid}`, 'offline', `resumed ${jid}`]);
      expect((await onlyReply(peer, request())).textContent).to.equal(base64);
    });
  }

  it('XEP-0153 §4.1: adds the hash to a copy of the presence, however it is sent', async () => {
    const peer = await server.peer(server.friend);
    await host.connect();
    const hash = await openSource().publishAvatar((await picture('a')).blob);
    record(host.adapter());
    for (const [way, send] of Object.entries(host.presences)) {
      const passed = send(way);
      const presence = await presenceAt(peer, way);
      // Prosody would add the hash by itself, but not the mark.
      expect(presence.querySelectorAll('decorated')).to.have.length(1);
      expect([...presence.querySelectorAll('x')].map((x) => x.textContent)).to.deep.equal([hash]);
      expect(textOf(passed)).to.not.match(/decorated|photo/);
    }
  });

  itWithLibrary('sends the presence as it was when decorating fails', async () => {
    await host.connect();
    const decorate = (stanza) =>
      `${readStanza(stanza)}`.includes('as it was') ? JSON.parse('') : readStanza(stanza);
    const { receives } = record(host.adapter(), { decorate });
    sendPresence('as it was');
    expect((await receives('presence:has(status)')).textContent).to.equal('as it was');
    expect((await takeViolations()).join()).to.contain('SyntaxError');
  });

  it('XEP-0231 §2.3: serves each dialect, and refuses an unknown cid, with one reply', async () => {
    const { peer, request, base64 } = await shareAPicture();
    for (const ns of [BOB, 'urn:xmpp:tmp:bob', 'urn:xmpp:tmp:data-element']) {
      const data = (await onlyReply(peer, request(ns), 'same-id')).firstElementChild;
      expect([data.namespaceURI, data.textContent]).to.deep.equal([ns, base64]);
      const refusal = await onlyReply(peer, UNKNOWN.replace(BOB, ns), 'same-id');
      expect(conditionOf(refusal)).to.equal('item-not-found');
    }
  });

  it('answers a request for a cid that comes as a set, as Movim sends it', async () => {
    const { peer, request, base64 } = await shareAPicture();
    expect((await onlyReply(peer, request(), 'a-set', 'set')).textContent).to.equal(base64);
  });

  it('XEP-0231 §3: answers disco#info with one reply when asked to', async () => {
    const { peer, source } = await shareAPicture({ disco: true });
    const features = (await onlyReply(peer, DISCO)).querySelectorAll('feature');
    expect([...features].map((f) => f.getAttribute('var'))).to.include.members(source.features);
  });

  itWithLibrary("lets the host's handlers see requests, and answer unknown cids", async () => {
    const { peer, request, base64 } = await shareAPicture();
    let calls = 0;
    let hasIt = false;
    host.serve(BOB, 'data', async () => {
      await new Promise((resolve) => setTimeout(resolve, 50));
      calls++;
      return hasIt;
    });
    host.serve('urn:example', 'own', () => true);
    expect((await onlyReply(peer, request(), 'same-id')).textContent).to.equal(base64);
    await until(() => calls);
    const own = await onlyReply(peer, '<own xmlns="urn:example"/>', 'same-id');
    expect(own.getAttribute('type')).to.equal('result');
    expect(await peer.received('#same-id')).to.have.length(2);
    expect(conditionOf(await onlyReply(peer, UNKNOWN))).to.equal('gone');
    hasIt = true;
    expect((await onlyReply(peer, UNKNOWN)).getAttribute('type')).to.equal('result');
    expect(calls).to.equal(3);
  });

  itWithLibrary(
    "replies once with two sources, and when the host's handler never does",
    async () => {
      const { peer, request, base64 } = await shareAPicture();
      openSource({ announce: false });
      host.serve(BOB, 'data', () => new Promise(() => {}));
      expect((await onlyReply(peer, request())).textContent).to.equal(base64);
      // The adapter gives the host five seconds to answer.
      const clock = fakeTimers((ms) => ms === 5000);
      const ticking = setInterval(() => clock.tick(5000), 25);
      const reply = await onlyReply(peer, UNKNOWN).finally(() => clearInterval(ticking));
      expect(conditionOf(reply)).to.equal('item-not-found');
    },
  );

  itWithLibrary('works on a client in a Vue proxy', async () => {
    const methods = host.methods();
    const { peer, source, request, base64 } = await shareAPicture({}, () =>
      host.adapter(reactive(host.client)),
    );
    expect((await onlyReply(peer, request())).textContent).to.equal(base64);
    expect((await source.request(ping('p'))).attrs.type).to.equal('result');
    source.dispose();
    expect(host.methods()).to.deep.equal(methods);
  });

  itWithLibrary('reports the presence that the host sent before it was attached', async () => {
    const peer = await server.peer(server.friend);
    await host.connect();
    sendPresence('earlier');
    await presenceAt(peer, 'earlier');
    const presences = () => ['<presence><status>earlier</status></presence>'];
    const source = openSource({}, host.adapter(undefined, { presences }));
    const hash = await source.publishAvatar((await picture('a')).blob);
    const lastPresenceText = async () =>
      (await peer.received(`presence[from="${jid}"]`)).at(-1).textContent;
    await until(async () => (await lastPresenceText()) === `earlier${hash}`);
  });

  itWithLibrary('says at once which internal is missing', async () => {
    for (const name of ['send', host.client._dataRecv ? '_dataRecv' : 'emit']) {
      const incomplete = Object.assign(Object.create(host.client), { [name]: undefined });
      const error = await failureOf(() => host.adapter(incomplete));
      expect(error.message).to.contain(`has no ${name}. It is tested with`);
    }
  });

  it('detaches, and leaves the client as it was', async () => {
    const peer = await server.peer(server.friend);
    await host.connect();
    const methods = host.methods?.();
    const { states, stanzas, detach } = record(host.adapter());
    detach();
    expect(host.methods?.()).to.deep.equal(methods);
    sendPresence('alone');
    expect((await presenceAt(peer, 'alone')).querySelector('decorated')).to.equal(null);
    await host.disconnect();
    expect([states, stanzas]).to.deep.equal([[`online ${jid}`], []]);
  });

  itWithLibrary('detaches after others have wrapped the same methods', async () => {
    await host.connect();
    const [first, second] = [record(host.adapter()), record(host.adapter())];
    const { send } = host.client;
    let calls = 0;
    host.client.send = (...args) => (calls++, send.apply(host.client, args));
    first.detach();
    sendPresence('once');
    const echo = await second.receives('presence:has(status)');
    expect(echo.querySelectorAll('decorated')).to.have.length(1);
    expect(calls).to.be.above(0);
    expect(first.stanzas).to.deep.equal([]);
  });

  itWithLibrary('XEP-0280 §7–8: passes a carbon on once, in its envelope', async () => {
    const otherDevice = await server.peer(server.me);
    await host.connect();
    const adapter = host.adapter();
    const { stanzas, receives } = record(adapter);
    sendPresence('here');
    const enable = xml('enable', { xmlns: 'urn:xmpp:carbons:2' });
    await adapter.send(xml('iq', { type: 'set', id: 'carbons' }, enable));
    await receives('iq#carbons');
    const friend = await server.peer(server.friend);
    await friend.call('send', `<message to="${otherDevice.jid}" type="chat"><body/></message>`);
    await receives('message:has(forwarded)');
    expect(stanzas.filter((stanza) => stanza.matches('message:has(body)'))).to.have.length(1);
  });
}

describe('xmppJsAdapter', () => contract(xmppJsHost));
describe('stropheAdapter', () => contract(stropheHost));
describe('stropheAdapter over BOSH', () => contract(boshHost, { resumes: false }));
describe('stanzaAdapter', () => contract(stanzaHost));
describe('the example for a bare WebSocket', () => contract(websocketHost, { isLibrary: false }));
