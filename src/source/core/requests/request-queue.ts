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
  /** The requests that wait, by account and address, so that a full room is passed over at once. */
  readonly #waiting = new Map<string, Map<string, Start[]>>();
  /** The address of each request in flight. */
  readonly #inFlight: string[] = [];

  /** Calls `start` when it is this address's turn. */
  add(to: string, start: Start) {
    const queues = this.#waiting.get(bare(to)) ?? new Map<string, Start[]>();
    this.#waiting.set(bare(to), queues);
    if (!queues.get(to)?.push(start)) queues.set(to, [start]);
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
    const queues = this.#waiting.get(bare(to))!;
    const start = queues.get(to)!.shift()!;
    if (!queues.get(to)!.length) queues.delete(to);
    if (!queues.size) this.#waiting.delete(bare(to));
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
    for (const [account, queues] of this.#waiting) {
      const toAccount = count(accounts, account);
      for (const to of toAccount < MAX_PER_ACCOUNT ? queues.keys() : []) {
        if (!toAccount) return to;
        const toAddress = count(this.#inFlight, to);
        if (toAddress < MAX_PER_ADDRESS && toAddress + toAccount < fewest) {
          next = to;
          fewest = toAddress + toAccount;
        }
        if (!toAddress) break;
      }
    }
    return next;
  }
}

const count = (all: string[], one: string) => all.filter((each) => each === one).length;
