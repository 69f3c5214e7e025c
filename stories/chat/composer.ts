import { html, nothing } from 'lit';
import { live } from 'lit/directives/live.js';
import { repeat } from 'lit/directives/repeat.js';
import type { XmppEventMap, XmppFilePicker } from 'xmpp-elements';
import { type Sticker, stickers } from '../art/stickers.js';
import type { EventOn } from '../support/events.js';
import { TEA } from '../support/world.js';
import type { Chat, Chats } from './chats.js';

/** Each conversation has its own picker, so that its uploads go on while another shows. */
function renderPickers(chats: Chats) {
  const picker = (chat: Chat) =>
    html`<xmpp-file-picker
      for=${chat === chats.current ? 'conversation' : nothing}
      ?hidden=${chat !== chats.current}
      @change=${({ target }: EventOn<XmppFilePicker>) => (chat.hasFiles = target.files.length > 0)}
      @xmpp-upload=${({ detail }: XmppEventMap['xmpp-upload']) => chats.send(chat, detail.elements)}
    ></xmpp-file-picker>`;
  const needed = chats.all.filter((chat) => chat === chats.current || chat.hasFiles);
  return repeat(needed, ({ jid }) => jid, picker);
}

export function renderComposer(chats: Chats, { isShown }: { isShown: boolean }) {
  const chat = chats.current;
  const send = (event: EventOn<HTMLFormElement>) => {
    event.preventDefault();
    const text = chat.draft.trim();
    chat.draft = '';
    if (text) chats.say(text);
    void event.target.querySelector<XmppFilePicker>('xmpp-file-picker:not([hidden])')!.upload();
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
  return html`<form class="composer" ?hidden=${!isShown} @submit=${send}>
    <div class="tray" role="group" aria-label="Send a sticker">
      ${Object.values(stickers).map(stickerButton)}
    </div>
    ${renderPickers(chats)}
    <input
      class="input"
      dir="auto"
      aria-label="Message"
      placeholder="Say something"
      autocomplete="off"
      .value=${live(chat.draft)}
      @input=${({ target }: EventOn<HTMLInputElement>) => (chat.draft = target.value)}
    />
    <button class="button primary">Send</button>
  </form>`;
}
