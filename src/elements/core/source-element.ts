import { ContextConsumer } from '@lit/context';
import { property } from 'lit/decorators.js';
import { bare } from '../../protocol/core/jid.js';
import { unwrap } from '../../protocol/core/stanza.js';
import { sourceContext } from '../../source/core/context.js';
import type { DataSource } from '../../source/core/data-source.js';
import { pageSource } from '../../source/page-source.js';
import type { Element } from '../../xml/element.js';
import type { PageChange } from './page.js';
import { StanzaElement } from './stanza-element.js';

/** The source that has each stanza's bytes, since many tags may show one stanza. */
const keptBy = new WeakMap<Element, DataSource>();

/** A tag that asks a data source. */
export abstract class SourceElement extends StanzaElement {
  /** Wins over a source from `provideSource`. */
  @property({ attribute: false }) source?: DataSource;

  /** Made on first use, so that the thousands of tags far from the viewport ask nobody. */
  #consumer?: ContextConsumer<typeof sourceContext, this>;
  /** Outlasts the consumer, for work that ends after the tag has left the page. */
  #provided?: DataSource;

  override disconnectedCallback() {
    super.disconnectedCallback();
    this.#forgetProvider();
  }

  /** @internal */
  override pageChanged(change: PageChange) {
    if (change === 'provider') this.#forgetProvider();
    this.requestUpdate();
  }

  protected get activeSource(): DataSource {
    if (this.source) return this.source;
    if (this.isConnected) {
      this.#consumer ??= new ContextConsumer(this, { context: sourceContext, subscribe: true });
      this.#provided = this.#consumer.value;
    }
    return this.#provided ?? pageSource();
  }

  /** The stanza, out of a carbon or archive result that can vouch for it. Its bytes go to the source. */
  protected readMessage(): Element | undefined {
    const tree = this.readTree();
    if (!tree) return undefined;
    const source = this.activeSource;
    if (keptBy.get(tree) !== source) {
      keptBy.set(tree, source);
      source.keepContent?.(tree);
    }
    return unwrap(tree, source.jid && bare(source.jid));
  }

  #forgetProvider() {
    if (!this.#consumer) return;
    this.#consumer.hostDisconnected();
    this.removeController(this.#consumer);
    this.#consumer = undefined;
  }
}
