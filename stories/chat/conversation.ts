import { html, nothing } from 'lit';
import { keyed } from 'lit/directives/keyed.js';
import { type Sticker, stickers } from '../art/stickers.js';
import type { EventOn } from '../support/events.js';
import { TEA } from '../support/world.js';
import type { Chat, Chats, Message } from './chats.js';

/** The name is always beside it, so a screen reader can pass over it. */
export const avatarOf = ({
  jid,
  name,
  isRoom,
  show,
}: Pick<Chat, 'jid' | 'name' | 'isRoom' | 'show'>) =>
  html`<xmpp-avatar jid=${jid} name=${name} shape=${isRoom ? 'rounded' : 'circle'} aria-hidden="true">
    ${show ? html`<span slot="badge" class="presence ${show}"></span>` : nothing}
  </xmpp-avatar>`;

function renderMessage({ stanza, from, name, isOwn }: Message) {
  const body = stanza.getChildText('body');
  const [uri] = body?.match(/xmpp:\S+/) ?? [];
  const paragraph = stanza.getChild('html')?.getChild('body')?.getChild('p');
  const isSticker = paragraph?.children.every(
    (node) => typeof node !== 'string' && node.name === 'img',
  );
  return html`<li class="message ${isOwn ? 'own' : ''}">
    <xmpp-avatar jid=${from} name=${name} aria-hidden="true"></xmpp-avatar>
    <div>
      <span class="note">${name}</span>
      ${body ? html`<xmpp-message-body class=${isSticker ? 'sticker' : 'bubble'} .stanza=${stanza}></xmpp-message-body>` : nothing}
      ${uri ? html`<xmpp-launch-link qr href=${uri}></xmpp-launch-link>` : nothing}
      ${stanza.getChild('x', 'jabber:x:conference') ? html`<xmpp-launch-link qr .stanza=${stanza}></xmpp-launch-link>` : nothing}
    </div>
  </li>`;
}

function renderComposer(chats: Chats) {
  const send = (event: EventOn<HTMLFormElement>) => {
    event.preventDefault();
    const text = String(new FormData(event.target).get('text')).trim();
    if (text) chats.say(text);
    event.target.reset();
  };
  const stickerButton = (
    sticker: Sticker,
  ) => html`<button type="button" @click=${() => chats.sendSticker(sticker)}>
    <xmpp-cid-img cid=${sticker.cid} from="${TEA}/Mei" alt=${sticker.alt} width="36" height="36"></xmpp-cid-img>
  </button>`;
  return html`<form class="composer" @submit=${send}>
    <div class="tray" role="group" aria-label="Send a sticker">${Object.values(stickers).map(stickerButton)}</div>
    <input class="input" name="text" dir="auto" aria-label="Message" placeholder="Say something" autocomplete="off" />
    <button class="button primary">Send</button>
  </form>`;
}

const renderGate = (chats: Chats) => html`<div class="pane">
  <div class="card">
    <h3>Humans and animals only</h3>
    <xmpp-data-form .stanza=${chats.current.challenge} @xmpp-cancel=${() => chats.open(TEA)}></xmpp-data-form>
    <button class="text-button" @click=${() => chats.knock()}>Show another puzzle</button>
  </div>
</div>`;

export function renderConversation(chats: Chats) {
  const chat = chats.current;
  const log = html`<div class="log" role="log" aria-label="Messages" tabindex="0">
      <ol>${chat.messages.map(renderMessage)}</ol>
      ${chat.messages.length ? nothing : html`<p class="note empty">Quiet in here. Try a sticker.</p>`}
    </div>
    ${renderComposer(chats)}`;
  const occupants = [...(chat.occupants ?? [])].slice(-8);
  return html`<header>
      ${avatarOf(chat)}
      <div class="who"><h2>${chat.name}</h2><span class="note">${chat.jid}</span></div>
      <div class="occupants">${occupants.map((nick) => html`<xmpp-avatar jid="${chat.jid}/${nick}"></xmpp-avatar>`)}</div>
    </header>
    ${keyed(chat, chat.nick ? log : chat.challenge ? renderGate(chats) : nothing)}`;
}
