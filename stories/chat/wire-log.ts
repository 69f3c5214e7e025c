import type { Element } from '@xmpp/xml';
import { html } from 'lit';
import { property } from 'lit/decorators.js';
import { guard } from 'lit/directives/guard.js';
import { repeat } from 'lit/directives/repeat.js';
import { elide, prettyXml } from '../support/pretty-xml.js';
import type { World } from '../support/world.js';
import { DemoElement } from './demo-element.js';

const MAX_ENTRIES = 100;

interface Entry {
  stanza: Element;
  direction: 'sent' | 'received';
}

function summaryOf(stanza: Element): string {
  const { type } = stanza.attrs;
  const [payload] = stanza.getChildElements();
  const hash = stanza.getChild('x', 'vcard-temp:x:update')?.getChildText('photo');
  if (stanza.is('iq')) return `${type} ${payload?.name ?? ''}`;
  if (stanza.getChild('captcha')) return 'captcha';
  return type ?? (hash ? `photo ${hash.slice(0, 7)}` : '');
}

function renderEntry({ stanza, direction }: Entry) {
  const isSent = direction === 'sent';
  return html`<li>
    <details>
      <summary>
        <span class="arrow ${direction}" role="img" aria-label=${direction}
          >${isSent ? '↑' : '↓'}</span
        >
        <span><b>${stanza.name}</b> ${summaryOf(stanza)}</span>
        <span class="peer">${stanza.attrs[isSent ? 'to' : 'from']}</span>
      </summary>
      <pre>${elide(prettyXml(stanza))}</pre>
    </details>
  </li>`;
}

/** Lists the stanzas sent and received, newest first, with the cache's statistics. */
export class WireLog extends DemoElement {
  @property({ attribute: false }) world!: World;

  #entries: Entry[] = [];
  #requests = 0;
  #unwatch?: () => void;
  #timer?: ReturnType<typeof setInterval>;

  override connectedCallback() {
    super.connectedCallback();
    this.#unwatch = this.world.adapter.watch((stanza, direction) => {
      if (direction === 'sent' && stanza.attrs.type === 'get') this.#requests++;
      this.#entries = [{ stanza, direction }, ...this.#entries].slice(0, MAX_ENTRIES);
      this.requestUpdate();
    });
    // A cache hit sends no stanza and fires no event, so the figures are polled.
    this.#timer = setInterval(() => this.requestUpdate(), 250);
  }

  override disconnectedCallback() {
    super.disconnectedCallback();
    this.#unwatch?.();
    clearInterval(this.#timer);
  }

  override render() {
    const { entries, bytes, hits } = this.world.cache.stats;
    const figures = {
      Requests: this.#requests,
      'Cache hits': hits,
      Pictures: entries,
      kB: Math.round(bytes / 1000),
    };
    return html`<dl class="figures">
        ${Object.entries(figures).map(
          ([name, value]) =>
            html`<div>
              <dt class="note">${name}</dt>
              <dd>${value}</dd>
            </div>`,
        )}
      </dl>
      <ol dir="ltr">
        ${repeat(
          this.#entries,
          (entry) => entry,
          (entry) => guard([], () => renderEntry(entry)),
        )}
      </ol>`;
  }
}
