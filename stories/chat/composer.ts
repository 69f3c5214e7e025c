import { html } from 'lit';
import { type Sticker, stickers } from '../art/stickers.js';
import type { EventOn } from '../support/events.js';
import { TEA } from '../support/world.js';
import type { Chats, Upload } from './chats.js';

/** Sends the files of a paste or a drop, and leaves text to the browser. */
export function sendTransferred(chats: Chats, event: Event, transfer: DataTransfer | null) {
  for (const file of transfer?.files ?? []) {
    event.preventDefault();
    void chats.sendFile(file);
  }
}

function renderUpload({ name, done, problem, cancel }: Upload) {
  const status = problem
    ? html`<span role="alert">${problem}</span>`
    : html`<progress aria-label="Sending ${name}" value=${done}></progress>`;
  return html`<div class="upload">
    <b>${name}</b>
    ${status}
    <button type="button" class="text-button" @click=${cancel}>
      ${problem ? 'Dismiss' : 'Cancel'}
    </button>
  </div>`;
}

export function renderComposer(chats: Chats) {
  const send = (event: EventOn<HTMLFormElement>) => {
    event.preventDefault();
    const text = String(new FormData(event.target).get('text')).trim();
    if (text) chats.say(text);
    event.target.reset();
  };
  const attach = ({ target }: EventOn<HTMLInputElement>) => {
    for (const file of target.files ?? []) void chats.sendFile(file);
    target.value = '';
  };
  const stickerButton = (sticker: Sticker) =>
    html`<button type="button" @click=${() => chats.sendSticker(sticker)}>
      <xmpp-cid-img
        cid=${sticker.cid}
        from="${TEA}/Mei"
        alt=${sticker.alt}
        width="36"
        height="36"
      ></xmpp-cid-img>
    </button>`;
  return html`<form
    class="composer"
    @submit=${send}
    @paste=${(event: ClipboardEvent) => sendTransferred(chats, event, event.clipboardData)}
  >
    ${[...chats.current.uploads].map(renderUpload)}
    <div class="tray" role="group" aria-label="Send a sticker">
      ${Object.values(stickers).map(stickerButton)}
    </div>
    <input
      class="input"
      name="text"
      dir="auto"
      aria-label="Message"
      placeholder="Say something"
      autocomplete="off"
    />
    <label class="attach" title="Attach a file">
      <svg viewBox="0 0 24 24" aria-hidden="true">
        <path d="M18 7v9a6 6 0 0 1-12 0V6.5a4 4 0 0 1 8 0V16a2 2 0 0 1-4 0V8"></path>
      </svg>
      <input type="file" multiple aria-label="Attach a file" @change=${attach} />
    </label>
    <button class="button primary">Send</button>
  </form>`;
}
