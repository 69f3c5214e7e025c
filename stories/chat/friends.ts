import type { Element } from '@xmpp/xml';
import type { MemoryAdapter } from 'xmpp-elements/adapters/memory';
import { portrait } from '../art/animals.js';
import { stickers } from '../art/stickers.js';
import { cycle } from '../support/cycle.js';
import { hosted, shared } from '../support/files.js';
import { image, invitation, message, stickerMessage } from '../support/stanzas.js';
import { GARDEN, people, TEA } from '../support/world.js';

const inRoom = (room: string, nick: string) => ({ from: `${room}/${nick}`, type: 'groupchat' });

const OPENING_MESSAGES = [
  message({
    ...inRoom(TEA, 'Ada'),
    body: 'Kettle is on. Who wants a cup?',
    xhtml: `<p><strong>Kettle is on.</strong> Who wants a cup? ${image(stickers.tea, 24)}</p>`,
  }),
  message({
    ...inRoom(TEA, 'Mei'),
    body: 'Tea and cake',
    xhtml: `<p>${image(stickers.tea)}${image(stickers.cake)}</p>`,
  }),
  message({ ...inRoom(TEA, 'Omar'), body: '&gt; Who wants a cup?\n*Two*, please, and _strong_.' }),
  message({ ...inRoom(TEA, 'Omar'), body: '🫖🍰' }),
  message({ ...inRoom(TEA, 'Lev'), body: '/me fetches the good cups' }),
  message({ ...inRoom(TEA, 'Chidi'), body: `Then on to xmpp:${GARDEN}?join` }),
  invitation,
  stickerMessage(stickers.sun),
  message({ body: 'Morning, Robin! Click your own picture to choose a new one.' }),
];

const peopleWithPictures = people.flatMap(({ jid, nick, animal }) =>
  animal ? { jid, nick, animal } : [],
);

/** Simulates the other people: they chat, answer, and change their pictures. */
export class Friends {
  changesPictures = true;
  readonly #adapter: MemoryAdapter;
  readonly #timers: ReturnType<typeof setTimeout>[] = [];
  readonly #unwatch: () => void;
  #changes = 0;
  #answers = 0;

  constructor(adapter: MemoryAdapter) {
    this.#adapter = adapter;
    this.#unwatch = adapter.watch(
      (stanza, direction) => direction === 'sent' && this.#replyTo(stanza),
    );
    this.#timers.push(setInterval(() => this.changesPictures && this.#changeNextPicture(), 4000));
    OPENING_MESSAGES.forEach(adapter.deliver);
    void this.#sendFiles();
  }

  stop() {
    this.#unwatch();
    this.#timers.forEach(clearTimeout);
  }

  async #sendFiles() {
    const send = async (sender: object, ...names: string[]) =>
      this.#adapter.deliver(
        message({ ...sender, ...shared(...(await Promise.all(names.map(hosted)))) }),
      );
    await send(inRoom(TEA, 'Ines'), 'balloon.jpg', 'lighthouse.jpg', 'boat.jpg');
    await send({ from: 'omar@example.org/desk' }, 'chimes.mp3');
    await send({ from: 'omar@example.org/desk' }, 'scones.txt');
  }

  #changeNextPicture() {
    const { jid, nick, animal } = cycle(peopleWithPictures, this.#changes);
    const photo = portrait(animal, ++this.#changes);
    this.#adapter.setPhoto(jid, photo);
    // The room announces the change a little later, when the picture is already cached.
    this.#timers.push(setTimeout(this.#adapter.setPhoto, 300, `${TEA}/${nick}`, photo));
  }

  #replyTo(stanza: Element) {
    if (!stanza.is('message')) return;
    const { to, type } = stanza.attrs;
    const sender = type === 'groupchat' ? inRoom(to, 'Chidi') : { from: `${to}/desk` };
    const all = Object.values(stickers).reverse();
    const answer = stickerMessage(cycle(all, this.#answers++), sender);
    this.#timers.push(setTimeout(this.#adapter.deliver, 900, answer));
  }
}
