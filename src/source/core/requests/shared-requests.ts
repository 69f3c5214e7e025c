import { untilAborted } from '../../../utils/async.js';

/** One reason serves every abort, because a new one would cost a stack trace each time. */
const ABANDONED = new DOMException('Nobody waits for this request.', 'AbortError');

interface SharedRequest<Result> {
  result: Promise<Result>;
  controller: AbortController;
  callers: number;
}

/** Runs requests with the same key only once, and aborts one when its last caller has aborted. */
export class SharedRequests<Result> {
  readonly #running = new Map<string, SharedRequest<Result>>();

  async run(
    key: string,
    start: (signal: AbortSignal) => Promise<Result>,
    signal?: AbortSignal,
  ): Promise<Result> {
    signal?.throwIfAborted();
    const request = this.#running.get(key) ?? this.#start(key, start);
    request.callers++;
    try {
      return await untilAborted(request.result, signal);
    } catch (error) {
      // This caller joined a request that the others had just abandoned.
      if (error === ABANDONED && !signal?.aborted) return this.run(key, start, signal);
      throw error;
    } finally {
      if (!--request.callers && signal?.aborted) request.controller.abort(ABANDONED);
    }
  }

  has(key: string): boolean {
    return this.#running.has(key);
  }

  /** Makes the next caller start a new request. Those who wait still get the old one's result. */
  delete(key: string) {
    this.#running.delete(key);
  }

  clear() {
    this.#running.clear();
  }

  #start(key: string, start: (signal: AbortSignal) => Promise<Result>): SharedRequest<Result> {
    const controller = new AbortController();
    const request = { result: start(controller.signal), controller, callers: 0 };
    const finish = () => this.#running.get(key) === request && this.delete(key);
    request.result.then(finish, finish);
    this.#running.set(key, request);
    return request;
  }
}
