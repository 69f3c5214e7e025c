/** Registers a tag, unless another copy of the library has done so, or there is no DOM. */
export function define(name: string, constructor: CustomElementConstructor) {
  const registry = globalThis.customElements as CustomElementRegistry | undefined;
  if (registry && !registry.get(name)) registry.define(name, constructor);
}
