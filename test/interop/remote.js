// Servers and slixmpp peers, as a page sees them.
import { executeServerCommand } from '@web/test-runner-commands';
import { afterTest, parse, until } from './helpers.js';

export const SERVERS = ['Prosody', 'ejabberd'];
const CASTS = 30;

async function remote(...payload) {
  const { value, error } = await executeServerCommand('remote', payload);
  if (error) throw new Error(error);
  return value;
}

const decode = (base64) => Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));

/** A generated PNG, in the forms that tests need. */
export async function picture(seed) {
  const base64 = await remote('picture', seed);
  const blob = new Blob([decode(base64)], { type: 'image/png' });
  return { base64, blob, hash: await hashOf(blob) };
}

/** The SHA-1 of a Blob, or of the bytes in base64 text. */
export async function hashOf(data) {
  const bytes = data instanceof Blob ? await data.arrayBuffer() : decode(data);
  const digest = await crypto.subtle.digest('SHA-1', bytes);
  return Array.from(new Uint8Array(digest), (byte) => byte.toString(16).padStart(2, '0')).join('');
}

/**
 * Runs a server around the current suite. So that no test sees another's traces, each has its own
 * cast of bare JIDs on the returned object: `me`, my contact `friend`, my contact `pictured` with
 * the avatar `picture('pictured')`, a `stranger`, my `room`, and ejabberd's `captchaRoom`.
 */
export function useServer(name, { accounts, ...rest } = {}) {
  const seed = { ...rest, accounts: { ...accounts, pictured: { avatar: 'pictured' } }, rooms: {} };
  for (let n = 0; n < CASTS; n++) {
    seed.accounts[`me${n}`] = { name: 'My Name', contacts: [`friend${n}`, 'pictured'] };
    seed.accounts[`friend${n}`] = {};
    seed.accounts[`stranger${n}`] = {};
    seed.rooms[`room${n}`] = { owner: `me${n}` };
    seed.rooms[`captcha${n}`] = { captcha: true };
  }
  const server = {
    name,
    kill: () => remote('call', server.id, 'kill'),
    restart: () => remote('call', server.id, 'restart'),
    captchaAnswer: () => remote('call', server.id, 'captchaAnswer'),
    peer: (jid) => startPeer(server, jid),
  };
  let n = -1;
  before(async () => Object.assign(server, await remote('startServer', name, seed)));
  after(() => server.url && remote('call', server.id, 'stop'));
  beforeEach(() => {
    if (++n === CASTS) throw new Error(`A server has accounts for ${CASTS} tests.`);
    for (const role of ['me', 'friend', 'stranger']) server[role] = `${role}${n}@${server.domain}`;
    server.pictured = `pictured@${server.domain}`;
    server.room = `room${n}@${server.rooms}`;
    server.captchaRoom = `captcha${n}@${server.rooms}`;
  });
  return server;
}

/** A proxy to a server's web host until the test ends, with the methods of web-link.js. */
export async function startWebLink(server) {
  const { id, port } = await remote('startWebLink', Number(new URL(server.url).port));
  const method = (name) => [name, (...args) => remote('call', id, name, ...args)];
  afterTest(() => remote('call', id, 'stop'));
  return { port, ...Object.fromEntries(['dropAfter', 'isDown', 'restore'].map(method)) };
}

/** A slixmpp client that is online until the test ends. `call` runs a method of peer.py. */
async function startPeer(server, bareJid) {
  const { id, jid } = await remote('startPeer', server.id, `${bareJid}/slixmpp`);
  const call = (...args) => remote('call', id, 'call', ...args);
  const stop = () => remote('call', id, 'stop');
  const received = async (selector) =>
    (await call('received')).map(parse).filter((stanza) => stanza.matches(selector));
  afterTest(stop);
  return {
    jid,
    call,
    stop,
    /** The stanzas so far that match a CSS selector. */
    received,
    /** The first such stanza, once there is one. */
    receives: (selector) => until(async () => (await received(selector))[0], selector),
    ask: async (...args) => parse(await call('ask', ...args)),
  };
}
