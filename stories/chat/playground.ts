import { html, nothing, type TemplateResult } from 'lit';
import { state } from 'lit/decorators.js';
import { BOB_DIALECTS } from '../../src/protocol/bob/data.js';
import { readStanza } from '../../src/xml/read-stanza.js';
import { findAll } from '../../src/xml/element.js';
import type { EventOn } from '../support/events.js';
import { booking, searchResult } from '../support/forms.js';
import { challenge, inlineSticker, invitation, vCard } from '../support/stanzas.js';
import { DemoElement } from './demo-element.js';

const SAMPLES = {
  Sticker: inlineSticker,
  CAPTCHA: challenge,
  vCard,
  Invitation: invitation,
  Form: booking,
  Table: searchResult,
  'Launch file': '<jabber>\n  <subscribe jid="mei@example.org"/>\n</jabber>',
};

const FORMS = ['jabber:x:data', 'jabber:iq:register'];

/** Whether the stanza has such an element, at any depth. */
type Has = (name: string, xmlns?: string) => boolean;

interface Tag {
  name: keyof HTMLElementTagNameMap;
  fits: (has: Has) => boolean;
  render: (stanza: string) => TemplateResult;
}

/** Each tag, whether it has something to show for a stanza, and how it is given one. */
const TAGS: Tag[] = [
  {
    name: 'xmpp-avatar',
    fits: (has) => has('vCard') || has('presence') || has('metadata', 'urn:xmpp:avatar:metadata'),
    render: (stanza) => html`<xmpp-avatar class="large" .stanza=${stanza}></xmpp-avatar>`,
  },
  {
    name: 'xmpp-message-body',
    fits: (has) => has('body'),
    render: (stanza) =>
      html`<xmpp-message-body class="bubble" .stanza=${stanza}></xmpp-message-body>`,
  },
  {
    name: 'xmpp-cid-img',
    fits: (has) => BOB_DIALECTS.some((ns) => has('data', ns)) && !has('img') && !has('media'),
    render: (stanza) => html`<xmpp-cid-img .stanza=${stanza}></xmpp-cid-img>`,
  },
  {
    name: 'xmpp-data-form',
    fits: (has) => has('x', FORMS[0]) || has('query', FORMS[1]),
    render: (stanza) => html`<xmpp-data-form .stanza=${stanza}></xmpp-data-form>`,
  },
  {
    name: 'xmpp-media-field',
    fits: (has) => has('media') && !has('x', FORMS[0]),
    render: (stanza) => html`<xmpp-media-field .stanza=${stanza}></xmpp-media-field>`,
  },
  {
    name: 'xmpp-launch-link',
    fits: (has) => has('jabber') || has('invite') || has('x', 'jabber:x:conference'),
    render: (stanza) => html`<xmpp-launch-link qr .stanza=${stanza}></xmpp-launch-link>`,
  },
];

function renderStanza(text: string) {
  let stanza;
  try {
    stanza = readStanza(text);
  } catch (error) {
    return html`<p class="note" role="status">${(error as Error).message}</p>`;
  }
  const has: Has = (name, xmlns) =>
    findAll(stanza, (element) => element.is(name, xmlns)).length > 0;
  const tags = TAGS.filter(({ fits }) => fits(has));
  if (!tags.length) return html`<p class="note" role="status">No tag shows this stanza.</p>`;
  return tags.map(
    ({ name, render }) =>
      html`<section>
        <h3><code dir="ltr">&lt;${name}&gt;</code></h3>
        ${render(text)}
      </section>`,
  );
}

/** Renders any pasted stanza with the tags that fit it. */
export class Playground extends DemoElement {
  @state() private text = SAMPLES.Sticker;

  override render() {
    const sample = ([name, text]: [string, string]) =>
      html`<button aria-pressed=${text === this.text} @click=${() => (this.text = text)}>
        ${name}
      </button>`;
    return html`<div class="editor">
        <div class="chips" role="group" aria-label="Samples">
          ${Object.entries(SAMPLES).map(sample)}
        </div>
        <label class="note" for="stanza">Paste any stanza</label>
        <textarea
          id="stanza"
          class="input"
          dir="ltr"
          spellcheck="false"
          .value=${this.text}
          @input=${({ target }: EventOn<HTMLTextAreaElement>) => (this.text = target.value)}
        ></textarea>
      </div>
      <div class="shown">${this.text.trim() ? renderStanza(this.text) : nothing}</div>`;
  }
}
