import { emptyVCard, readPhoto } from '../../protocol/avatar/vcard.js';
import { dataElement, isData, readData } from '../../protocol/bob/data.js';
import { bare, splitJid, validJid } from '../../protocol/core/jid.js';
import {
  CAPTCHA,
  CLIENT,
  DISCO_INFO,
  MUC_USER,
  PING,
  REGISTER,
  ROSTER,
  VCARD,
} from '../../protocol/core/namespaces.js';
import { joinsIn, Status } from '../../protocol/room/muc.js';
import { attr, childText, copy, type Element, elements, is } from '../../xml/element.js';
import { xml } from '../../xml/write.js';
import { Challenges, submittedValue } from './challenges.js';
import { Commands } from './commands.js';
import { type ServerState, withType } from './state.js';
import type { Uploads } from './uploads.js';

const occupantItem = (...statuses: string[]) =>
  xml(
    'x',
    { xmlns: MUC_USER },
    xml('item', { affiliation: 'none', role: 'participant' }),
    statuses.map((code) => xml('status', { code })),
  );

/** Answers what the user sends. */
export class Server {
  readonly #state: ServerState;
  readonly #account: string;
  readonly #uploads: Uploads;
  readonly #commands: Commands;
  readonly #challenges = new Challenges();
  /** The user's occupant JID in each room that they are in. */
  readonly #joined = new Map<string, string>();

  constructor(state: ServerState, account: string, uploads: Uploads) {
    this.#state = state;
    this.#uploads = uploads;
    this.#account = account;
    this.#commands = new Commands(splitJid(account).domain);
  }

