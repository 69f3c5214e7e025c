import { LitElement, type PropertyValues } from 'lit';
import { property, state } from 'lit/decorators.js';
import { attemptSafely, callSafely, XmppError } from '../../error.js';
import { hint } from '../../hints/hint.js';
import { type Element, rootOf } from '../../xml/element.js';
import { readStanza, type StanzaInput } from '../../xml/read-stanza.js';
import { emit } from './events.js';
import { type PageChange, registerTag, unregisterTag } from './page.js';
import { adoptStyles } from './sheets.js';

/** Properties that take only objects. Their attributes are watched for the hint alone. */
const OBJECTS = ['source', 'locked'];

/** Trees that are read already. A tag hands its own, or a branch, to the tags that it renders. */
const trees = new WeakSet<object>();

/** What every tag shares: a stanza, an error, and news from the page. */
export abstract class StanzaElement extends LitElement {
  static override get observedAttributes() {
    return [...super.observedAttributes, 'lang', ...OBJECTS];
  }

  /** XML text, an `@xmpp/xml` element or a DOM element. Else, a child `<script type="application/xml">`. */
  @property() stanza?: StanzaInput;

  /** Why the tag failed, while it has. */
  @state() error?: XmppError;

  protected readonly internals = this.attachInternals();

  #input?: StanzaInput;
  #tree?: Element | XmppError;
  #children?: MutationObserver;

  override connectedCallback() {
    super.connectedCallback();
    registerTag(this);
    this.requestUpdate();
  }

  override disconnectedCallback() {
    super.disconnectedCallback();
    unregisterTag(this);
    this.#children?.disconnect();
    this.#children = undefined;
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

  /** The stanza, or why it cannot be read. It is the same object for as long as it says the same. */
  protected get tree(): Element | XmppError | undefined {
    const input = this.stanza || this.#scriptText();
    if (input === this.#input) return this.#tree;
    this.#input = input;
    const isRead = typeof input === 'object' && trees.has(rootOf(input as Element));
    const tree = isRead ? (input as Element) : input && attemptSafely(() => this.parse(input));
    // Frameworks make equal objects on every render, which must not clear a typed answer.
    if (!tree || !this.#tree || String(tree) !== String(this.#tree)) this.#tree = tree || undefined;
    if (this.#tree) trees.add(this.#tree);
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

  /** An exception would reach the host as an unhandled rejection. */
  protected override performUpdate() {
    callSafely(() => super.performUpdate());
  }

  protected override updated(changed: PropertyValues) {
    if (this.isConnected && !this.stanza && !this.#children) {
      this.#children = new MutationObserver(() => this.requestUpdate());
      this.#children.observe(this, { childList: true, characterData: true, subtree: true });
    }
    if (changed.has('error') && this.error) emit(this, 'xmpp-error', { error: this.error });
  }

  #scriptText(): string | undefined {
    if (!this.firstElementChild) return undefined;
    const text = this.querySelector(':scope > script[type="application/xml"]')?.textContent;
    return text?.trim() ? text : undefined;
  }
}
