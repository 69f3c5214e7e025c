import { ContextConsumer } from '@lit/context';
import { property } from 'lit/decorators.js';
import { bare, isBare, validJid } from '../../protocol/core/jid.js';
import { senderOf, unwrap } from '../../protocol/core/stanza.js';
import { sourceContext } from '../../source/core/context.js';
import type { DataSource } from '../../source/core/data-source.js';
import { pageSource } from '../../source/page-source.js';
import type { Element } from '../../xml/element.js';
import type { PageChange } from './page.js';
import { StanzaElement } from './stanza-element.js';

interface Reading {
  /** The source that has the stanza's bytes. */
  source: DataSource;
  account?: string;
  message: Element;
  author?: string;
}

/** Many tags may show one stanza, and its author stays the same whoever takes their nick. */
const readings = new WeakMap<Element, Reading>();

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
  override handlePageChange(change: PageChange) {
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
    return this.#read()?.message;
  }

  /** Which person in a room the tag means by a JID: the stanza's author, if it is their JID. */
  protected authorAt(jid: string | undefined): string | undefined {
    const from = validJid(jid);
    if (!from || isBare(from)) return undefined;
    const reading = this.#read();
    if (reading && from === senderOf(reading.message)) return reading.author;
    return this.activeSource.authorOf?.(from);
  }

  #read(): Reading | undefined {
    const tree = this.readTree();
    if (!tree) return undefined;
    const source = this.activeSource;
    const last = readings.get(tree);
    const account = source.jid ? bare(source.jid) : last?.account;
    if (last?.source === source && last.account === account) return last;

    const message = unwrap(tree, account);
    const reading: Reading = { source, account, message };
    readings.set(tree, reading);
    if (last?.source !== source) source.keepContent?.(tree);
    const from = senderOf(message);
    if (from && !isBare(from)) reading.author = source.authorOf?.(from, message);
    return reading;
  }

  #forgetProvider() {
    if (!this.#consumer) return;
    this.#consumer.hostDisconnected();
    this.removeController(this.#consumer);
    this.#consumer = undefined;
  }
}
