import { bare } from '../../../protocol/core/jid.js';
import { within } from '../within.js';

/** How many requests may be in flight: in all, to one account or room, and to one address. */
const [SLOTS, PER_ACCOUNT, PER_ADDRESS] = [32, 24, 6];
/** After this, a silent one gives up its slot. */
const PATIENCE = 2000;

/** Returns its work, or nothing if it has none left. */
type Start = () => Promise<unknown> | undefined;

/** Limits the requests in flight, and shares them so that no silent or greedy peer holds up the rest. */
export class Slots {
  /** By address, those that wait. */
  readonly #queues = new Map<string, Start[]>();
  /** The address of each request in flight. */
  readonly #taken: string[] = [];

  /** Calls `start` when it is this address's turn. */
  add(to: string, start: Start) {
    if (!this.#queues.get(to)?.push(start)) this.#queues.set(to, [start]);
    this.#advance();
  }

  #advance() {
    for (let to; this.#taken.length < SLOTS && (to = this.#leastServed()) !== undefined;) {
      const queue = this.#queues.get(to)!;
      const start = queue.shift()!;
      if (!queue.length) this.#queues.delete(to);
      this.#taken.push(to);
      const work = start();
      if (work) void within(PATIENCE, work).then(this.#free.bind(this, to));
      else this.#taken.splice(this.#taken.indexOf(to), 1);
    }
  }

  #free(to: string) {
    this.#taken.splice(this.#taken.indexOf(to), 1);
    this.#advance();
  }

  #leastServed(): string | undefined {
    const accounts = this.#taken.map(bare);
    let [best, least] = [undefined as string | undefined, Infinity];
    for (const to of this.#queues.keys()) {
      const [own, shared] = [count(this.#taken, to), count(accounts, bare(to))];
      if (!shared) return to;
      const hasRoom = own < PER_ADDRESS && shared < PER_ACCOUNT;
      if (hasRoom && own + shared < least) [best, least] = [to, own + shared];
    }
    return best;
  }
}

const count = (all: string[], one: string) => all.filter((each) => each === one).length;