  handle(stanza: Element) {
    const to = validJid(attr(stanza, 'to')) ?? this.#account;
    const type = attr(stanza, 'type');
    const [payload] = elements(stanza);
    if (stanza.name === 'iq' && payload && (type === 'get' || type === 'set')) {
      const content = this.#commands.answer(payload, to) ?? this.#uploads.answer(payload, to);
      if (content)
        this.#state.reply(stanza, content.name === 'error' ? 'error' : 'result', content);
      else this.#answer(stanza, payload, to);
    } else if (stanza.name === 'presence' && joinsIn(stanza).length) {
      this.#join(stanza, to);
    } else if (stanza.name === 'presence' && !type && this.#joined.get(bare(to)) === to) {
      this.#announceSelf(to);
    } else if (type === 'unavailable') {
      for (const room of to === this.#account ? this.#joined.keys() : [bare(to)]) this.#leave(room);
    } else if (type === 'groupchat' && this.#joined.has(to)) {
      this.#state.deliver(copy(stanza).attr('from', this.#joined.get(to)));
    }
  }

  /** A lost connection takes the user out of every room. */
  disconnect() {
    this.#joined.clear();
  }

  /** Sends an occupant's presence, if the user is in that room. */
  announceOccupant(jid: string) {
    if (this.#joined.has(bare(jid))) this.#state.announce(jid, jid, occupantItem());
  }

  #answer(iq: Element, payload: Element, to: string) {
    const state = this.#state;
    const isGet = attr(iq, 'type') === 'get';
    if (is(payload, 'vCard', VCARD)) {
      if (isGet) return state.reply(iq, 'result', copy(state.vCards.get(to) ?? emptyVCard()));
      if (to !== this.#account && !state.rooms.has(to)) return state.refuse(iq, 'forbidden');
      state.vCards.set(to, copy(payload));
      state.reply(iq, 'result');
      if (to !== this.#account) state.announce(to);
    } else if (isData(payload)) {
      const { cid = '', dialect } = readData(payload);
      const bytes = state.data.get(cid);
      if (!bytes) return state.refuse(iq, 'item-not-found');
      state.reply(iq, 'result', dataElement(cid, { ...withType(bytes), maxAge: 86400 }, dialect));
    } else if (is(payload, 'query', REGISTER) && state.services.has(to)) {
      if (isGet) this.#sendRegistrationForm(iq, to);
      else this.#register(iq, payload, to);
    } else if (is(payload, 'captcha', CAPTCHA)) {
      const { isRight, stanza: join } = this.#challenges.redeem(iq);
      if (!join) return state.refuse(iq, 'service-unavailable');
      if (!isRight) {
        state.refuse(iq, 'not-acceptable');
        return state.refuse(join, 'not-authorized');
      }
      state.reply(iq, 'result');
      this.#admit(validJid(attr(join, 'to'))!);
    } else if (is(payload, 'query', DISCO_INFO) && state.rooms.has(to)) {
      const identity = xml('identity', { category: 'conference', type: 'text' });
      state.reply(iq, 'result', xml('query', { xmlns: DISCO_INFO }, identity));
    } else if (is(payload, 'ping', PING) && state.rooms.has(bare(to))) {
      if (this.#joined.get(bare(to)) === to) state.reply(iq, 'result');
      else state.refuse(iq, this.#joined.has(bare(to)) ? 'item-not-found' : 'not-acceptable');
    } else if (is(payload, 'query', ROSTER)) {
      state.reply(iq, 'result');
    } else {
      state.refuse(iq, 'service-unavailable');
    }
  }

  #sendRegistrationForm(iq: Element, to: string) {
    const { fields = ['username', 'password'], captcha } = this.#state.services.get(to)!;
    const formField = (name: string) => {
      const type = name === 'password' ? 'text-private' : undefined;
      return xml('field', { var: name, type }, xml('required'));
    };
    const content = captcha
      ? this.#challenges.issue(iq, captcha(), { FORM_TYPE: REGISTER }, fields.map(formField))
      : fields.map((name) => xml(name));
    this.#state.reply(iq, 'result', xml('query', { xmlns: REGISTER }, content));
  }

  #register(iq: Element, query: Element, to: string) {
    const { captcha, taken } = this.#state.services.get(to)!;
    const username = submittedValue(iq, 'username') ?? childText(query, 'username') ?? '';
    if (captcha && !this.#challenges.redeem(iq).isRight) this.#state.refuse(iq, 'not-allowed');
    else if (taken?.includes(username)) this.#state.refuse(iq, 'conflict');
    else this.#state.reply(iq, 'result');
  }

  #join(presence: Element, occupant: string) {
    const state = this.#state;
    const room = state.rooms.get(bare(occupant));
    if (!room) return state.refuse(presence, 'item-not-found');
    if (room.password && room.password !== childText(joinsIn(presence)[0], 'password')) {
      return state.refuse(presence, 'not-authorized');
    }
    if (Object.hasOwn(room.occupants ?? {}, splitJid(occupant).resource ?? '')) {
      return state.refuse(presence, 'conflict');
    }
    if (!room.captcha) return this.#admit(occupant);
    const hidden = { FORM_TYPE: CAPTCHA, from: occupant, sid: attr(presence, 'id') };
    const [form, data] = this.#challenges.issue(presence, room.captcha(), hidden);
    const captcha = xml('captcha', { xmlns: CAPTCHA }, form);
    state.deliver(xml('message', { xmlns: CLIENT, from: bare(occupant) }, captcha, data));
  }

  #admit(occupant: string) {
    const room = bare(occupant);
    this.#joined.set(room, occupant);
    this.#state.announce(room);
    for (const nick of Object.keys(this.#state.rooms.get(room)!.occupants ?? {})) {
      this.announceOccupant(`${room}/${nick}`);
    }
    this.#announceSelf(occupant);
  }

  #leave(room: string) {
    const from = this.#joined.get(room);
    if (!this.#joined.delete(room)) return;
    const item = occupantItem(Status.self);
    this.#state.deliver(xml('presence', { xmlns: CLIENT, from, type: 'unavailable' }, item));
  }

  #announceSelf(occupant: string) {
    const photo = readPhoto(this.#state.vCards.get(this.#account));
    this.#state.setPhoto(occupant, photo instanceof Uint8Array ? photo : null);
    this.#state.announce(occupant, occupant, occupantItem(Status.self));
  }
}
