// An account that is lived in, and snapshots of all that a write to it could change.
import xml from '@xmpp/xml';
import { readStanza } from '../../src/xml/read-stanza.js';
import { parse, sent, until } from './helpers.js';
import { xmppJsHost } from './hosts.js';
import { hashOf, picture } from './remote.js';

const PUBSUB = 'http://jabber.org/protocol/pubsub';
const MUC = 'http://jabber.org/protocol/muc';
const [DATA, METADATA] = ['urn:xmpp:avatar:data', 'urn:xmpp:avatar:metadata'];
const VCARD4 = 'urn:ietf:params:xml:ns:vcard-4.0';
const BOOKMARKS = 'urn:xmpp:bookmarks:1';
const OTHER_NODES = ['urn:xmpp:vcard4', 'http://jabber.org/protocol/nick', BOOKMARKS];

const PROFILE = `<FN>Robin Cat</FN><NICKNAME>Robin</NICKNAME><BDAY>1990-04-01</BDAY><TZ>+01:00</TZ>
  <TEL><CELL/><NUMBER>+44 1632 960000</NUMBER></TEL><DESC>Tea &amp; cake</DESC>
  <KEY><CRED>abc</CRED></KEY><EMAIL><INTERNET/><USERID>robin@example.org</USERID></EMAIL>`;

/** Prosody's vCard shows none of these but the name. */
const PROFILE4 = `<fn><text>Robin Cat</text></fn><gender><sex>O</sex></gender><tz><text>Europe/Lisbon</text></tz>
  <lang><language-tag>pt</language-tag></lang><key><uri>https://example.org/key.asc</uri></key>
  <impp><uri>sip:robin@example.org</uri></impp><tel><text>+44 1632 960000</text></tel>`;

/** A client that sends no presence unless told to, and that answers and approves nothing. */
export async function signIn(server, jid, resource = crypto.randomUUID()) {
  const { client, connect } = xmppJsHost(server, jid, resource);
  const [received, replies] = [[], new Map()];
  client.on('stanza', (stanza) => {
    received.push(parse(stanza));
    replies.get(stanza.attrs.id)?.(received.at(-1));
  });
  await connect();
  const all = (selector) => received.filter((stanza) => stanza.matches(selector));
  const send = (text) => client.send(readStanza(text));
  /** The reply, which may be an error. */
  async function ask(to, payload, type = 'get') {
    const id = crypto.randomUUID();
    const reply = new Promise((resolve) => replies.set(id, resolve));
    await client.send(xml('iq', { type, to, id }, readStanza(payload)));
    return reply;
  }
  return {
    send,
    ask,
    all,
    receives: (selector) => until(() => all(selector).at(-1), selector),
    async set(payload, to) {
      const reply = await ask(to, payload, 'set');
      if (reply.matches('[type=error]')) throw new Error(`${payload}: ${reply.innerHTML}`);
    },
    async join(room, nick) {
      await send(`<presence to="${room}/${nick}"><x xmlns="${MUC}"/></presence>`);
      await until(() => all(`presence[from="${room}/${nick}"]`).length);
    },
  };
}

/**
 * Resolves once the server has passed on all that is under way: it reads each stream in order, and
 * two rounds of pings came back with nothing else sent or received.
 */
export function serverIdle(server, source, ...watchers) {
  const ping = '<ping xmlns="urn:xmpp:ping"/>';
  const traffic = () =>
    sent(`:is(iq, message, presence):not([to="${server.rooms}"])`).length +
    watchers.flatMap((watcher) => watcher.all('message, presence')).length;
  const pingAll = () =>
    Promise.allSettled([
      source.request(`<iq type="get" to="${server.rooms}">${ping}</iq>`),
      ...watchers.map((watcher) => watcher.ask(server.rooms, ping)),
    ]);
  return until(async () => {
    const before = traffic();
    await pingAll();
    await pingAll();
    return traffic() === before;
  }, 'the server to be idle');
}

function publish(node, id, payload, model) {
  const options = `<publish-options><x xmlns="jabber:x:data" type="submit">
    <field var="FORM_TYPE" type="hidden"><value>${PUBSUB}#publish-options</value></field>
    <field var="pubsub#access_model"><value>${model}</value></field></x></publish-options>`;
  return `<pubsub xmlns="${PUBSUB}"><publish node="${node}"><item id="${id}">${payload}</item></publish>${model ? options : ''}</pubsub>`;
}

export async function setPepAvatar(device, { hash, base64, blob }, model) {
  const info = `<info id="${hash}" type="image/png" bytes="${blob.size}"/>`;
  await device.set(publish(DATA, hash, `<data xmlns="${DATA}">${base64}</data>`, model));
  await device.set(
    publish(METADATA, hash, `<metadata xmlns="${METADATA}">${info}</metadata>`, model),
  );
}

/**
 * Fills the test's account, and signs in those who watch it. `avatar` is the access model of its
 * picture, or `vCard` for one that an older client has set.
 */
