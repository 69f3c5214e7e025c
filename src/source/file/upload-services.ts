import { XmppError } from '../../error.js';
import { infoRequest } from '../../protocol/core/disco.js';
import { unlessRefused } from '../../protocol/core/stanza.js';
import {
  itemsRequest,
  readItems,
  readService,
  type Service,
  tooLargeFile,
} from '../../protocol/file/upload.js';
import { withTimeout } from '../../utils/async.js';
import { Watchers } from '../../utils/watchers.js';
import type { Connection } from '../core/requests/connection.js';

const MAX_ITEMS = 50;
/** If a file is too large for the first service that answers, the others get this long. */
const OTHER_SERVICES_TIMEOUT_MS = 2000;

/** Finds a server's upload services, and remembers them. */
export class UploadServices {
  readonly #connection: Connection;
  readonly #domain: string;
  readonly #found: Service[] = [];
  readonly #watchers = new Watchers();
  #search?: Promise<void>;

  constructor(connection: Connection, domain: string) {
    this.#connection = connection;
    this.#domain = domain;
  }

  /** Resolves to a service that takes a file of this size. */
  async find(size: number): Promise<Service> {
    if (!(await this.#first(() => true))) {
      throw new XmppError('not-found', `${this.#domain} has no upload service. Ask its operator.`);
    }
    const fitting = this.#first(({ maxSize = Infinity }) => size <= maxSize);
    const service = await withTimeout(OTHER_SERVICES_TIMEOUT_MS, fitting);
    if (service) return service;
    throw tooLargeFile(size, Math.max(...this.#found.map(({ maxSize }) => maxSize!)));
  }

  /** Does not wait for the end of the search, since a server may list a component that is silent. */
  #first(matches: (service: Service) => boolean): Promise<Service | undefined> {
    return new Promise((resolve, reject) => {
      const check = () => this.#found.some(matches) && resolve(this.#found.find(matches));
      const unwatch = this.#watchers.add('', check);
      check();
      this.#search ??= this.#searchAll();
      void this.#search.then(() => resolve(undefined), reject).finally(unwatch);
    });
  }

  async #searchAll() {
    const own = Promise.allSettled([this.#ask(this.#domain)]);
    const [listed] = await Promise.allSettled([this.#listItems()]);
    const jids = listed.status === 'fulfilled' ? listed.value : [];
    const others = await Promise.allSettled(jids.map((jid) => this.#askItem(jid)));
    const failure = [...(await own), listed, ...others].find(({ status }) => status === 'rejected');
    if (!failure || this.#found.length) return;
    // Whoever did not answer may be the service, so the next upload asks again.
    this.#search = undefined;
    throw (failure as PromiseRejectedResult).reason;
  }

  async #listItems() {
    const result = await unlessRefused(this.#connection.request(itemsRequest(this.#domain)));
    return readItems(result).slice(0, MAX_ITEMS);
  }

  /** Any error in reply counts as "no", as the server sends one for a gateway that is down. */
  async #askItem(jid: string) {
    await this.#ask(jid).catch((error: XmppError) => {
      if (!error.condition) throw error;
    });
  }

  async #ask(jid: string) {
    const info = await unlessRefused(this.#connection.request(infoRequest(jid)));
    const service = readService(jid, info);
    if (!service) return;
    this.#found.push(service);
    this.#watchers.notifyAll();
  }
}
