/** With no layout, everything counts as in view. */
class EverythingInView {
  readonly #report: (entries: object[]) => void;

  constructor(report: (entries: object[]) => void) {
    this.#report = report;
  }

  observe(target: Element) {
    queueMicrotask(() => this.#report([{ target, isIntersecting: true, intersectionRatio: 1 }]));
  }

  unobserve() {}

  disconnect() {}
}

function checkVisibility(this: Element): boolean {
  const parent = this.parentElement ?? (this.parentNode as ShadowRoot | null)?.host;
  return this.isConnected && !this.hasAttribute('hidden') && (parent?.checkVisibility() ?? true);
}

/** jsdom has none of these, and happy-dom fires `close` at once, where a browser waits for a task. */
const dialog = {
  show(this: HTMLDialogElement) {
    this.open = true;
  },
  showModal(this: HTMLDialogElement) {
    this.open = true;
    this.setAttribute('state-modal', '');
  },
  close(this: HTMLDialogElement) {
    if (!this.open) return;
    this.open = false;
    this.removeAttribute('state-modal');
    setTimeout(() => this.dispatchEvent(new Event('close')));
  },
};

/** happy-dom looks for a button's `form` in the document, also from inside a shadow root. */
function findFormsInShadowRoots() {
  Object.defineProperty(HTMLButtonElement.prototype, 'form', {
    configurable: true,
    get(this: HTMLButtonElement) {
      const id = this.getAttribute('form');
      return id
        ? (this.getRootNode() as Partial<Document>).getElementById?.(id)
        : this.closest('form');
    },
  });
}

/** Nothing is decoded, so a picture counts as loaded once it has a URL. */
function loadImagesAtOnce() {
  const src = Object.getOwnPropertyDescriptor(HTMLImageElement.prototype, 'src')!;
  Object.defineProperty(HTMLImageElement.prototype, 'src', {
    ...src,
    set(this: HTMLImageElement, url: string) {
      src.set!.call(this, url);
      setTimeout(() => this.dispatchEvent(new Event('load')));
    },
  });
}

/** Adds each member that an object lacks. */
function addMissing(target: object, members: object) {
  for (const [name, member] of Object.entries(members)) {
    if (!Reflect.get(target, name)) Reflect.set(target, name, member);
  }
}

export function polyfillPage() {
  // A test runner may copy the page's globals to an object of its own.
  for (const scope of new Set([globalThis, document.defaultView!])) {
    // That of happy-dom never reports.
    Reflect.set(scope, 'IntersectionObserver', EverythingInView);
    addMissing(scope, {
      matchMedia: (media: string) => Object.assign(new EventTarget(), { media, matches: false }),
      requestAnimationFrame: (callback: () => void) => setTimeout(callback),
      createImageBitmap: () => Promise.reject(new Error('This page cannot decode pictures.')),
    });
  }
  addMissing(Element.prototype, { checkVisibility, scrollIntoView() {} });
  Object.assign(HTMLDialogElement.prototype, dialog);
  addMissing(URL, { createObjectURL: () => `blob:${Math.random()}`, revokeObjectURL() {} });
  loadImagesAtOnce();
  findFormsInShadowRoots();
}
