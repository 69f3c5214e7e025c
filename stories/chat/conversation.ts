import { html, nothing } from 'lit';
import { keyed } from 'lit/directives/keyed.js';
import { markMentions } from '../support/mentions.js';
import { TEA } from '../support/world.js';
import type { Chat, Chats, Message } from './chats.js';

/** The avatar is decorative, since the name is always shown beside it. */
export const avatarOf = ({
  jid,
  name,
  isRoom,
  show,
}: Pick<Chat, 'jid' | 'name' | 'isRoom' | 'show'>) =>
  html`<xmpp-avatar jid=${jid} name=${name} shape=${isRoom ? 'rounded' : 'circle'} decorative>
    ${show ? html`<span slot="badge" class="presence ${show}"></span>` : nothing}
  </xmpp-avatar>`;

function renderMessage({ stanza, from, name, isOwn }: Message) {
  const body = stanza.getChildText('body');
  const [uri] = body?.match(/xmpp:\S+/) ?? [];
  const paragraph = stanza.getChild('html')?.getChild('body')?.getChild('p');
  const isSticker = paragraph?.children.every(
    (node) => typeof node !== 'string' && node.name === 'img',
  );
  const content = html`<xmpp-message-body
    class=${isSticker ? 'bare' : 'bubble'}
    name=${name}
    .stanza=${stanza}
    .renderText=${markMentions}
  ></xmpp-message-body>`;
  const isInvitation = stanza.getChild('x', 'jabber:x:conference');
  return html`<li class="message ${isOwn ? 'own' : ''}">
    <xmpp-avatar jid=${from} name=${name} decorative></xmpp-avatar>
    <div>
      <span class="note">${name}</span>
      ${body || stanza.getChild('file-sharing') ? content : nothing}
      ${uri ? html`<xmpp-launch-link qr href=${uri}></xmpp-launch-link>` : nothing}
      ${isInvitation ? html`<xmpp-launch-link qr .stanza=${stanza}></xmpp-launch-link>` : nothing}
    </div>
  </li>`;
}

const renderCaptcha = (chats: Chats) =>
  html`<div class="pane">
    <div class="card">
      <h3>Humans and animals only</h3>
      <xmpp-data-form
        .stanza=${chats.current.challenge}
        @xmpp-cancel=${() => chats.open(TEA)}
      ></xmpp-data-form>
      <button class="text-button" @click=${() => chats.requestJoin()}>Show another puzzle</button>
    </div>
  </div>`;

export function renderConversation(chats: Chats) {
  const chat = chats.current;
  const emptyNote = html`<p class="note empty">Quiet in here. Try a sticker.</p>`;
  const log = html`<div class="log" role="log" aria-label="Messages" tabindex="0">
    <ol>
      ${chat.messages.map(renderMessage)}
    </ol>
    ${chat.messages.length ? nothing : emptyNote}
  </div>`;
  const occupants = [...(chat.occupants ?? [])].slice(-8);
  return html`<header>
      ${avatarOf(chat)}
      <div class="who">
        <h2>${chat.name}</h2>
        <span class="note">${chat.jid}</span>
      </div>
      <div class="occupants">
        ${occupants.map((nick) => html`<xmpp-avatar jid="${chat.jid}/${nick}"></xmpp-avatar>`)}
      </div>
    </header>
    ${keyed(chat, chat.nick ? log : chat.challenge ? renderCaptcha(chats) : nothing)}`;
}
