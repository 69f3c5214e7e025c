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
import { Challenges, submitted } from './challenges.js';
import type { Uploads } from './uploads.js';
import { typed, type World } from './world.js';

const occupantItem = (...statuses: string[]) =>
  xml(
    'x',
    { xmlns: MUC_USER },
    xml('item', { affiliation: 'none', role: 'participant' }),
    statuses.map((code) => xml('status', { code })),
  );

/** Answers what the user sends. */
export class Server {
  readonly #world: World;
  readonly #account: string;
  readonly #uploads: Uploads;
  readonly #challenges = new Challenges();
  /** The user's occupant JID in each room that they are in. */
  readonly #joined = new Map<string, string>();

  constructor(world: World, account: string, uploads: Uploads) {
    this.#world = world;
    this.#uploads = uploads;
    this.#account = account;
  }

  handle(stanza: Element) {
    const to = validJid(attr(stanza, 'to')) ?? this.#account;
    const type = attr(stanza, 'type');
    const [payload] = elements(stanza);
    if (stanza.name === 'iq' && payload && (type === 'get' || type === 'set')) {
      if (!this.#uploads.answer(stanza, payload, to)) this.#answer(stanza, payload, to);
    } else if (stanza.name === 'presence' && joinsIn(stanza).length) {
      this.#join(stanza, to);
    } else if (stanza.name === 'presence' && !type && this.#joined.get(bare(to)) === to) {
      this.#announceSelf(to);
    } else if (type === 'unavailable') {
      for (const room of to === this.#account ? this.#joined.keys() : [bare(to)]) this.#leave(room);
    } else if (type === 'groupchat' && this.#joined.has(to)) {
      this.#world.deliver(copy(stanza).attr('from', this.#joined.get(to)));
    }
  }

  /** A lost connection takes the user out of every room. */
  hangUp() {
    this.#joined.clear();
  }

  /** Tells of an occupant, if the user is there to hear it. */
  announceOccupant(jid: string) {
    if (this.#joined.has(bare(jid))) this.#world.announce(jid, jid, occupantItem());
  }

  #answer(iq: Element, payload: Element, to: string) {
    const world = this.#world;
    const isGet = attr(iq, 'type') === 'get';
    if (is(payload, 'vCard', VCARD)) {
      if (isGet) return world.reply(iq, 'result', copy(world.vCards.get(to) ?? emptyVCard()));
      if (to !== this.#account && !world.rooms.has(to)) return world.refuse(iq, 'forbidden');
      world.vCards.set(to, copy(payload));
      world.reply(iq, 'result');
      if (to !== this.#account) world.announce(to);
    } else if (isData(payload)) {
      const { cid = '', dialect } = readData(payload);
      const bytes = world.data.get(cid);
      if (!bytes) return world.refuse(iq, 'item-not-found');
      world.reply(iq, 'result', dataElement(cid, { ...typed(bytes), maxAge: 86400 }, dialect));
    } else if (is(payload, 'query', REGISTER) && world.services.has(to)) {
      if (isGet) this.#askToRegister(iq, to);
      else this.#register(iq, payload, to);
    } else if (is(payload, 'captcha', CAPTCHA)) {
      const { isRight, stanza: join } = this.#challenges.spend(iq);
      if (!join) return world.refuse(iq, 'service-unavailable');
      if (!isRight) {
        world.refuse(iq, 'not-acceptable');
        return world.refuse(join, 'not-authorized');
      }
      world.reply(iq, 'result');
      this.#admit(validJid(attr(join, 'to'))!);
    } else if (is(payload, 'query', DISCO_INFO) && world.rooms.has(to)) {
      const identity = xml('identity', { category: 'conference', type: 'text' });
      world.reply(iq, 'result', xml('query', { xmlns: DISCO_INFO }, identity));
    } else if (is(payload, 'ping', PING) && world.rooms.has(bare(to))) {
      if (this.#joined.get(bare(to)) === to) world.reply(iq, 'result');
      else world.refuse(iq, this.#joined.has(bare(to)) ? 'item-not-found' : 'not-acceptable');
    } else if (is(payload, 'query', ROSTER)) {
      world.reply(iq, 'result');
    } else {
      world.refuse(iq, 'service-unavailable');
    }
  }

  #askToRegister(iq: Element, to: string) {
    const { fields = ['username', 'password'], captcha } = this.#world.services.get(to)!;
    const formField = (name: string) =>
      xml(
        'field',
        { var: name, type: name === 'password' ? 'text-private' : undefined },
        xml('required'),
      );
    const content = captcha
      ? Object.values(
          this.#challenges.issue(iq, captcha(), { FORM_TYPE: REGISTER }, fields.map(formField)),
        )
      : fields.map((name) => xml(name));
    this.#world.reply(iq, 'result', xml('query', { xmlns: REGISTER }, content));
  }

  #register(iq: Element, query: Element, to: string) {
    const { captcha, taken } = this.#world.services.get(to)!;
    const username = submitted(iq, 'username') ?? childText(query, 'username') ?? '';
    if (captcha && !this.#challenges.spend(iq).isRight) this.#world.refuse(iq, 'not-allowed');
    else if (taken?.includes(username)) this.#world.refuse(iq, 'conflict');
    else this.#world.reply(iq, 'result');
  }

  #join(presence: Element, occupant: string) {
    const world = this.#world;
    const room = world.rooms.get(bare(occupant));
    if (!room) return world.refuse(presence, 'item-not-found');
    if (room.password && room.password !== childText(joinsIn(presence)[0], 'password')) {
      return world.refuse(presence, 'not-authorized');
    }
    if (Object.hasOwn(room.occupants ?? {}, splitJid(occupant).resource ?? '')) {
      return world.refuse(presence, 'conflict');
    }
    if (!room.captcha) return this.#admit(occupant);
    const hidden = { FORM_TYPE: CAPTCHA, from: occupant, sid: attr(presence, 'id') };
    const { form, data } = this.#challenges.issue(presence, room.captcha(), hidden);
    const captcha = xml('captcha', { xmlns: CAPTCHA }, form);
    world.deliver(xml('message', { xmlns: CLIENT, from: bare(occupant) }, captcha, data));
  }

  #admit(occupant: string) {
    const room = bare(occupant);
    this.#joined.set(room, occupant);
    this.#world.announce(room);
    for (const nick of Object.keys(this.#world.rooms.get(room)!.occupants ?? {})) {
      this.announceOccupant(`${room}/${nick}`);
    }
    this.#announceSelf(occupant);
  }

  #leave(room: string) {
    const from = this.#joined.get(room);
    if (!this.#joined.delete(room)) return;
    this.#world.deliver(
      xml('presence', { xmlns: CLIENT, from, type: 'unavailable' }, occupantItem(Status.self)),
    );
  }

  #announceSelf(occupant: string) {
    const photo = readPhoto(this.#world.vCards.get(this.#account));
    this.#world.setPhoto(occupant, photo instanceof Uint8Array ? photo : null);
    this.#world.announce(occupant, occupant, occupantItem(Status.self));
  }
}
