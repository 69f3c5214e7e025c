import type { Element } from '@xmpp/xml';
import { html, nothing } from 'lit';
import { state } from 'lit/decorators.js';
import { provideSource } from 'xmpp-elements';
import { DemoElement } from '../chat/demo-element.js';
import type { EventOn } from '../support/events.js';
import { connect, type Contact, type Session } from './connect.js';

/** The tags on a real server. What is typed here goes to that server alone, and is not kept. */
export class LiveClient extends DemoElement {
  @state() private session?: Session;
  @state() private messages: Element[] = [];
  @state() private status?: string;
  @state() private isBusy = false;

  #unprovide?: () => void;

  override disconnectedCallback() {
    super.disconnectedCallback();
    this.#signOut();
  }

  override render() {
    return this.session ? this.#renderSession(this.session) : this.#renderSignIn();
  }

  #renderSignIn() {
    return html`<form class="card" @submit=${this.#signIn}>
      <h2>Sign in to a real server</h2>
      <p class="note"><code>npm run server</code> starts a private one, and prints what to type.</p>
      <label
        >WebSocket address
        <input
          class="input"
          name="service"
          dir="ltr"
          required
          pattern="\\s*wss?://.+"
          placeholder="wss://example.org/xmpp-websocket"
      /></label>
      <label
        >JID
        <input
          class="input"
          name="jid"
          dir="ltr"
          required
          pattern=".+@.+"
          placeholder="robin@example.org"
          autocomplete="username"
      /></label>
      <label
        >Password
        <input
          class="input"
          name="password"
          type="password"
          required
          autocomplete="current-password"
      /></label>
      <button class="button primary" aria-disabled=${this.isBusy}>Sign in</button>
      <p class="note" role="status">${this.status}</p>
    </form>`;
  }

  #renderSession({ jid, contacts }: Session) {
    const contact = ({ jid, name }: Contact) =>
      html`<li>
        <xmpp-avatar jid=${jid} name=${name ?? nothing}></xmpp-avatar>
        <xmpp-launch-link jid=${jid}>${name ?? jid}</xmpp-launch-link>
      </li>`;
    const message = (stanza: Element) =>
      html`<li>
        <xmpp-avatar jid=${stanza.attrs.from}></xmpp-avatar>
        <xmpp-message-body class="bubble" .stanza=${stanza}></xmpp-message-body>
      </li>`;
    return html`<section class="card">
        <h2>Roster</h2>
        <ul>
          ${contacts.map(contact)}
        </ul>
      </section>
      <section class="card">
        <h2>Incoming messages</h2>
        <div role="log">
          <ul>
            ${this.messages.map(message)}
          </ul>
        </div>
        <xmpp-launch-link jid=${jid}>Write one to yourself</xmpp-launch-link>
      </section>
      <section class="card">
        <h2>${jid}</h2>
        <xmpp-avatar-picker></xmpp-avatar-picker>
        <xmpp-launch-link qr action="subscribe" jid=${jid}></xmpp-launch-link>
        <button class="button" @click=${this.#signOut}>Sign out</button>
      </section>
      <xmpp-launch-handler></xmpp-launch-handler>`;
  }

  async #signIn(event: EventOn<HTMLFormElement>) {
    event.preventDefault();
    if (this.isBusy) return;
    const form = new FormData(event.target);
    const field = (name: string) => String(form.get(name));
    const account = { service: field('service'), jid: field('jid'), password: field('password') };
    this.isBusy = true;
    this.status = 'Signing in…';
    this.messages = [];
    try {
      this.session = await connect(
        account,
        (stanza) => (this.messages = [...this.messages, stanza]),
      );
      this.#unprovide = provideSource(this, this.session.source);
      this.status = undefined;
      if (!this.isConnected) this.#signOut();
    } catch (error) {
      const reason = (error as Error).message || 'the server cannot be reached.';
      this.status = `Could not sign in: ${reason}`;
    }
    this.isBusy = false;
  }

  #signOut() {
    this.#unprovide?.();
    this.session?.signOut();
    this.session = this.#unprovide = undefined;
  }
}
