import '@awesome.me/webawesome/dist/components/avatar/avatar.js';
import { avatar, connect, jidOf, presence, vCard } from './in-memory.js';
import { create, mountRows, pause, timed } from './timing.js';

/** Milliseconds from making the avatars to the first paint. `pictures` repeat along the list. */
export async function mount(kind, count, pictures) {
  const urls = pictures.map(({ base64 }) =>
    URL.createObjectURL(new Blob([Uint8Array.from(atob(base64), (c) => c.charCodeAt(0))])),
  );
  // Held, so that the browser has them in memory too.
  window.preloaded = urls.map((src) => create('img', { src }));
  await Promise.all(window.preloaded.map((image) => image.decode()));
  const { source, receive } = connect();
  pictures.forEach(({ base64 }, i) => source.keepContent(vCard(jidOf(i), base64)));
  for (let i = 0; i < count; i++) receive(presence(i, pictures[i % pictures.length].hash));
  await pause(100);

  const make = {
    'xmpp-avatar': avatar,
    'wa-avatar': (i) =>
      create('wa-avatar', { image: urls[i % urls.length], label: `Contact ${i}` }),
    img: (i) => create('img', { src: urls[i % urls.length], alt: `Contact ${i}` }),
  }[kind];
  let first;
  const ms = await timed(() => ([first] = mountRows(count, make)));
  const image = first.shadowRoot?.querySelector('img') ?? first;
  if (!image.naturalWidth) throw new Error(`The first paint of ${kind} has no picture.`);
  return ms;
}

/** Milliseconds to take in presences, each from another contact, under a roster on screen. */
export async function hear(count) {
  const { receive } = connect();
  mountRows(1000, avatar);
  const stanzas = Array.from({ length: count }, (_, i) => presence(i, `${i}`.padStart(40, 'a')));
  await pause(300);
  return timed(() => stanzas.forEach((stanza) => receive(stanza)));
}

/** Milliseconds to take in the presences of a room, with an eager avatar for each occupant. */
export async function hearRoom(count) {
  const { receive } = connect();
  const jid = (i) => `room@rooms.localhost/n${i}`;
  mountRows(count, (i) => create('xmpp-avatar', { jid: jid(i), occupant: true, loading: 'eager' }));
  const join = (i) =>
    `<presence from='${jid(i)}'><x xmlns='http://jabber.org/protocol/muc#user'/><x xmlns='vcard-temp:x:update'><photo/></x></presence>`;
  await pause(300);
  return timed(() => Array.from({ length: count }, (_, i) => receive(join(i))));
}
