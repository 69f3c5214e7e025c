import type { Bytes } from '../../bytes/base64.js';
import { sha1 } from '../../bytes/hash.js';
import { cidOf } from '../../protocol/bob/data.js';
import { bare, normalizeJid, splitJid } from '../../protocol/core/jid.js';
import type { ConnectionAdapter, ConnectionListener } from '../../source/core/adapter.js';
import { Watchers } from '../../utils/watchers.js';
import { attr, type Element } from '../../xml/element.js';
import { readStanza, type StanzaInput } from '../../xml/read-stanza.js';
import { Server } from './server.js';
import { type MemoryRoom, type MemoryService, ServerState } from './state.js';
import { Uploads } from './uploads.js';

export interface MemoryOptions {
  /** The user's full JID. `me@example.org/web` by default. */
  jid?: string;
  /** Milliseconds until a stanza from the server arrives. */
  latency?: number;
  /** Signed in from the start. True by default. */
  online?: boolean;
  /** Pictures by bare JID, the user's own included. */
  contacts?: Record<string, Bytes | null>;
  rooms?: Record<string, MemoryRoom>;
  /** The services that the user can register with, by JID. */
  services?: Record<string, MemoryService>;
  /** The upload limit in bytes, 10 MiB by default. With 0 there is no upload service. */
  maxUpload?: number;
}

export interface MemoryAdapter extends ConnectionAdapter {
  /** Sends a stanza as the user. A presence is decorated, as with a real adapter. */
  send(stanza: StanzaInput): void;
  /** Delivers any stanza to the user. */
  deliver(stanza: StanzaInput): void;
  /** Changes the picture of a contact, a room or an occupant, and announces it. */
  setPhoto(jid: string, photo: Bytes | null): void;
  /** Makes every JID serve these bytes over Bits of Binary. Returns their cid. */
  host(bytes: Bytes): string;
  /** Puts a file on the upload service, as a contact would. Returns its URL. */
  hostFile(file: Blob, name: string): string;
  /** Signs the user in. With `signIn: false` it only opens a stream, on which they can register. */
  connect(options?: { signIn?: boolean }): void;
  disconnect(): void;
  /** Calls back with each stanza on the wire. Returns the function that stops it. */
  watch(callback: (stanza: Element, direction: 'sent' | 'received') => void): () => void;
}

/** Simulates a server, contacts and rooms in the page, for stories and tests. */
export function memoryAdapter(options: MemoryOptions = {}): MemoryAdapter {
  const { latency = 0, contacts = {}, rooms = {}, services = {}, maxUpload = 10 << 20 } = options;
  const jid = normalizeJid(options.jid ?? 'me@example.org/web');
  const listeners = new Set<ConnectionListener>();
  const watchers = new Watchers<[Element, 'sent' | 'received']>();
  const contactJids = new Set<string>();
  let isOnline = options.online ?? true;
  let hasStream = isOnline;

  const deliverNow = (stanza: Element) => {
    if (!hasStream) return;
    watchers.notifyAll(stanza.attr('to', jid), 'received');
    for (const listener of listeners) listener.receive(stanza);
    if (stanza.name !== 'iq' || !/^[gs]et$/.test(attr(stanza, 'type') ?? '')) return;
    const reply = [...listeners].map((listener) => listener.answer(stanza)).find(Boolean);
    if (reply) watchers.notifyAll(reply, 'sent');
  };
  const state = new ServerState((stanza) => void setTimeout(deliverNow, latency, stanza));
  const uploads = new Uploads(splitJid(jid).domain, maxUpload);
  const server = new Server(state, bare(jid), uploads);

  const announce = (contact: string) =>
    contact !== bare(jid) && state.announce(contact, `${contact}/desk`);
  const signIn = (listener: ConnectionListener) => {
    listener.online(jid, false);
    contactJids.forEach(announce);
  };

  for (const [contact, photo] of Object.entries(contacts)) {
    contactJids.add(normalizeJid(contact));
    state.setPhoto(normalizeJid(contact), photo);
  }
  for (const [name, room] of Object.entries(rooms)) {
    const address = normalizeJid(name);
    state.rooms.set(address, { ...room, occupants: { ...room.occupants } });
    state.setPhoto(address, room.photo);
    for (const [nick, photo] of Object.entries(room.occupants ?? {}))
      state.setPhoto(`${address}/${nick}`, photo);
  }
  for (const [name, service] of Object.entries(services))
    state.services.set(normalizeJid(name), service);

  return {
    wrapTransport: (web) => uploads.wrapTransport(web),
    attach(listener) {
      listeners.add(listener);
      if (isOnline) signIn(listener);
      return () => listeners.delete(listener);
    },
    send(input) {
      if (!hasStream) throw new Error('The memory adapter is disconnected.');
      let stanza = readStanza(input);
      if (stanza.name === 'presence')
        for (const listener of listeners) stanza = listener.decorate(stanza);
      watchers.notifyAll(stanza, 'sent');
      server.handle(stanza);
    },
    deliver: (input) => state.deliver(readStanza(input)),
    setPhoto(input, photo) {
      const address = normalizeJid(input);
      const room = state.rooms.get(bare(address));
      const nick = splitJid(address).resource;
      state.setPhoto(room ? address : bare(address), photo);
      if (room && nick) {
        room.occupants![nick] = photo;
        server.announceOccupant(address);
      } else {
        if (!room) contactJids.add(bare(address));
        state.announce(bare(address), room ? address : `${bare(address)}/desk`);
      }
    },
    host(bytes) {
      state.data.set(cidOf(sha1(bytes)), bytes);
      return cidOf(sha1(bytes));
    },
    hostFile: (file, name) => uploads.add(name, file),
    connect(options) {
      if (isOnline) return;
      hasStream = true;
      isOnline = options?.signIn !== false;
      listeners.forEach(isOnline ? signIn : (listener) => listener.paused?.());
    },
    disconnect() {
      if (!hasStream) return;
      hasStream = isOnline = false;
      server.disconnect();
      for (const listener of listeners) listener.offline();
    },
    watch: (callback) => watchers.add('', callback),
  };
}
