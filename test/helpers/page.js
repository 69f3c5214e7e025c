import { until } from './wait.js';

const undos = [];

afterEach(async () => {
  for (const undo of undos.splice(0).reverse()) await undo();
});

/** Runs when the test ends. */
export const cleanUp = (undo) => undos.push(undo);

/** Makes an element with properties. `style` is CSS text. */
export function create(name, properties = {}, ...children) {
  const element = Object.assign(document.createElement(name), properties);
  element.append(...children);
  return element;
}

/** Puts an element in the page for one test. */
export function mount(name, properties, ...children) {
  const element = document.body.appendChild(create(name, properties, ...children));
  cleanUp(() => element.remove());
  return element;
}

/** Every match below an element, through shadow roots. */
export function queryAll(root, selector) {
  const below = [root.shadowRoot, root].flatMap((parent) => [...(parent?.children ?? [])]);
  return below.flatMap((child) => [
    ...(child.matches(selector) ? [child] : []),
    ...queryAll(child, selector),
  ]);
}

export const part = (tag, name) => queryAll(tag, `[part~="${name}"]`)[0];

export const reaches = (tag, state) => until(() => tag.state === state && !tag.isUpdatePending);

/** The events of a type, as they come. */
export function record(target, type) {
  const events = [];
  const listener = (event) => events.push(event);
  target.addEventListener(type, listener);
  cleanUp(() => target.removeEventListener(type, listener));
  return events;
}

/** Replaces a property for one test. */
export function replace(object, name, value) {
  const own = Object.getOwnPropertyDescriptor(object, name);
  Object.defineProperty(object, name, { value, configurable: true, writable: true });
  cleanUp(() => (own ? Object.defineProperty(object, name, own) : delete object[name]));
}

/** The object URLs that are made from now on, for as long as they live. */
export function liveUrls() {
  const live = new Set();
  const { createObjectURL, revokeObjectURL } = URL;
  replace(URL, 'createObjectURL', (blob) => {
    const url = createObjectURL(blob);
    live.add(url);
    return url;
  });
  replace(URL, 'revokeObjectURL', (url) => {
    live.delete(url);
    revokeObjectURL(url);
  });
  return live;
}
