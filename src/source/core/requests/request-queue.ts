import { bare } from '../../../protocol/core/jid.js';
import { withTimeout } from '../../../utils/async.js';

const MAX_IN_FLIGHT = 32;
/** An account here is a bare JID, so it may also be a room. */
const MAX_PER_ACCOUNT = 24;
const MAX_PER_ADDRESS = 6;
/** A request that has no reply by then no longer counts as in flight. */
const SLOT_TIMEOUT_MS = 2000;

/** Sends a request and resolves when it has ended. Returns nothing if it was cancelled. */
type Start = () => Promise<unknown> | undefined;

/** Limits the requests in flight, so that a slow or busy peer cannot delay the others. */
export class RequestQueue {
  /** The requests that wait, by their address. */
  readonly #waiting = new Map<string, Start[]>();
  /** The address of each request in flight. */
  readonly #inFlight: string[] = [];

  /** Calls `start` when it is this address's turn. */
  add(to: string, start: Start) {
    if (!this.#waiting.get(to)?.push(start)) this.#waiting.set(to, [start]);
    this.#fillSlots();
  }

  #fillSlots() {
    while (this.#inFlight.length < MAX_IN_FLIGHT) {
      const to = this.#nextAddress();
      if (to === undefined) return;
      this.#startNext(to);
    }
  }

  #startNext(to: string) {
    const queue = this.#waiting.get(to)!;
    const start = queue.shift()!;
    if (!queue.length) this.#waiting.delete(to);
    this.#inFlight.push(to);
    const freeSlot = () => void this.#inFlight.splice(this.#inFlight.indexOf(to), 1);
    const request = start();
    if (!request) return freeSlot();
    void withTimeout(SLOT_TIMEOUT_MS, request).then(() => {
      freeSlot();
      this.#fillSlots();
    });
  }

  /** Picks the address that has the fewest requests in flight, counting those of its account. */
  #nextAddress(): string | undefined {
    const accounts = this.#inFlight.map(bare);
    let next: string | undefined;
    let fewest = Infinity;
    for (const to of this.#waiting.keys()) {
      const toAccount = count(accounts, bare(to));
      if (!toAccount) return to;
      const toAddress = count(this.#inFlight, to);
      const hasSlot = toAddress < MAX_PER_ADDRESS && toAccount < MAX_PER_ACCOUNT;
      if (!hasSlot || toAddress + toAccount >= fewest) continue;
      next = to;
      fewest = toAddress + toAccount;
    }
    return next;
  }
}

const count = (all: string[], one: string) => all.filter((each) => each === one).length;
