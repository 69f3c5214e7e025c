// One conversation: its heading, its messages, and the field to write in.
import { html, nothing } from 'lit';
import { BACK, PICTURE, SEND } from './icons.js';

const clock = new Intl.DateTimeFormat(undefined, { timeStyle: 'short' });
const calendar = new Intl.DateTimeFormat(undefined, { dateStyle: 'full' });

const NO_MESSAGES = html`<p class="hint">No messages yet. Say hello.</p>`;

export function statusOf({ isRoom, present, subscription }) {
  if (isRoom) return present.size ? `${present.size} here` : 'Not joined';
  if (present.size) return 'Online';
  return ['both', 'to'].includes(subscription) ? 'Offline' : '';
}

function row({ stanza, author, isMine, time }, index, messages, renderText) {
  const before = messages[index - 1];
  const isNewDay = before?.time.toDateString() !== time.toDateString();
  const follows = !isNewDay && before.author === author && time - before.time < 5 * 60_000;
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

function rows({ nick, messages }) {
  if (nick && !highlighters.has(nick)) highlighters.set(nick, highlighter(nick));
  return messages.map((...args) => row(...args, highlighters.get(nick)));
}

function composer(account, chat) {
  async function send(event) {
    event.preventDefault();
    const field = event.target.elements.text;
    if (!field.value.trim() || !(await account.sendText(chat, field.value))) return;
    field.value = chat.draft = '';
    document.querySelector('.log').scrollTop = 0;
  }
  function sendOnEnter(event) {
    if (event.key !== 'Enter' || event.shiftKey || event.isComposing) return;
    event.preventDefault();
    event.target.form.requestSubmit();
  }
  function sendFile({ target }) {
    if (target.files[0]) account.sendFile(chat, target.files[0]);
    target.value = '';
  }
  return html`<form class="composer" @submit=${send}>
    <label class="round" title="Send a picture or a file">
      ${PICTURE}<input type="file" aria-label="Send a picture or a file" @change=${sendFile} />
    </label>
    <textarea
      name="text"
      rows="1"
      dir="auto"
      aria-label="Message"
      placeholder="Write a message"
      .value=${chat.draft ?? ''}
      @input=${({ target }) => (chat.draft = target.value)}
      @keydown=${sendOnEnter}
    ></textarea>
    <button class="round primary" aria-label="Send">${SEND}</button>
  </form>`;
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
      ${chat.messages.length ? html`<div>${rows(chat)}</div>` : NO_MESSAGES}
    </div>
    <p class="problem" role="alert">${chat.problem}</p>
    <progress
      aria-label="Upload"
      value=${chat.progress ?? 0}
      ?hidden=${chat.progress === undefined}
    ></progress>
    ${composer(account, chat)}`;
