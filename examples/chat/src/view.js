// The page around a conversation: the list, the profile, and `xmpp:` links.
import { html, nothing, render } from 'lit';
import { keyed } from 'lit/directives/keyed.js';
import { repeat } from 'lit/directives/repeat.js';
import { composer } from './composer.js';
import { conversation, statusOf } from './conversation.js';
import { CLOSE } from './icons.js';
import { bare } from './stanzas.js';

const ONLINE_DOT = html`<span slot="badge" class="dot"></span>`;
const NO_CHAT = html`<p class="hint">Choose a contact or a room.</p>`;

const unreadBadge = (count) =>
  html`<span class="unread" role="img" aria-label="${count} unread">${count}</span>`;

export function showApp(account, root, launcher) {
  const find = (selector) => root.querySelector(selector);

  function open(jid) {
    account.open(jid);
    draw();
    find('textarea').focus();
  }

  function back() {
    const entry = find('[aria-current=true]');
    account.open(undefined);
    draw();
    entry.focus();
  }

  function follow(event) {
    event.preventDefault();
    const text = event.target.elements.link.value.trim();
    launcher.open(/^xmpp:/i.test(text) ? text : `xmpp:${text}`);
    event.target.reset();
  }

  // A link to a plain chat needs no dialog. For the others, the handler asks and then acts.
  launcher.addEventListener('xmpp-open', (event) => {
    const { action, jid, params } = event.detail;
    if (action !== 'chat' || params.body) return;
    event.preventDefault();
    open(bare(jid));
  });
  launcher.addEventListener('xmpp-done', ({ detail: { jid } }) => {
    if (account.chats.has(bare(jid))) open(bare(jid));
  });

  const entry = (chat) =>
    html`<li>
      <button class="entry" aria-current=${chat === account.current} @click=${() => open(chat.jid)}>
        <xmpp-avatar
          decorative
          jid=${chat.jid}
          name=${chat.name}
          shape=${chat.isRoom ? 'rounded' : 'circle'}
        >
          ${!chat.isRoom && chat.present.size ? ONLINE_DOT : nothing}
        </xmpp-avatar>
        <span class="who"><bdi>${chat.name}</bdi> <small>${statusOf(chat)}</small></span>
        ${chat.unread ? unreadBadge(chat.unread) : nothing}
      </button>
    </li>`;

  function list(title, belongs) {
    const chats = [...account.chats.values()].filter(belongs);
    chats.sort((a, b) => a.name.localeCompare(b.name));
    if (!chats.length) return nothing;
    return html`<h2>${title}</h2>
      <ul>
        ${repeat(chats, ({ jid }) => jid, entry)}
      </ul>`;
  }

  const isContact = ({ subscription }) => subscription && subscription !== 'remove';

  const page = ({ jid, current, isOnline }) =>
    html`<nav aria-label="Conversations">
        <header><h1>Chat</h1></header>
        <form @submit=${follow}>
          <input
            name="link"
            required
            aria-label="Open an address or an xmpp: link"
            placeholder="Address or xmpp: link"
            autocapitalize="off"
            autocomplete="off"
          />
        </form>
        <div class="lists">
          ${list('Rooms', (chat) => chat.isRoom)}
          ${list('Contacts', (chat) => !chat.isRoom && isContact(chat))}
          ${list('Others', (chat) => !chat.isRoom && !isContact(chat))}
        </div>
        <button class="entry me" aria-haspopup="dialog" @click=${() => find('dialog').showModal()}>
          <xmpp-avatar decorative jid=${jid}></xmpp-avatar>
          <span class="who"><bdi>${jid}</bdi> <small>Your profile</small></span>
        </button>
      </nav>
      <main id="conversation">
        ${current ? keyed(current, conversation(account, current, back)) : NO_CHAT}
        ${composer(account)}
      </main>
      <xmpp-viewer for="conversation"></xmpp-viewer>
      <p class="connection" role="status">${isOnline ? nothing : 'Reconnecting…'}</p>
      <dialog aria-labelledby="profile">
        <header>
          <h2 id="profile">Your profile</h2>
          <button class="round" aria-label="Close" @click=${() => find('dialog').close()}>
            ${CLOSE}
          </button>
        </header>
        <xmpp-avatar-picker></xmpp-avatar-picker>
        <details @toggle=${draw}>
          <summary>What your server can do</summary>
          <xmpp-command jid=${find('details')?.open ? jid.split('@')[1] : nothing}></xmpp-command>
        </details>
        <footer>
          <bdi>${jid}</bdi><button @click=${() => account.signOut()}>Sign out</button>
        </footer>
      </dialog>`;

  const draw = () => render(page(account), root);

  // Stanzas come in bursts, so draw once for each frame.
  let frame;
  account.addEventListener('change', () => {
    cancelAnimationFrame(frame);
    frame = requestAnimationFrame(draw);
  });
  // Signing out has cleared the cache, so a reload leaves no trace of the account.
  account.addEventListener('signout', () => location.reload());
  draw();
}
