import { html, nothing } from 'lit';
import { property, state } from 'lit/decorators.js';
import type { XmppEventMap } from 'xmpp-elements';
import type { EventOn } from '../support/events.js';
import { ME, type World } from '../support/world.js';
import { type Chat, Chats } from './chats.js';
import { renderComposer } from './composer.js';
import { avatarOf, renderConversation } from './conversation.js';
import { DemoElement } from './demo-element.js';
import { Friends } from './friends.js';

/** A chat app with no code of its own for pictures, forms or links, since the tags do all that. */
export class ChatApp extends DemoElement {
  @property({ attribute: false }) world!: World;
  @state() private isInProfile = false;

  #chats!: Chats;
  #friends!: Friends;

  override connectedCallback() {
    super.connectedCallback();
    const { adapter, source } = this.world;
    adapter.send('<presence/>');
    this.#chats = new Chats(
      source,
      () => this.requestUpdate(),
      () => this.#scrollToEnd(),
    );
    this.#friends = new Friends(adapter);
  }

  override disconnectedCallback() {
    super.disconnectedCallback();
    this.#chats.stop();
    this.#friends.stop();
  }

  override render() {
    const { all, current } = this.#chats;
    const isChatting = !this.isInProfile && !!current.nick;
    const togglePictures = ({ target }: EventOn<HTMLInputElement>) =>
      (this.#friends.changesPictures = target.checked);
    return html`<nav aria-label="Chats">
        <button
          class="entry me"
          aria-current=${this.isInProfile}
          @click=${() => (this.isInProfile = true)}
        >
          ${avatarOf({ jid: ME, name: 'Robin Cat', show: 'online' })}
          <span class="who"><b>Robin Cat</b><span class="note">Change your picture</span></span>
        </button>
        <h2>Rooms</h2>
        ${all.filter(({ isRoom }) => isRoom).map((chat) => this.#renderEntry(chat))}
        <h2>Friends</h2>
        ${all.filter(({ isRoom }) => !isRoom).map((chat) => this.#renderEntry(chat))}
        <label class="note restless">
          <input type="checkbox" checked @change=${togglePictures} />
          Friends change pictures
        </label>
      </nav>
      <main id=${isChatting ? 'conversation' : nothing}>
        ${this.isInProfile ? renderProfile() : renderConversation(this.#chats)}
        ${renderComposer(this.#chats, { isShown: isChatting })}
      </main>
      <xmpp-viewer for="conversation"></xmpp-viewer>
      <xmpp-launch-handler
        @xmpp-done=${({ detail }: XmppEventMap['xmpp-done']) => this.#open(detail.jid)}
      ></xmpp-launch-handler>`;
  }

  #renderEntry(chat: Chat) {
    const { jid, name, topic, show, unread } = chat;
    const isCurrent = !this.isInProfile && chat === this.#chats.current;
    const badge = html`<span class="unread">${unread}<span class="unseen"> unread</span></span>`;
    return html`<button class="entry" aria-current=${isCurrent} @click=${() => this.#open(jid)}>
      ${avatarOf(chat)}
      <span class="who"><b>${name}</b><span class="note">${topic ?? jid}</span></span>
      <span class="unseen">${show}</span>
      ${unread ? badge : nothing}
    </button>`;
  }

  /** The log is a reversed column, whose end is at 0. */
  #scrollToEnd() {
    this.querySelector('.log')?.scrollTo(0, 0);
  }

  #open(jid: string) {
    this.isInProfile = false;
    this.#chats.open(jid);
  }
}

const renderProfile = () =>
  html`<header>
      <div class="who">
        <h2>Your profile</h2>
        <span class="note">${ME}</span>
      </div>
    </header>
    <div class="pane">
      <div class="card">
        <h3>Picture</h3>
        <xmpp-avatar-picker name="Robin Cat"></xmpp-avatar-picker>
      </div>
      <xmpp-launch-link qr action="subscribe" jid=${ME}></xmpp-launch-link>
    </div>`;
