import { LitElement } from 'lit';

/** The base of the demo's elements. It has no shadow root, so the tags are easy to inspect. */
export class DemoElement extends LitElement {
  override createRenderRoot() {
    return this;
  }
}

/** A hot update runs a module again, which would make `@customElement` throw. */
export function define(name: string, element: CustomElementConstructor) {
  if (!customElements.get(name)) customElements.define(name, element);
}
