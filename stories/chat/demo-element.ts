import { LitElement } from 'lit';

/** A piece of a demo. It has no shadow root, so that the tags are plain to see in the inspector. */
export class DemoElement extends LitElement {
  override createRenderRoot() {
    return this;
  }
}

/** A hot update runs a module again, which would make `@customElement` throw. */
export function define(name: string, element: CustomElementConstructor) {
  if (!customElements.get(name)) customElements.define(name, element);
}
