// One conversation: its heading and its messages.
import { html, nothing } from 'lit';
import { repeat } from 'lit/directives/repeat.js';
import { BACK } from './icons.js';

const clock = new Intl.DateTimeFormat(undefined, { timeStyle: 'short' });
const calendar = new Intl.DateTimeFormat(undefined, { dateStyle: 'full' });

const NO_MESSAGES = html`<p class="hint">No messages yet. Say hello.</p>`;

export function statusOf({ isRoom, present, subscription }) {
  if (isRoom) return present.size ? `${present.size} here` : 'Not joined';
  if (present.size) return 'Online';
  return ['both', 'to'].includes(subscription) ? 'Offline' : '';
}

/** Says so on a message that may not have arrived. */
function delivery(account, { sent, problem, refusal, isUnconfirmed }) {
  function resend() {
    account.resend(sent);
    document.querySelector('textarea').focus();
  }
  if (refusal ?? problem) {
    return html`<p class="delivery problem" role="alert">
      ${refusal ?? problem} <button @click=${resend}>Send again</button>
    </p>`;
  }
  const isWaiting = isUnconfirmed && !account.isOnline;
  return isWaiting ? html`<p class="delivery">This may not have arrived yet.</p>` : nothing;
}

function row(account, message, before, renderText) {
  const { stanza, author, isMine, time } = message;
  const isNewDay = before?.time.toDateString() !== time.toDateString();
  const follows =
    !isNewDay &&
    before.author === author &&
    before.isMine === isMine &&
    time - before.time < 5 * 60_000;
  const hasFace = !isMine && !follows;
  const face = html`<xmpp-avatar decorative .stanza=${stanza} name=${author}></xmpp-avatar>`;
  return html`${isNewDay ? html`<p class="day">${calendar.format(time)}</p>` : nothing}
    <div class="message" ?data-mine=${isMine} ?data-follows=${follows}>
      ${hasFace ? face : nothing}
      <p class="byline"><bdi>${isMine ? 'You' : author}</bdi> <time>${clock.format(time)}</time></p>
      <xmpp-message-body
        .stanza=${stanza}
        name=${author}
        .renderText=${isMine ? undefined : renderText}
      ></xmpp-message-body>
      ${delivery(account, message)}
    </div>`;
}

/** Returns a function that marks a nick in a text, for `::part(mention)` to style. */
function highlighter(nick) {
  const escaped = nick.replace(
    /[^\p{L}\d\s-]/gu,
    (char) => `\\u{${char.codePointAt().toString(16)}}`,
  );
  const pattern = new RegExp(`(?<![\\p{L}\\d])(${escaped})(?![\\p{L}\\d])`, 'iu');
  const mark = (textContent) =>
    Object.assign(document.createElement('b'), { part: 'mention', textContent });
  return (text) => text.split(pattern).map((piece, index) => (index % 2 ? mark(piece) : piece));
}

/** A new function would make every message render again, so there is one for each nick. */
const highlighters = new Map();

function rows(account, { nick, messages }) {
  if (nick && !highlighters.has(nick)) highlighters.set(nick, highlighter(nick));
  const draw = (message, index) =>
    row(account, message, messages[index - 1], highlighters.get(nick));
  return repeat(messages, (message) => message, draw);
}

export const conversation = (account, chat, back) =>
  html`<header>
      <button class="round back" aria-label="All conversations" @click=${back}>${BACK}</button>
      <xmpp-avatar
        decorative
        jid=${chat.jid}
        name=${chat.name}
        shape=${chat.isRoom ? 'rounded' : 'circle'}
      ></xmpp-avatar>
      <div class="who">
        <h2><bdi>${chat.name}</bdi></h2>
        <small>${[statusOf(chat), chat.jid].filter(Boolean).join(' · ')}</small>
      </div>
    </header>
    <div class="log" role="log" aria-label="Messages" tabindex="0">
      ${chat.messages.length ? html`<div>${rows(account, chat)}</div>` : NO_MESSAGES}
    </div>
    <p class="problem" role="alert">${chat.problem}</p>`;
