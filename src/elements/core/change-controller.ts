import type { ReactiveController, ReactiveControllerHost } from 'lit';

export const hasChanged = (last: unknown[] | undefined, values: unknown[]) =>
  !last?.every((value, index) => Object.is(value, values[index]));

/** Calls back before the first render, and before each later one for which a value has changed. */
export class ChangeController implements ReactiveController {
  readonly #read: () => unknown[];
  readonly #onChange: () => void;
  #values?: unknown[];

  constructor(host: ReactiveControllerHost, read: () => unknown[], onChange: () => void) {
    this.#read = read;
    this.#onChange = onChange;
    host.addController(this);
  }

  hostUpdate() {
    const last = this.#values;
    this.#values = this.#read();
    if (hasChanged(last, this.#values)) this.#onChange();
  }
}
