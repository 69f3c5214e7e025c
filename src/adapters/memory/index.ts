import type { Bytes } from '../../bytes/base64.js';
import { sha1 } from '../../bytes/hash.js';
import { cidOf } from '../../protocol/bob/data.js';
import { bare, normalizeJid, splitJid } from '../../protocol/core/jid.js';
import type { ConnectionAdapter, ConnectionListener } from '../../source/core/adapter.js';
import { Watchers } from '../../utils/watchers.js';
import { attr, type Element } from '../../xml/element.js';
import { readStanza, type StanzaInput } from '../../xml/read-stanza.js';
import { Server } from './server.js';
import { Uploads } from './uploads.js';
import { type MemoryRoom, type MemoryService, World } from './world.js';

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
  /** Where the user can register. */
  services?: Record<string, MemoryService>;
  /** The most bytes that the upload service takes: 10 MiB by default. With 0 there is no service. */
  maxUpload?: number;
}

export interface MemoryAdapter extends ConnectionAdapter {
  /** Sends as the user, with presence decorated as a real adapter has it. */
  send(stanza: StanzaInput): void;
  /** Brings any stanza to the user. */
  deliver(stanza: StanzaInput): void;
  /** Changes the picture of a contact, a room or an occupant, and announces it. */
  setPhoto(jid: string, photo: Bytes | null): void;
  /** Has every sender serve these bytes. Returns their cid. */
  host(bytes: Bytes): string;
  /** Puts a file on the upload service, as a contact would. Returns its URL. */
  hostFile(file: Blob, name: string): string;
  connect(): void;
  disconnect(): void;
  /** Calls back with each stanza on the wire. Returns the function that stops it. */
  watch(seen: (stanza: Element, direction: 'sent' | 'received') => void): () => void;
}

/** Plays a server, contacts and rooms in the page, for stories and tests. */
export function memoryAdapter(options: MemoryOptions = {}): MemoryAdapter {
  const { latency = 0, contacts = {}, rooms = {}, services = {}, maxUpload = 10 << 20 } = options;
  const jid = normalizeJid(options.jid ?? 'me@example.org/web');
  const listeners = new Set<ConnectionListener>();
  const watchers = new Watchers<[Element, 'sent' | 'received']>();
  const people = new Set<string>();
  let isOnline = options.online ?? true;

  const arrive = (stanza: Element) => {
    if (!isOnline) return;
    watchers.notifyAll(stanza.attr('to', jid), 'received');
    for (const listener of listeners) listener.receive(stanza);
    if (stanza.name !== 'iq' || !/^[gs]et$/.test(attr(stanza, 'type') ?? '')) return;
    const reply = [...listeners].map((listener) => listener.answer(stanza)).find(Boolean);
    if (reply) watchers.notifyAll(reply, 'sent');
  };
  const world = new World((stanza) => void setTimeout(arrive, latency, stanza));
  const uploads = new Uploads(world, splitJid(jid).domain, maxUpload);
  const server = new Server(world, bare(jid), uploads);

  const announce = (contact: string) =>
    contact !== bare(jid) && world.announce(contact, `${contact}/desk`);
  const greet = (listener: ConnectionListener) => {
    listener.online(jid, false);
    people.forEach(announce);
  };

  for (const [contact, photo] of Object.entries(contacts)) {
    people.add(normalizeJid(contact));
    world.setPhoto(normalizeJid(contact), photo);
  }
  for (const [name, room] of Object.entries(rooms)) {
    const address = normalizeJid(name);
    world.rooms.set(address, { ...room, occupants: { ...room.occupants } });
    world.setPhoto(address, room.photo);
    for (const [nick, photo] of Object.entries(room.occupants ?? {}))
      world.setPhoto(`${address}/${nick}`, photo);
  }
  for (const [name, service] of Object.entries(services))
    world.services.set(normalizeJid(name), service);

  return {
    wrapTransport: (web) => uploads.wrapTransport(web),
    attach(listener) {
      listeners.add(listener);
      if (isOnline) greet(listener);
      return () => listeners.delete(listener);
    },
    send(input) {
      if (!isOnline) throw new Error('The memory adapter is disconnected.');
      let stanza = readStanza(input);
      if (stanza.name === 'presence')
        for (const listener of listeners) stanza = listener.decorate(stanza);
      watchers.notifyAll(stanza, 'sent');
      server.handle(stanza);
    },
    deliver: (input) => world.deliver(readStanza(input)),
    setPhoto(input, photo) {
      const address = normalizeJid(input);
      const room = world.rooms.get(bare(address));
      const nick = splitJid(address).resource;
      world.setPhoto(room ? address : bare(address), photo);
      if (room && nick) {
        room.occupants![nick] = photo;
        server.announceOccupant(address);
      } else {
        if (!room) people.add(bare(address));
        world.announce(bare(address), room ? address : `${bare(address)}/desk`);
      }
    },
    host(bytes) {
      world.data.set(cidOf(sha1(bytes)), bytes);
      return cidOf(sha1(bytes));
    },
    hostFile: (file, name) => uploads.add(name, file),
    connect() {
      if (isOnline) return;
      isOnline = true;
      listeners.forEach(greet);
    },
    disconnect() {
      if (!isOnline) return;
      isOnline = false;
      server.hangUp();
      for (const listener of listeners) listener.offline();
    },
    watch: (seen) => watchers.add('', seen),
  };
}
