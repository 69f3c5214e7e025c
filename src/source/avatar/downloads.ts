import { logIfBug } from '../../error.js';
import { avatarDataRequest, metadataRequest, readAvatarData } from '../../protocol/avatar/pep.js';
import { meansNoVCard, type Photo, readPhoto, vCardRequest } from '../../protocol/avatar/vcard.js';
import { infoRequest } from '../../protocol/core/disco.js';
import { isBare } from '../../protocol/core/jid.js';
import { VCARD } from '../../protocol/core/namespaces.js';
import { unlessRefused } from '../../protocol/core/stanza.js';
import { child, type Element } from '../../xml/element.js';
import type { Core } from '../core/module.js';
import type { Connection } from '../core/requests/connection.js';
import { type Lookup, Lookups } from '../core/requests/lookups.js';
import type { Store } from '../core/store.js';
import type { Rooms } from '../room/rooms.js';
import type { People, Person, StaleSource } from './people.js';

const MAX_SUBSTITUTES = 16;

export interface FetchOptions {
  signal?: AbortSignal;
  /** Sends the request even if it has failed before. */
  retry?: boolean;
}

/** Resolves to undefined if the address has no vCard. */
export async function getVCard(
  connection: Pick<Connection, 'account' | 'request'>,
  address: string,
  signal?: AbortSignal,
) {
  const to = address === connection.account ? undefined : address;
  try {
    return child(await connection.request(vCardRequest(to), signal), 'vCard', VCARD);
  } catch (error) {
    if (meansNoVCard(error)) return undefined;
    throw error;
  }
}

/** Asks the network for pictures, and records what came. */
export class AvatarDownloads {
  readonly #lookups: Lookups<Photo>;
  /** Requests for PEP metadata or a room's disco#info, which give a hash and no picture. */
  readonly #rechecks: Lookups<Element | undefined>;
  readonly #connection: Connection;
  readonly #people: People;
  readonly #rooms: Rooms;
  readonly #store: Store;

  constructor(core: Core, people: People, rooms: Rooms) {
    this.#lookups = new Lookups(core);
    this.#rechecks = new Lookups(core);
    this.#connection = core.connection;
    this.#people = people;
    this.#rooms = rooms;
    this.#store = core.store;
  }

  /** Whether a vCard request is pending that was sent before any hash was known. */
  isFetchingWithoutHash(address: string): boolean {
    return this.#lookups.isRunning(this.#key(address, 'vcard'));
  }

  fromVCard(address: string, hash?: string, { signal, retry }: FetchOptions = {}): Promise<Photo> {
    const lookup = this.#lookup(address, 'vcard', hash, (person, signal) =>
      this.#readVCard(address, person, hash, signal),
    );
    return this.#lookups.run(lookup, signal, retry);
  }

  /** A stranger may not read PEP data, and a room does not relay it, so this falls back to the vCard. */
  fromPep(address: string, hash: string, { signal, retry }: FetchOptions): Promise<Photo> {
    const lookup = this.#lookup(address, 'data', hash, async (person, signal) => {
      const url = person.pep?.url;
      const request = avatarDataRequest(address, person.pep?.id ?? hash);
      const reply = !url && (await unlessRefused(this.#connection.request(request, signal)));
      const bytes = reply && readAvatarData(reply);
      return bytes || ((await this.#readVCard(address, person, hash, signal)) ?? url ?? null);
    });
    return this.#lookups.run(lookup, signal, retry);
  }

  /** Checks a picture that may be out of date, while it goes on showing. */
  async recheck(address: string, source: StaleSource, signal: AbortSignal) {
    if (source === 'vcard') return void (await this.fromVCard(address, undefined, { signal }));
    const people = this.#people;
    const person = people.get(address);
    const { hash } = person;
    const request = source === 'pep' ? metadataRequest(address) : infoRequest(address);
    const onResult = (reply: Element | undefined) => {
      const isOutdated = people.find(address) !== person || person.hash !== hash;
      if (isOutdated) return;
      if (source === 'pep') {
        people.confirm(address, hash, person.pep);
        if (reply) people.handleMetadata(reply, address);
      } else if (!reply || !people.handleRoomInfo(reply, address)) {
        this.fromVCard(address).catch(logIfBug);
      }
    };
    const lookup = {
      key: this.#key(address, source),
      request: (signal: AbortSignal) => unlessRefused(this.#connection.request(request, signal)),
      onResult,
      onCanRetry: () => people.notify(address),
    };
    await this.#rechecks.run(lookup, signal);
  }

  setCurrentPhoto(address: string, photo: Photo) {
    const received = this.#cache(photo);
    const person = this.#people.get(address);
    const hash = received instanceof URL ? undefined : received;
    if (received instanceof URL) this.#addSubstitute(person, '', received);
    this.#people.confirm(address, hash, hash && hash === person.pep?.hash ? person.pep : undefined);
  }

  #key(address: string, kind: string, hash = '') {
    return [address, this.#rooms.authors.joinIdOf(address), kind, hash].join(' ');
  }

  #lookup(
    address: string,
    kind: string,
    hash: string | undefined,
    read: (person: Person, signal: AbortSignal) => Promise<Photo>,
  ): Lookup<Photo> {
    const person = this.#people.get(address);
    const hashBefore = person.hash;
    const onResult = (photo: Photo) => {
      if (this.#people.find(address) !== person) return;
      const received = this.#cache(photo);
      const hasNewerHash = ![hashBefore, hash].includes(person.hash) && person.state !== 'restored';
      if (hasNewerHash) return;
      if (hash && received !== hash) {
        // If PEP has announced this hash meanwhile, it may have the picture that the vCard lacks.
        if (kind !== 'vcard' || person.pep?.hash !== hash)
          this.#addSubstitute(person, hash, received);
        this.#people.notify(address);
      } else if (!hash && (!person.pep?.hash || person.staleSource === 'vcard')) {
        this.setCurrentPhoto(address, photo);
        // An account may have its picture in PEP alone, and only subscribers get an event for it.
        const isAccount = isBare(address) && !this.#rooms.has(address);
        if (!photo && !hashBefore && !person.pep && isAccount)
          this.#people.invalidate(address, 'pep');
      }
    };
    return {
      key: this.#key(address, kind, hash),
      request: (signal) => read(person, signal),
      onResult,
      onCanRetry: () => this.#people.notify(address),
    };
  }

  async #readVCard(address: string, person: Person, hash = '', signal: AbortSignal) {
    const vCard = await this.#rooms.authors.request(address, (to) =>
      getVCard(this.#connection, to, signal),
    );
    return readPhoto(vCard, person.formats?.includes(hash) ? person.formats : [hash]);
  }

  /** Caches bytes under their real hash, and returns that. A URL is returned as it is, and null as `''`. */
  #cache(photo: Photo): string | URL {
    return photo instanceof Uint8Array ? this.#store.memory.put(photo) : (photo ?? '');
  }

  #addSubstitute(person: Person, hash: string, received: string | URL) {
    const earlier = [...(person.substitutes ?? [])].slice(1 - MAX_SUBSTITUTES);
    person.substitutes = new Map([...earlier, [hash, received]]);
  }
}
