import type { ReactiveController, ReactiveElement } from 'lit';
import { attemptSafely, XmppError } from '../../error.js';
import { emit } from './events.js';

type Host<State> = ReactiveElement & { state: State; error?: XmppError };

/** Sets a tag's `state` and `error`, mirrors the state for `:state()`, and fires `xmpp-load`. */
export class StatusController<State extends string> implements ReactiveController {
  readonly #host: Host<State>;
  readonly #internals: ElementInternals;
  #customState?: State;
  #isLoadEventDue = false;

  constructor(host: Host<State>, internals: ElementInternals) {
    this.#host = host;
    this.#internals = internals;
    host.addController(this);
  }

  hostConnected() {
    this.#syncCustomState();
  }

  hostUpdated() {
    const host = this.#host;
    const hasLoaded = this.#isLoadEventDue && host.state === 'loaded';
    this.#isLoadEventDue = false;
    // The wait lets nested tags render first, so that a listener can focus them.
    if (hasLoaded) void host.updateComplete.then(() => emit(host, 'xmpp-load', { element: host }));
  }

  set(state: State, error?: XmppError) {
    if (state !== this.#host.state) this.#isLoadEventDue = true;
    this.#host.state = state;
    this.#host.error = error;
    this.#syncCustomState();
  }

  /** Reads the tag's new content, and sets the state to `loaded`, `error`, or else `emptyState`. */
  load<T>(read: () => T | undefined, emptyState: State): T | undefined {
    const content = attemptSafely(read);
    this.#isLoadEventDue = true;
    if (content instanceof XmppError) return void this.set('error' as State, content);
    this.set(content ? ('loaded' as State) : emptyState);
    return content;
  }

  #syncCustomState() {
    const { state } = this.#host;
    if (state === this.#customState) return;
    if (this.#customState) this.#internals.states.delete(this.#customState);
    this.#internals.states.add((this.#customState = state));
  }
}
