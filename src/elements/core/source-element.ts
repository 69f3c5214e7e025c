import { ContextConsumer } from '@lit/context';
import type { PropertyValues } from 'lit';
import { property } from 'lit/decorators.js';
import { bare, isBare, validJid } from '../../protocol/core/jid.js';
import { senderOf, unwrap } from '../../protocol/core/stanza.js';
import { sourceContext } from '../../source/core/context.js';
import type { DataSource } from '../../source/core/data-source.js';
import { pageSource } from '../../source/page-source.js';
import type { Element } from '../../xml/element.js';
import type { PageChange } from './page.js';
import { StanzaElement } from './stanza-element.js';

interface Unwrapped {
  /** The source that has cached the stanza's inline data. */
  source: DataSource;
  account?: string;
  message: Element;
  author?: string;
}

/** All tags that show a stanza share this, so its author survives a change of nick holder. */
const unwrappedByTree = new WeakMap<Element, Unwrapped>();

/** The base class of the tags that need a data source. */
export abstract class SourceElement extends StanzaElement {
  /** Wins over a source from `provideSource`. */
  @property({ attribute: false }) source?: DataSource;

  /** This is created on first use, so that tags far from the viewport request no context. */
  #consumer?: ContextConsumer<typeof sourceContext, this>;
  /** This outlives the consumer, for work that ends after the tag has left the page. */
  #providedSource?: DataSource;
  #unsubscribe?: () => void;

  override disconnectedCallback() {
    super.disconnectedCallback();
    this.#removeConsumer();
    if (this.#unsubscribe) this.requestUpdate();
  }

  /** @internal */
  override handlePageChange(change: PageChange) {
    if (change === 'provider') this.#removeConsumer();
    this.requestUpdate();
  }

  /** Runs after each update of a connected tag, and returns the function that unsubscribes. */
  protected subscribe?(): (() => void) | undefined;

  protected override updated(changed: PropertyValues) {
    this.#unsubscribe?.();
    this.#unsubscribe = this.isConnected ? this.subscribe?.() : undefined;
    super.updated(changed);
  }

  protected get activeSource(): DataSource {
    if (this.source) return this.source;
    if (this.isConnected) {
      this.#consumer ??= new ContextConsumer(this, { context: sourceContext, subscribe: true });
      this.#providedSource = this.#consumer.value;
    }
    return this.#providedSource ?? pageSource();
  }

  /** Unwraps a trusted carbon or archive result, and lets the source cache the inline data. */
  protected readMessage(): Element | undefined {
    return this.#unwrap()?.message;
  }

  /** Identifies the person behind an occupant's JID. The stanza's sender is its author. */
  protected authorAt(jid: string | undefined): string | undefined {
    const from = validJid(jid);
    if (!from || isBare(from)) return undefined;
    const unwrapped = this.#unwrap();
    if (unwrapped && from === senderOf(unwrapped.message)) return unwrapped.author;
    return this.activeSource.authorOf?.(from);
  }

  #unwrap(): Unwrapped | undefined {
    const tree = this.readTree();
    if (!tree) return undefined;
    const source = this.activeSource;
    const cached = unwrappedByTree.get(tree);
    const account = source.jid ? bare(source.jid) : cached?.account;
    if (cached?.source === source && cached.account === account) return cached;

    const message = unwrap(tree, account);
    const unwrapped: Unwrapped = { source, account, message };
    unwrappedByTree.set(tree, unwrapped);
    if (cached?.source !== source) source.keepContent?.(tree);
    const from = senderOf(message);
    if (from && !isBare(from)) unwrapped.author = source.authorOf?.(from, message);
    return unwrapped;
  }

  #removeConsumer() {
    if (!this.#consumer) return;
    this.#consumer.hostDisconnected();
    this.removeController(this.#consumer);
    this.#consumer = undefined;
  }
}
