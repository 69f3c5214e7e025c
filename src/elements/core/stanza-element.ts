import { type CSSResult, LitElement, type PropertyValues } from 'lit';
import { property, state } from 'lit/decorators.js';
import { attemptSafely, callSafely, XmppError } from '../../error.js';
import { hint } from '../../hints/hint.js';
import { memoize } from '../../utils/memoize.js';
import { type Element, rootOf } from '../../xml/element.js';
import { readStanza, type StanzaInput } from '../../xml/read-stanza.js';
import { emit } from './events.js';
import { type PageChange, registerTag, unregisterTag } from './page.js';

/** These properties take only objects. Their attributes are observed only to warn of that. */
const OBJECT_PROPERTIES = ['source', 'locked'];

/** A tag passes its parsed tree, or a branch, to nested tags, which need not parse it again. */
const parsedTrees = new WeakSet<object>();

/** The base class of all tags. It parses the stanza, fires `xmpp-error` and follows the page. */
export abstract class StanzaElement extends LitElement {
  static override get observedAttributes() {
    return [...super.observedAttributes, 'lang', ...OBJECT_PROPERTIES];
  }

  /** XML text, an `@xmpp/xml` element or a DOM element. Else, a child `<script type="application/xml">`. */
  @property() stanza?: StanzaInput;

  /** Why the tag failed, while it has. */
  @state() error?: XmppError;

  protected readonly internals = this.attachInternals();

  #input?: StanzaInput;
  #tree?: Element | XmppError;
  #childObserver?: MutationObserver;

  override connectedCallback() {
    super.connectedCallback();
    registerTag(this);
    this.requestUpdate();
  }

  override disconnectedCallback() {
    super.disconnectedCallback();
    unregisterTag(this);
    this.#childObserver?.disconnect();
    this.#childObserver = undefined;
  }

  override attributeChangedCallback(name: string, old: string | null, value: string | null) {
    super.attributeChangedCallback(name, old, value);
    if (name === 'lang') this.requestUpdate();
    if (value?.startsWith('[object ')) hint('objectAsAttribute', `<${this.localName} ${name}>`);
  }

  /** @internal */
  adoptedCallback() {
    adoptStyles(this);
  }

  protected override createRenderRoot() {
    if (this.ownerDocument === document) return super.createRenderRoot();
    const root = this.attachShadow((this.constructor as typeof LitElement).shadowRootOptions);
    adoptStyles(this);
    return root;
  }

  /** @internal */
  handlePageChange(change: PageChange) {
    if (change !== 'provider') this.requestUpdate();
  }

  /** The stanza, or why it cannot be read. Equal input keeps the same object. */
  protected get tree(): Element | XmppError | undefined {
    const input = this.stanza || this.#scriptText();
    if (input === this.#input) return this.#tree;
    this.#input = input;
    const isParsed = typeof input === 'object' && parsedTrees.has(rootOf(input as Element));
    const tree = isParsed ? (input as Element) : input && attemptSafely(() => this.parse(input));
    // Frameworks make equal objects on every render, which must not clear a typed answer.
    if (!tree || !this.#tree || String(tree) !== String(this.#tree)) this.#tree = tree || undefined;
    if (this.#tree) parsedTrees.add(this.#tree);
    return this.#tree;
  }

  protected parse(input: StanzaInput): Element {
    return readStanza(input);
  }

  /** The stanza. Throws if it cannot be read. */
  protected readTree(): Element | undefined {
    const { tree } = this;
    if (tree instanceof XmppError) throw tree;
    return tree;
  }

  /** An exception is logged, since it would reach the host as an unhandled rejection. */
  protected override performUpdate() {
    callSafely(() => super.performUpdate());
  }

  protected override updated(changed: PropertyValues) {
    if (this.isConnected && !this.stanza && !this.#childObserver) {
      this.#childObserver = new MutationObserver(() => this.requestUpdate());
      this.#childObserver.observe(this, { childList: true, characterData: true, subtree: true });
    }
    if (changed.has('error') && this.error)
      emit(this, 'xmpp-error', { error: this.error, element: this });
  }

  #scriptText(): string | undefined {
    if (!this.firstElementChild) return undefined;
    const text = this.querySelector(':scope > script[type="application/xml"]')?.textContent;
    return text?.trim() ? text : undefined;
  }
}

/** A style sheet works only in the document that created it, and Lit creates each just once. */
const sheetsIn = memoize(({ defaultView }: Document) =>
  memoize(({ cssText }: CSSResult) => {
    const sheet = new defaultView!.CSSStyleSheet();
    sheet.replaceSync(cssText);
    return sheet;
  }),
);

/** Gives a tag its styles in the document that it is in now. */
function adoptStyles(tag: LitElement) {
  const { ownerDocument, shadowRoot } = tag;
  const styles = (tag.constructor as typeof LitElement).elementStyles as CSSResult[];
  if (shadowRoot && ownerDocument.defaultView)
    shadowRoot.adoptedStyleSheets = styles.map(sheetsIn(ownerDocument));
}
