import { LitElement } from 'lit';

/** A piece of a demo. It has no shadow root, so that the tags are plain to see in the inspector. */
export class DemoElement extends LitElement {
  createRenderRoot() {
    return this;
  }
}

/** A hot update runs a module again. */
export function define(name, element) {
  if (!customElements.get(name)) customElements.define(name, element);
}
