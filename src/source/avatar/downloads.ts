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
import type { People, Person } from './people.js';

const MAX_ANSWERS = 16;

/** A vCard, or undefined where there is none. */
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
  /** Their results are replies, which say which picture there is. */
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

  /** Whether a vCard is on its way that was asked for before any hash was known. */
  isAskingBlind(address: string): boolean {
    return this.#lookups.isRunning(this.#key(address, 'vcard'));
  }

  fromVCard(address: string, hash?: string, signal?: AbortSignal, retry?: boolean): Promise<Photo> {
    const lookup = this.#lookup(address, 'vcard', hash, (person, signal) =>
      this.#readVCard(address, person, hash, signal),
    );
    return this.#lookups.run(lookup, signal, retry);
  }

  /** A stranger may not read PEP data, and a room does not relay it, so the vCard comes next. */
  fromPep(address: string, hash: string, signal?: AbortSignal): Promise<Photo> {
    const lookup = this.#lookup(address, 'data', hash, async (person, signal) => {
      const url = person.pep?.url;
      const request = avatarDataRequest(address, person.pep?.id ?? hash);
      const reply = !url && (await unlessRefused(this.#connection.request(request, signal)));
      const bytes = reply && readAvatarData(reply);
      return bytes || ((await this.#readVCard(address, person, hash, signal)) ?? url ?? null);
    });
    return this.#lookups.run(lookup, signal);
  }

  /** Checks a picture that may be out of date, while it goes on showing. */
  async recheck(address: string, where: NonNullable<Person['doubt']>, signal: AbortSignal) {
    if (where === 'vcard') return void (await this.fromVCard(address, undefined, signal));
    const people = this.#people;
    const person = people.get(address);
    const { hash } = person;
    const request = where === 'pep' ? metadataRequest(address) : infoRequest(address);
    const keep = (reply: Element | undefined) => {
      const isOvertaken = people.find(address) !== person || person.hash !== hash;
      if (isOvertaken) return;
      if (where === 'pep') {
        people.set(address, hash, person.pep);
        if (reply) people.hearMetadata(reply, address);
      } else if (!reply || !people.hearRoomInfo(reply, address)) {
        this.fromVCard(address).catch(() => {});
      }
    };
    const lookup = {
      key: this.#key(address, where),
      request: (signal: AbortSignal) => unlessRefused(this.#connection.request(request, signal)),
      onResult: keep,
      onCanRetry: () => people.notify(address),
    };
    await this.#rechecks.run(lookup, signal);
  }

  /** Records a photo as a person's current one. */
  learn(address: string, photo: Photo) {
    const answer = this.#keep(photo);
    const person = this.#people.get(address);
    const hash = answer instanceof URL ? undefined : answer;
    if (answer instanceof URL) this.#remember(person, '', answer);
    this.#people.set(address, hash, hash && hash === person.pep?.hash ? person.pep : undefined);
  }

  #key(address: string, kind: string, hash = '') {
    return [address, this.#rooms.authors.visitOf(address), kind, hash].join(' ');
  }

  #lookup(
    address: string,
    kind: string,
    hash: string | undefined,
    read: (person: Person, signal: AbortSignal) => Promise<Photo>,
  ): Lookup<Photo> {
    const person = this.#people.get(address);
    const before = person.hash;
    const keep = (photo: Photo) => {
      if (this.#people.find(address) !== person) return;
      const answer = this.#keep(photo);
      const isOvertaken = ![before, hash].includes(person.hash) && !person.isRestored;
      if (isOvertaken) return;
      if (hash && answer !== hash) {
        // PEP may have named it meanwhile, and may have what the vCard lacks.
        if (kind !== 'vcard' || person.pep?.hash !== hash) this.#remember(person, hash, answer);
        this.#people.notify(address);
      } else if (!hash && (!person.pep?.hash || person.doubt === 'vcard')) {
        this.learn(address, photo);
        // An account may have its picture in PEP alone, and send no event to those who do not ask.
        const isAccount = isBare(address) && !this.#rooms.has(address);
        if (!photo && !before && !person.pep && isAccount) this.#people.doubt(address, 'pep');
      }
    };
    return {
      key: this.#key(address, kind, hash),
      request: (signal) => read(person, signal),
      onResult: keep,
      onCanRetry: () => this.#people.notify(address),
    };
  }

  async #readVCard(address: string, person: Person, hash = '', signal: AbortSignal) {
    const vCard = await this.#rooms.authors.ask(address, (to) =>
      getVCard(this.#connection, to, signal),
    );
    return readPhoto(vCard, person.formats?.includes(hash) ? person.formats : [hash]);
  }

  /** Bytes go in the cache under the hash that they have, whichever they were said to have. */
  #keep(photo: Photo): string | URL {
    return photo instanceof Uint8Array ? this.#store.memory.put(photo) : (photo ?? '');
  }

  #remember(person: Person, hash: string, answer: string | URL) {
    const earlier = [...(person.answers ?? [])].slice(1 - MAX_ANSWERS);
    person.answers = new Map([...earlier, [hash, answer]]);
  }
}
