import xml, { type Element } from '@xmpp/xml';
import type { XmppSource } from 'xmpp-elements';
import type { Sticker } from '../art/stickers.js';
import { GARDEN, joinPresence, ME, people, TEA } from '../support/world.js';

const MUC_USER = 'http://jabber.org/protocol/muc#user';

export interface Message {
  stanza: Element;
  from: string;
  name?: string;
  isOwn: boolean;
}

export interface Chat {
  jid: string;
  name: string;
  messages: Message[];
  unread: number;
  /** The friend's nick, or in a room the user's own nick once they have joined. */
  nick?: string;
  show?: string;
  isRoom?: boolean;
  topic?: string;
  occupants?: Set<string>;
  isJoining?: boolean;
  challenge?: Element;
  draft: string;
  /** Whether its picker has files, which then stays on the page. */
  hasFiles?: boolean;
}

const room = (jid: string, name: string, topic: string) => ({
  jid,
  name,
  topic,
  isRoom: true,
  occupants: new Set<string>(),
});

/** The app's conversations. It holds no pictures, since the tags get those from the source. */
export class Chats {
  readonly all: Chat[] = [
    room(TEA, 'Tea room', 'Daily at four'),
    room(GARDEN, 'Secret garden', 'Behind a CAPTCHA'),
    ...people,
  ].map((chat) => ({ ...chat, messages: [], unread: 0, draft: '' }));

  current = this.all[0]!;
  readonly stop: () => void;
  readonly #source: XmppSource;
  readonly #changed: () => void;
  readonly #onOwnMessage: () => void;

  constructor(source: XmppSource, changed: () => void, onOwnMessage: () => void) {
    this.#onOwnMessage = onOwnMessage;
    this.#source = source;
    this.#changed = changed;
    this.stop = source.watchStanzas((stanza) => this.#receive(stanza));
    this.open(TEA);
  }

  open(jid: string) {
    this.current = this.#find(jid) ?? this.current;
    this.current.unread = 0;
    if (this.current.isRoom && !this.current.nick) this.requestJoin();
    this.#changed();
  }

  /** Asks to join the current room, which may answer with a challenge. */
  requestJoin() {
    Object.assign(this.current, { isJoining: true, challenge: undefined });
    this.#source.send(joinPresence(this.current.jid));
  }

  say(body: string, ...more: Element[]) {
    this.send(this.current, [xml('body', {}, body), ...more]);
  }

  async sendSticker({ bytes, alt }: Sticker) {
    const cid = await this.#source.share(new Blob([bytes]));
    this.say(alt, this.#source.xhtmlElement(cid, { alt, width: 112, height: 112 }));
  }

  send({ jid, isRoom, messages }: Chat, children: Element[]) {
    const stanza = xml('message', { to: jid, type: isRoom ? 'groupchat' : 'chat' }, ...children);
    this.#source.send(stanza);
    // A room echoes the message, so it is added when it comes back.
    if (!isRoom) messages.push({ stanza, from: ME, name: 'Robin', isOwn: true });
    if (jid === this.current.jid) this.#onOwnMessage();
    this.#changed();
  }

  #find(jid: string) {
    return this.all.find((chat) => chat.jid === jid);
  }

  #receive(stanza: Element) {
    const from: string = stanza.attrs.from ?? '';
    const [, jid = '', nick = ''] = /^([^/]*)\/?(.*)/.exec(from) ?? [];
    const chat = this.#find(jid);
    if (!chat) return;
    const occupant = stanza.getChild('x', MUC_USER);
    if (stanza.getChild('captcha')) {
      // A challenge that we did not ask for belongs to the launch handler, which shows it.
      if (chat.isJoining) Object.assign(chat, { challenge: stanza, isJoining: false });
    } else if (stanza.is('message')) {
      const name = chat.isRoom ? nick : chat.nick;
      chat.messages.push({ stanza, from, name, isOwn: !!chat.isRoom && nick === chat.nick });
      if (chat !== this.current) chat.unread++;
    } else if (occupant) {
      chat.occupants?.add(nick);
      if (occupant.getChildByAttr('code', '110')) chat.nick = nick;
    }
    this.#changed();
  }
}
