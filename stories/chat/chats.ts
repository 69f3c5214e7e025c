import xml from '@xmpp/xml';
import { GARDEN, joinPresence, ME, people, TEA } from '../support/world.js';

const MUC_USER = 'http://jabber.org/protocol/muc#user';

const room = (jid, name, topic) => ({ jid, name, topic, isRoom: true, occupants: new Set() });

/** What any chat app keeps: its conversations. Pictures are no part of it. */
export class Chats {
  all = [
    room(TEA, 'Tea room', 'Daily at four'),
    room(GARDEN, 'Secret garden', 'Behind a CAPTCHA'),
    ...people,
  ].map((chat) => ({ ...chat, messages: [], unread: 0 }));

  current = this.all[0];
  #source;
  #changed;

  constructor(source, changed) {
    this.#source = source;
    this.#changed = changed;
    this.stop = source.watchStanzas((stanza) => this.#receive(stanza));
    this.open(TEA);
  }

  open(jid) {
    this.current = this.#find(jid) ?? this.current;
    this.current.unread = 0;
    if (this.current.isRoom && !this.current.nick) this.knock();
    this.#changed();
  }

  /** Asks to join the current room, which may answer with a challenge. */
  knock() {
    Object.assign(this.current, { isKnocking: true, challenge: undefined });
    this.#source.send(joinPresence(this.current.jid));
  }

  say(body, ...more) {
    const { jid, isRoom, messages } = this.current;
    const attributes = { to: jid, type: isRoom ? 'groupchat' : 'chat' };
    const stanza = xml('message', attributes, xml('body', {}, body), ...more);
    this.#source.send(stanza);
    // A room sends it back.
    if (!isRoom) messages.push({ stanza, from: ME, name: 'Robin', isOwn: true });
    this.#changed();
  }

  async sendSticker({ bytes, alt }) {
    const cid = await this.#source.share(new Blob([bytes]));
    this.say(alt, this.#source.xhtmlElement(cid, { alt, width: 112, height: 112 }));
  }

  #find(jid) {
    return this.all.find((chat) => chat.jid === jid);
  }

  #receive(stanza) {
    const { from = '' } = stanza.attrs;
    const [, jid, nick] = /^([^/]*)\/?(.*)/.exec(from);
    const chat = this.#find(jid);
    if (!chat) return;
    if (stanza.getChild('captcha')) {
      // Any other challenge is to the launch handler, which shows it itself.
      if (chat.isKnocking) Object.assign(chat, { challenge: stanza, isKnocking: false });
    } else if (stanza.is('message')) {
      const name = chat.isRoom ? nick : chat.nick;
      chat.messages.push({ stanza, from, name, isOwn: chat.isRoom && nick === chat.nick });
      if (chat !== this.current) chat.unread++;
    } else if (stanza.getChild('x', MUC_USER)) {
      chat.occupants.add(nick);
      if (stanza.getChild('x', MUC_USER).getChildByAttr('code', '110')) chat.nick = nick;
    }
    this.#changed();
  }
}
