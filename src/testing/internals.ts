import {
  forceElementInternalsPolyfill,
  isElementInternalsSupported,
} from 'element-internals-polyfill/dist/element-internals.js';

/** The polyfill's own set takes only the `--name` of an early draft. This one mirrors states as attributes. */
class States extends Set<string> {
  readonly #element: Element;

  constructor(element: Element) {
    super();
    this.#element = element;
  }

  override add(state: string) {
    this.#element.setAttribute(`state-${state}`, '');
    return super.add(state);
  }

  override delete(state: string) {
    this.#element.removeAttribute(`state-${state}`);
    return super.delete(state);
  }
}

type Query = (this: Node, selector: string) => unknown;

/** Makes the methods that take a selector understand `:state()` and `:modal`. */
function translateStates(node: Node) {
  for (const name of ['matches', 'closest', 'querySelector', 'querySelectorAll']) {
    let owner: object | null = node;
    while (owner && !Object.hasOwn(owner, name)) owner = Reflect.getPrototypeOf(owner);
    if (!owner) continue;
    const query = Reflect.get(owner, name) as Query;
    Reflect.set(owner, name, function (this: Node, selector: string) {
      return query.call(
        this,
        `${selector}`.replace(/:state\(([\w-]+)\)|:(modal)/g, '[state-$1$2]'),
      );
    });
  }
}

export function polyfillInternals() {
  if (!isElementInternalsSupported()) forceElementInternalsPolyfill(false);
  const { attachInternals } = HTMLElement.prototype;
  HTMLElement.prototype.attachInternals = function () {
    const internals = attachInternals.call(this);
    return Object.defineProperty(internals, 'states', { value: new States(this) });
  };
  [document, document.createElement('div'), document.createDocumentFragment()].forEach(
    translateStates,
  );
}
