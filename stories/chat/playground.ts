import type { Element } from '@xmpp/xml';
import { html, nothing, type TemplateResult } from 'lit';
import { state } from 'lit/decorators.js';
import { keyed } from 'lit/directives/keyed.js';
import type { XmppEventMap } from 'xmpp-elements';
import { BOB_DIALECTS } from '../../src/protocol/bob/data.js';
import { COMMANDS } from '../../src/protocol/core/namespaces.js';
import { readFiles } from '../../src/protocol/file/read-files.js';
import { readStanza } from '../../src/xml/read-stanza.js';
import { findAll } from '../../src/xml/element.js';
import type { EventOn } from '../support/events.js';
import { urlOf } from '../support/files.js';
import { booking, searchResult } from '../support/forms.js';
import { challenge, inlineSticker, invitation, message, vCard } from '../support/stanzas.js';
import { DemoElement } from './demo-element.js';

const SAMPLES = {
  Sticker: inlineSticker,
  CAPTCHA: challenge,
  File: message({ extra: `<x xmlns="jabber:x:oob"><url>${urlOf('boat.jpg')}</url></x>` }),
  vCard,
  Invitation: invitation,
  Form: booking,
  Table: searchResult,
  Command: `<iq type="result" from="example.org">
  <query xmlns="http://jabber.org/protocol/disco#items" node="${COMMANDS}">
    <item jid="example.org" node="order-tea" name="Order tea"/>
  </query>
</iq>`,
  'Launch file': '<jabber>\n  <subscribe jid="mei@example.org"/>\n</jabber>',
};

const FORMS = ['jabber:x:data', 'jabber:iq:register'];

/** The innermost message is the one in a carbon or an archive result. */
const filesIn = (stanza: Element) =>
  readFiles(findAll(stanza, (element) => element.is('message')).at(-1));

/** A command, or a list of them. */
const commandIn = (stanza: Element) =>
  findAll(
    stanza,
    (element) => element.is('command', COMMANDS) || element.attrs.node === COMMANDS,
  )[0];

/** Whether the stanza has such an element, at any depth. */
type Has = (name: string, xmlns?: string) => boolean;

interface Tag {
  name: keyof HTMLElementTagNameMap;
  fits: (has: Has, stanza: Element) => boolean;
  render: (stanza: Element) => TemplateResult | TemplateResult[];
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
    fits: (has, stanza) => has('body') || filesIn(stanza).length > 0,
    render: (stanza) =>
      html`<xmpp-message-body class="bubble" .stanza=${stanza}></xmpp-message-body>`,
  },
  {
    name: 'xmpp-attachment',
    fits: (_, stanza) => filesIn(stanza).length > 0,
    render: (stanza) =>
      filesIn(stanza).map(
        (_, index) => html`<xmpp-attachment index=${index} .stanza=${stanza}></xmpp-attachment>`,
      ),
  },
  {
    name: 'xmpp-command',
    fits: (_, stanza) => !!commandIn(stanza),
    render(stanza) {
      const { node } = commandIn(stanza)!.attrs;
      const jid = stanza.attrs.from ?? stanza.attrs.to ?? 'example.org';
      return html`<xmpp-command
        jid=${jid}
        node=${node === COMMANDS ? nothing : node}
      ></xmpp-command>`;
    },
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

/** Shows why a tag has failed, since some tags only fall back to initials or to nothing. */
function showError({ currentTarget, detail }: XmppEventMap['xmpp-error']) {
  const { code, message } = detail.error;
  (currentTarget as HTMLElement).querySelector('.error')!.textContent = `${code}: ${message}`;
}

function renderStanza(text: string) {
  let stanza: Element;
  try {
    stanza = readStanza(text);
  } catch (error) {
    return html`<p class="note" role="status">${(error as Error).message}</p>`;
  }
  const has: Has = (name, xmlns) =>
    findAll(stanza, (element) => element.is(name, xmlns)).length > 0;
  const tags = TAGS.filter(({ fits }) => fits(has, stanza));
  if (!tags.length) return html`<p class="note" role="status">No tag shows this stanza.</p>`;
  return tags.map(
    ({ name, render }) =>
      html`<section @xmpp-error=${showError}>
        <h3><code dir="ltr">&lt;${name}&gt;</code></h3>
        ${render(stanza)}
        <p class="note error" role="status"></p>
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
      <div class="shown">
        ${this.text.trim() ? keyed(this.text, renderStanza(this.text)) : nothing}
      </div>`;
  }
}
