import { ContentCache, type Policy, XmppSource, type XmppSourceOptions } from 'xmpp-elements';
import { memoryAdapter, type MemoryOptions } from 'xmpp-elements/adapters/memory';
import { webTransport } from '../../src/source/core/transport.js';
import { type Animal, portrait } from '../art/animals.js';
import { captchas } from '../art/captcha.js';
import { emblem, stickers } from '../art/stickers.js';

export const ME = 'robin@example.org';
export const TEA = 'tea@rooms.example.org';
export const GARDEN = 'garden@rooms.example.org';

interface Person {
  nick: string;
  name: string;
  /** Without one, the person has no picture. */
  animal?: Animal;
  show: 'online' | 'away';
}

const cast: Person[] = [
  { nick: 'Ada', name: 'Ada Fox', animal: 'fox', show: 'online' },
  { nick: 'Chidi', name: 'Chidi Bear', animal: 'bear', show: 'online' },
  { nick: 'Mei', name: 'Mei Panda', animal: 'panda', show: 'online' },
  { nick: 'Omar', name: 'Omar Owl', animal: 'owl', show: 'away' },
  { nick: 'Ines', name: 'Inês Frog', animal: 'frog', show: 'online' },
  { nick: 'Lev', name: 'Lev Rabbit', animal: 'rabbit', show: 'away' },
  { nick: 'Tove', name: 'Tove Lind', show: 'away' },
];

export const people = cast.map((person) => ({
  ...person,
  jid: `${person.nick.toLowerCase()}@example.org`,
}));

const picturesBy = (key: 'jid' | 'nick') =>
  Object.fromEntries(
    people.map((person) => [person[key], person.animal ? portrait(person.animal) : null]),
  );

export type WorldOptions = Pick<MemoryOptions, 'latency' | 'online'> &
  Pick<XmppSourceOptions, 'policy' | 'fetch'> & { trustsUploads?: boolean };

/** Creates an in-memory example.org, and a source that is signed in to it as Robin. */
export function createWorld(options: WorldOptions = {}) {
  const { latency = 60, online, fetch, trustsUploads } = options;
  const adapter = memoryAdapter({
    jid: `${ME}/web`,
    latency,
    online,
    contacts: { [ME]: portrait('cat'), ...picturesBy('jid') },
    rooms: {
      [TEA]: { photo: emblem(stickers.tea, '#ffe2b8'), occupants: picturesBy('nick') },
      [GARDEN]: {
        photo: emblem(stickers.cactus, '#fdd9e2'),
        occupants: { Chidi: portrait('bear') },
        captcha: captchas(),
      },
    },
    services: {
      'example.org': { captcha: captchas(), taken: ['ada'] },
      'club.example.org': { captcha: captchas(), taken: ['ada'] },
      'news.example.org': { fields: ['username', 'password', 'email'] },
    },
  });
  for (const { bytes } of Object.values(stickers)) adapter.host(bytes);
  // Only this server's files are trusted, since the previous story's tags briefly get this source.
  const isHostedHere = (url: string) =>
    url.startsWith(`${location.origin}/`) || !adapter.wrapTransport!(webTransport()).isDirect(url);
  const trusting: Policy = ({ url }) => (!url || isHostedHere(url) ? 'allow' : 'ask');
  const policy = trustsUploads ? trusting : options.policy;
  const cache = new ContentCache();
  return { adapter, cache, source: new XmppSource(adapter, { cache, policy, fetch }) };
}

export type World = ReturnType<typeof createWorld>;

export const joinPresence = (room: string) =>
  `<presence to="${room}/Robin"><x xmlns="http://jabber.org/protocol/muc"/></presence>`;
