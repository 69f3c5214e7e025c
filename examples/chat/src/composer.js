// The field to write in, and the files that wait to be sent.
import { xml } from '@xmpp/client';
import { html, nothing } from 'lit';
import { live } from 'lit/directives/live.js';
import { repeat } from 'lit/directives/repeat.js';
import { SEND } from './icons.js';

/** Each conversation has its own picker, so that a file goes where it was meant to, also after a switch. */
function pickers({ chats, current }, send) {
  const picker = (chat) =>
    html`<xmpp-file-picker
      for=${chat === current ? 'conversation' : nothing}
      ?hidden=${chat !== current}
      @change=${({ target }) => (chat.hasFiles = target.files.length > 0)}
      @xmpp-upload=${({ detail }) => send(chat, detail.elements)}
    ></xmpp-file-picker>`;
  const needed = [...chats.values()].filter((chat) => chat === current || chat.hasFiles);
  return repeat(needed, ({ jid }) => jid, picker);
}

function sendOnEnter(event) {
  if (event.key !== 'Enter' || event.shiftKey || event.isComposing) return;
  event.preventDefault();
  event.target.form.requestSubmit();
}

export function composer(account) {
  const chat = account.current;
  function send(to, children) {
    account.send(to, children);
    if (to === account.current) document.querySelector('.log').scrollTop = 0;
  }
  function submit(event) {
    event.preventDefault();
    const field = event.target.elements.text;
    if (field.value.trim()) send(chat, xml('body', {}, field.value));
    field.value = chat.draft = '';
    event.target.querySelector('xmpp-file-picker:not([hidden])').upload();
  }
  return html`<form class="composer" ?hidden=${!chat} @submit=${submit}>
    ${pickers(account, send)}
    <textarea
      name="text"
      rows="1"
      dir="auto"
      aria-label="Message"
      placeholder="Write a message"
      .value=${live(chat?.draft ?? '')}
      @input=${({ target }) => (chat.draft = target.value)}
      @keydown=${sendOnEnter}
    ></textarea>
    <button class="round primary" aria-label="Send">${SEND}</button>
  </form>`;
}
