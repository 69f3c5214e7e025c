// What the library leaves to its host: contacts, rooms and messages. It fires `change`.
import { xml } from '@xmpp/client';
import {
  bare,
  CARBONS,
  isFromAccount,
  MAM,
  MUC,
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

  constructor(xmpp, source) {
    super();
    [this.#xmpp, this.#source] = [xmpp, source];
    xmpp.on('status', () => this.#changed());
    xmpp.on('online', () => this.#begin().catch(console.warn));
    // xmpp.js reconnects by itself, which is of no use once the password has changed.
    xmpp.on('error', ({ name }) => name === 'SASLError' && this.jid && this.signOut());
    xmpp.on('stanza', (stanza) => {
      if (stanza.is('message')) this.#onMessage(stanza);
      if (stanza.is('presence') && stanza.attrs.from) this.#onPresence(stanza);
    });
    xmpp.on('send', (stanza) => this.#onSent(stanza));
    xmpp.streamManagement.on('fail', (stanza) => {
      const chat = stanza.is('message') && this.chats.get(stanza.attrs.to);
      if (chat) this.#update(chat, { problem: 'Your last message may not have arrived.' });
    });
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

  /** Resolves to whether it went out. */
  sendText(chat, text) {
    return this.#send(chat, () => [xml('body', {}, text)]);
  }

  async sendFile(chat, file) {
    const onProgress = ({ loaded, total }) => this.#update(chat, { progress: loaded / total });
    this.#update(chat, { progress: 0 });
    await this.#send(chat, async () => (await this.#source.upload(file, { onProgress })).elements);
    this.#update(chat, { progress: undefined });
  }

  async signOut() {
    this.#xmpp.reconnect.stop();
    await this.#xmpp.stop().catch(() => {});
    this.dispatchEvent(new Event('signout'));
  }

  async #send(chat, content) {
    const type = chat.isRoom ? 'groupchat' : 'chat';
    this.#update(chat, { problem: undefined });
    try {
      const children = await content();
      await this.#source.send(
        xml('message', { to: chat.jid, type, id: crypto.randomUUID() }, children),
      );
      return true;
    } catch (error) {
      this.#update(chat, { problem: `Not sent. ${error.message}` });
      return false;
    }
  }

  /** Runs for each new session. It only reads from the account. */
  async #begin() {
    this.jid = this.#xmpp.jid.bare().toString();
    for (const chat of this.chats.values()) chat.present.clear();
    this.#onRoster(await this.#xmpp.iqCaller.get(xml('query', ROSTER)));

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

    await this.#xmpp.send(xml('presence'));
    for (const { jid, nick, password } of this.chats.values()) {
      const join = xml('x', MUC, password && xml('password', {}, password));
      if (nick) await this.#xmpp.send(xml('presence', { to: `${jid}/${nick}` }, join));
    }
  }

  /** This also sees the joins and the messages that the launch handler sends. */
  #onSent(stanza) {
    const { to, type } = stanza.attrs;
    const join = stanza.is('presence') && stanza.getChild('x', MUC);
    if (join)
      this.#update(this.#chat(bare(to)), { isRoom: true, password: join.getChildText('password') });
    // A room sends our messages back by itself.
    if (!stanza.is('message') || type === 'groupchat') return;
    this.#onMessage(xml('message', { ...stanza.attrs, from: this.jid }, stanza.children));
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
      Object.assign(chat, { nick: resourceOf(from), problem: undefined });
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
    const { from, to, type } = message;
    const peer = bare(from) === this.jid ? to : from;
    const known = this.chats.get(bare(peer));
    if (type === 'error' && known && !message.isArchived) {
      this.#update(known, { problem: `Not delivered: ${reasonOf(message.stanza)}` });
    }
    if (type === 'error' || !message.isShown || (type === 'groupchat' && !known?.isRoom)) return;

    // A private message from someone in a room must not look as if the room had seen it.
    const isPrivate =
      type !== 'groupchat' && (known?.isRoom || message.stanza.getChild('x', `${MUC}#user`));
    const chat = this.#chat(isPrivate ? peer : bare(peer));
    // The archive and a room's history repeat what we may have already.
    if (message.isDelayed && chat.messages.some(({ key }) => key === message.key)) return;

    const isMine = chat.isRoom ? resourceOf(from) === chat.nick : bare(from) === this.jid;
    const author = (chat.isRoom && resourceOf(from)) || (isMine ? this.jid : chat.name);
    chat.messages.push({ ...message, isMine, author });
    const isHistory = message.isArchived || (chat.isRoom && message.isDelayed);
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
