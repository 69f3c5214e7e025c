// What the library leaves to its host: contacts, rooms and messages. It fires `change`.
import { xml } from '@xmpp/client';
import {
  bare,
  CARBONS,
  isFromAccount,
  isOwnInRoom,
  MAM,
  MUC,
  occupantIdOf,
  readMessage,
  reasonOf,
  resourceOf,
  ROSTER,
} from './stanzas.js';

export class Account extends EventTarget {
  /** The user's bare JID, once they have signed in. */
  jid;
  /** The conversations, by address. */
  chats = new Map();
  /** The one on the screen. */
  current;
  #xmpp;
  #source;
  #startTime = new Date();

  constructor(xmpp, source) {
    super();
    [this.#xmpp, this.#source] = [xmpp, source];
    xmpp.on('status', () => this.#changed());
    // A stream that resumes changes its status with no event.
    xmpp.streamManagement.on('resumed', () => this.#changed());
    xmpp.on('online', () => this.#begin().catch(console.warn));
    // xmpp.js reconnects by itself, which is of no use once the password has changed.
    xmpp.on('error', ({ name }) => name === 'SASLError' && this.jid && this.signOut());
    xmpp.on('stanza', (stanza) => {
      if (stanza.is('message')) this.#onMessage(stanza);
      if (stanza.is('presence') && stanza.attrs.from) this.#onPresence(stanza);
    });
    xmpp.on('send', (stanza) => this.#onSent(stanza));
    xmpp.streamManagement.on('ack', (stanza) => this.#mark(stanza, { isUnconfirmed: false }));
    xmpp.streamManagement.on('fail', (stanza) =>
      this.#mark(stanza, { problem: 'This may not have arrived.' }),
    );
    xmpp.iqCallee.set(ROSTER, 'query', ({ stanza, element }, next) =>
      isFromAccount(stanza, this.jid) ? (this.#onRoster(element), true) : next(),
    );
  }

  get isOnline() {
    return this.#xmpp.status === 'online';
  }

  /** True for the user, and for the contacts whom they let see their presence. */
  trusts(from = '') {
    const { subscription } = this.chats.get(bare(from)) ?? {};
    return bare(from) === this.jid || subscription === 'both' || subscription === 'from';
  }

  /** Shows the conversation with an address, or none. */
  open(jid) {
    this.current = jid && Object.assign(this.#chat(jid), { unread: 0 });
    this.#changed();
  }

  /** Shows a message at once, so that nothing is lost if it cannot be sent. */
  send(chat, children) {
    const type = chat.isRoom ? 'groupchat' : 'chat';
    const stanza = xml('message', { to: chat.jid, type, id: crypto.randomUUID() }, children);
    this.#addOwn(stanza);
    this.resend(stanza);
  }

  resend(stanza) {
    const isUnconfirmed = this.#xmpp.streamManagement.enabled;
    this.#mark(stanza, { problem: undefined, refusal: undefined, isUnconfirmed });
    this.#source.send(stanza).catch(() => this.#mark(stanza, { problem: 'Not sent.' }));
  }

  async signOut() {
    this.#xmpp.reconnect.stop();
    await Promise.allSettled([this.#xmpp.stop(), this.jid && this.#source.clear()]);
    this.dispatchEvent(new Event('signout'));
  }

  /** Runs for each new session. It only reads from the account. */
  async #begin() {
    this.jid = this.#xmpp.jid.bare().toString();
    for (const chat of this.chats.values()) chat.present.clear();
    this.#onRoster(await this.#xmpp.iqCaller.get(xml('query', ROSTER)));

    // The messages that wait for the user come now, and are unread. The archive then repeats them.
    await this.#xmpp.send(xml('presence'));

    // A server need not have carbons, an archive or bookmarks.
    const ask = (type, query) => this.#xmpp.iqCaller[type](query).catch(() => {});
    const latest = xml(
      'set',
      'http://jabber.org/protocol/rsm',
      xml('max', {}, '100'),
      xml('before'),
    );
    const [bookmarks] = await Promise.all([
      ask('get', xml('query', 'jabber:iq:private', xml('storage', 'storage:bookmarks'))),
      ask('set', xml('enable', CARBONS)),
      ask('set', xml('query', MAM, latest)),
    ]);
    for (const room of bookmarks?.getChild('storage')?.getChildren('conference') ?? []) {
      if (!room.attrs.jid || !['true', '1'].includes(room.attrs.autojoin)) continue;
      const chat = this.#chat(room.attrs.jid.toLowerCase());
      chat.nick ??= room.getChildText('nick') || this.#xmpp.jid.local;
      chat.password ??= room.getChildText('password');
    }

    for (const { jid, nick, password } of this.chats.values()) {
      const join = xml('x', MUC, password && xml('password', {}, password));
      if (nick) await this.#xmpp.send(xml('presence', { to: `${jid}/${nick}` }, join));
    }
  }

  /** This also sees the joins and the messages that the launch handler sends. */
  #onSent(stanza) {
    const { to, id } = stanza.attrs;
    const join = stanza.is('presence') && stanza.getChild('x', MUC);
    if (join)
      this.#update(this.#chat(bare(to)), { isRoom: true, password: join.getChildText('password') });
    if (stanza.is('message') && !this.#findOwn(to, id)) this.#addOwn(stanza);
  }

  #addOwn(stanza) {
    const copy = xml('message', { ...stanza.attrs, from: this.jid }, stanza.children);
    const message = { ...readMessage(copy, this.jid), isMine: true, author: this.jid };
    if (message.isShown) this.#chat(message.to).messages.push({ ...message, sent: stanza });
    this.#changed();
  }

  /** The message with that id which this page has sent to an address. */
  #findOwn(jid = '', id) {
    const { messages } = this.chats.get(jid) ?? this.chats.get(bare(jid)) ?? {};
    return id && messages?.findLast(({ sent }) => sent?.attrs.id === id);
  }

  #mark({ attrs }, changes) {
    this.#update(this.#findOwn(attrs.to, attrs.id) ?? {}, changes);
  }

  #onRoster(query) {
    for (const { attrs } of query.getChildren('item')) {
      const { jid, name, subscription } = attrs;
      this.#update(this.#chat(jid), { name: name || jid, subscription });
    }
  }

  #onPresence(stanza) {
    const { from, type } = stanza.attrs;
    const chat = this.chats.get(bare(from));
    if (!chat) return;
    if (!type && resourceOf(from)) chat.present.add(from);
    if (type === 'unavailable') chat.present.delete(from);
    if (type === 'error' && chat.isRoom) chat.problem = `The room refused: ${reasonOf(stanza)}`;

    // Status 110 marks the user's own presence in a room, and 303 a change of nick.
    const codes = stanza.getChild('x', `${MUC}#user`)?.getChildren('status');
    const has = (code) => chat.isRoom && codes?.some(({ attrs }) => attrs.code === code);
    if (has('110') && !type) {
      Object.assign(chat, {
        nick: resourceOf(from),
        ownId: occupantIdOf(stanza),
        problem: undefined,
      });
      if (chat.name === chat.jid) this.#nameRoom(chat).catch(() => {});
    } else if (has('110') && !has('303')) {
      Object.assign(chat, {
        nick: undefined,
        present: new Set(),
        problem: 'You are no longer in this room.',
      });
    }
    this.#changed();
  }

  async #nameRoom(chat) {
    const query = xml('query', 'http://jabber.org/protocol/disco#info');
    const info = await this.#xmpp.iqCaller.get(query, chat.jid);
    this.#update(chat, { name: info.getChild('identity').attrs.name || chat.jid });
  }

  #onMessage(stanza) {
    const message = readMessage(stanza, this.jid);
    const { from, to, type, id } = message;
    const peer = bare(from) === this.jid ? to : from;
    const known = this.chats.get(bare(peer));
    const own = this.#findOwn(peer, id);
    if (type === 'error' && own && !message.isArchived) {
      this.#update(own, { refusal: `Not delivered: ${reasonOf(message.stanza)}` });
    }
    if (type === 'error' || !message.isShown || (type === 'groupchat' && !known?.isRoom)) return;

    // A private message from someone in a room must not look as if the room had seen it.
    const isPrivate =
      type !== 'groupchat' && (known?.isRoom || message.stanza.getChild('x', `${MUC}#user`));
    const chat = this.#chat(isPrivate ? peer : bare(peer));
    const isMine = chat.isRoom ? isOwnInRoom(chat, message) : bare(from) === this.jid;
    // A room's echo, or the archive's copy, proves that the server has our message.
    const isCopy = own && own.text === message.text && (isMine || message.isDelayed);
    if (isCopy) return this.#update(own, { isUnconfirmed: false, problem: undefined });
    // The archive and a room's history repeat what we may have already.
    if (message.isDelayed && chat.messages.some(({ key }) => key === message.key)) return;

    const author = (chat.isRoom && resourceOf(from)) || (isMine ? this.jid : chat.name);
    const last = chat.messages.findLastIndex(
      ({ time }) => !message.isDelayed || time <= message.time,
    );
    chat.messages.splice(last + 1, 0, { ...message, isMine, author });
    const isHistory = (message.isArchived || chat.isRoom) && message.time < this.#startTime;
    if (chat !== this.current && !isMine && !isHistory) chat.unread++;
    this.#changed();
  }

  #chat(jid) {
    const fresh = { jid, name: jid, messages: [], present: new Set(), unread: 0 };
    if (!this.chats.has(jid)) this.chats.set(jid, fresh);
    return this.chats.get(jid);
  }

  #update(chat, changes) {
    Object.assign(chat, changes);
    this.#changed();
  }

  #changed() {
    this.dispatchEvent(new Event('change'));
  }
}