export async function moveIn(server, { avatar, hasPep = true } = {}) {
  const [device, contact, stranger] = await Promise.all(
    [server.me, server.friend, server.stranger].map((jid) => signIn(server, jid)),
  );
  const old = await picture('old');
  const isInPep = avatar && avatar !== 'vCard';
  // Before the vCard too, for which ejabberd would make the nodes with a model of its own.
  if (isInPep) await setPepAvatar(device, old, avatar);
  const photo = `<PHOTO><TYPE>image/png</TYPE><BINVAL>${old.base64}</BINVAL></PHOTO>`;
  await device.set(
    `<vCard xmlns="vcard-temp">${PROFILE}${avatar === 'vCard' ? photo : ''}</vCard>`,
  );
  await device.set(`<query xmlns="jabber:iq:roster"><item jid="${server.friend}" name="Mum">
    <group>Family</group><group>Tea</group></item></query>`);
  if (hasPep) {
    const [vCard4, nick] = OTHER_NODES;
    await device.set(publish(vCard4, 'current', `<vcard xmlns="${VCARD4}">${PROFILE4}</vcard>`));
    await device.set(publish(nick, 'current', `<nick xmlns="${nick}">Robin</nick>`, 'presence'));
    const bookmark = `<conference xmlns="${BOOKMARKS}"><nick>Zorro</nick></conference>`;
    await device.set(publish(BOOKMARKS, server.room, bookmark, 'whitelist'));
    if (isInPep) await setPepAvatar(device, old, avatar);
  }
  await contact.send('<presence/>');
  await contact.join(server.room, 'mum');
  const watchers = { device, contact, stranger };
  return { ...watchers, old, snapshot: () => snapshot(server, watchers) };
}

/** An element as text that does not depend on the order of attributes. */
function written(element) {
  const attributes = [...element.attributes].map(({ name, value }) => ` ${name}=${value}`).sort();
  const content = [...element.children].map(written).join('') || element.textContent.trim();
  return `<${element.localName}${attributes.join('')}>${content}</>`;
}

const refusalIn = (reply) => reply.matches('[type=error]') && 'refused';
const listed = (reply, selector) =>
  refusalIn(reply) || [...reply.querySelectorAll(selector)].map(written).sort();

/** By what it is, each thing that a device, a contact and a stranger can find out. */
async function snapshot(server, watchers) {
  const { me, room } = server;
  const { device, contact } = watchers;
  const facts = {};
  const itemsOf = (who, node) =>
    who.ask(me, `<pubsub xmlns="${PUBSUB}"><items node="${node}"/></pubsub>`);

  for (const [name, who] of Object.entries(watchers)) {
    const vCard = await who.ask(me, '<vCard xmlns="vcard-temp"/>');
    const base64 = vCard.querySelector('BINVAL')?.textContent.replace(/\s/g, '');
    facts[`vCard for ${name}`] = listed(vCard, 'vCard > :not(PHOTO)');
    facts[`vCard4 for ${name}`] = listed(
      await who.ask(me, `<vcard xmlns="${VCARD4}"/>`),
      'vcard > *',
    );
    facts[`picture in vCard for ${name}`] = base64 ? await hashOf(base64) : '';
    for (const [node, selector] of [
      [DATA, 'item'],
      [METADATA, 'info'],
    ]) {
      const ids = [...(await itemsOf(who, node)).querySelectorAll(selector)].map(({ id }) => id);
      facts[`picture in ${node} for ${name}`] = ids.join();
    }
    for (const node of OTHER_NODES) {
      facts[`${node} for ${name}`] = listed(await itemsOf(who, node), 'item > *');
    }
  }
  for (const node of [DATA, METADATA, ...OTHER_NODES]) {
    const request = `<pubsub xmlns="${PUBSUB}#owner"><configure node="${node}"/></pubsub>`;
    const reply = await device.ask(undefined, request);
    facts[`access to ${node}`] = reply.querySelector('[var$=access_model] > value')?.textContent;
    facts[`settings of ${node}`] = listed(reply, 'field:not([var$=access_model]) > value');
  }
  const roster = await device.ask(undefined, '<query xmlns="jabber:iq:roster"/>');
  for (const item of roster.querySelectorAll('item')) {
    const groups = [...item.children].map(({ textContent }) => textContent).sort();
    const [jid, ...state] = ['jid', 'name', 'subscription', 'ask'].map((key) =>
      item.getAttribute(key),
    );
    facts[`roster ${jid}`] = [...state, ...groups].filter(Boolean).join();
  }
  const items = '<query xmlns="http://jabber.org/protocol/disco#items"/>';
  facts.rooms = listed(await device.ask(server.rooms, items), 'item[jid^=new]');
  facts.nicks = latest(contact.all(`presence[from^="${room}/"]`));
  facts.presence = latest(contact.all(`presence[from^="${me}/"]`));
  facts['presence for stranger'] = latest(watchers.stranger.all(`presence[from^="${me}/"]`));
  facts.password = await signIn(server, me).then(
    () => 'works',
    () => 'fails',
  );
  return facts;
}

/** Who is available, and under which status. */
function latest(presences) {
  const byResource = new Map(
    presences.map((presence) => [presence.getAttribute('from'), presence]),
  );
  return [...byResource]
    .filter(([, presence]) => !presence.hasAttribute('type'))
    .map(([from, presence]) => {
      const status = [...presence.querySelectorAll(':scope > show, :scope > status')];
      return [from.split('/')[1], ...status.map(({ textContent }) => textContent)].join(' ');
    })
    .sort();
}

/** The facts that differ, as they are afterwards. */
export function difference(before, after) {
  const keys = new Set([...Object.keys(before), ...Object.keys(after)]);
  const changed = [...keys].filter((key) => `${before[key]}` !== `${after[key]}`);
  return Object.fromEntries(changed.map((key) => [key, after[key]]));
}
