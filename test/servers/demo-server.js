// A private server with people on it, for `npm run server` and the tests of the example apps.
import { xml } from '@xmpp/client';
import { startEjabberd } from './ejabberd.js';
import { avatarUpdate, signIn } from './friend.js';
import { landscape } from './pictures.js';
import { startProsody, WITH_COMMANDS } from './prosody.js';
import { DOMAIN, ROOMS } from './server.js';

const MUC = 'http://jabber.org/protocol/muc';
const ME = `me@${DOMAIN}`;
const TEA = `tea@${ROOMS}`;
const BOOKS = `books@${ROOMS}`;

/**
 * Contacts with a `nick` are online, and in their `room`. The seeds give them different colours.
 */
const CONTACTS = {
  ada: { name: 'Ada Byron', avatar: landscape('ada'), nick: 'Ada', room: TEA },
  chidi: { name: 'Chidi Okafor', avatar: landscape('chidi4'), nick: 'Chidi', room: BOOKS },
  ines: { name: 'Inês Duarte', avatar: landscape('ines6'), nick: 'Inês' },
  mei: { name: 'Mei Tanaka', avatar: landscape('mei') },
  omar: { name: 'Omar Haddad', avatar: landscape('omar') },
  tove: { name: 'Tove Lind' },
};

const GREETING = `Hello! Write *photo* or *sticker* and I send you one, or *avatar* and I change my picture.
Chidi is in xmpp:${BOOKS}?join`;

const ANSWERS = [
  () => 'Good to hear from you. Tea at four?',
  (text) => `> ${text.split('\n')[0]}\nI was *just* thinking the _same_.`,
  () => '/me puts the kettle on',
  () => 'Try `photo` or `avatar`, or send me a picture of your own.',
];

/** Signs a contact in, who then answers messages and accepts whoever asks for their presence. */
async function startFriend(server, user, onError) {
  const { nick, room, avatar } = CONTACTS[user];
  const { xmpp, say, sendPicture, sendSticker, publishAvatar } = await signIn(server, user);
  const greeted = new Set();
  let answers = 0;
  let pictures = 0;
  const nextPicture = (size) => landscape(`${user} ${pictures++}`, size);
  // A room passes on no PEP event, so its occupants learn of a picture only from a presence.
  const tellRoom = (png, ...more) =>
    room && xmpp.send(xml('presence', { to: `${room}/${nick}` }, avatarUpdate(png), more));

  async function changeAvatar() {
    const png = nextPicture();
    await publishAvatar(png);
    await tellRoom(png);
  }

  async function answer(to, type, message) {
    const text = message.getChildText('body');
    if (message.getChild('x', 'jabber:x:oob')) return say(to, type, 'Thank you, that is _lovely_.');
    if (/\bavatar\b/i.test(text)) return changeAvatar().then(() => say(to, type, 'How is this?'));
    if (/\bsticker\b/i.test(text)) return sendSticker(to, type, nextPicture(64));
    if (/\b(photo|picture)\b/i.test(text)) return sendPicture(to, type, nextPicture(480));
    return say(to, type, ANSWERS[answers++ % ANSWERS.length](text));
  }

  async function handleStanza(stanza) {
    const { from = '', type } = stanza.attrs;
    const [bare] = from.split('/');
    if (stanza.is('message') && stanza.getChildText('body')) {
      if (type === 'chat') return answer(from, type, stanza);
      const isNewFromOthers = from !== `${room}/${nick}` && !stanza.getChild('delay');
      if (type === 'groupchat' && isNewFromOthers) return answer(bare, type, stanza);
    }
    if (!stanza.is('presence')) return;
    if (type === 'subscribe') return xmpp.send(xml('presence', { to: bare, type: 'subscribed' }));
    if (type === 'unavailable') greeted.delete(from);
    // Ada greets the user, so that a page which cannot send still has messages to show.
    if (user === 'ada' && bare === ME && !type && !greeted.has(from)) {
      greeted.add(from);
      await say(from, 'chat', GREETING);
      await sendPicture(from, 'chat', landscape('greeting2', 480));
    }
  }

  xmpp.on('stanza', (stanza) => handleStanza(stanza).catch(onError));
  await xmpp.send(xml('presence'));
  if (room) {
    await tellRoom(avatar, xml('x', MUC));
    await say(room, 'groupchat', 'Welcome! Say something, and I will answer.');
  }
  return { changeAvatar, stop: () => xmpp.stop() };
}

/** Saves the tea room among the user's bookmarks (XEP-0048), where clients look for rooms. */
async function bookmarkTea(server) {
  const { xmpp } = await signIn(server, 'me');
  const tea = xml(
    'conference',
    { jid: TEA, name: 'Tea room', autojoin: true },
    xml('nick', {}, 'Me'),
  );
  await xmpp.iqCaller.set(
    xml('query', 'jabber:iq:private', xml('storage', 'storage:bookmarks', tea)),
  );
  await xmpp.stop();
}

/**
 * Starts Prosody or, with `captcha`, ejabberd. Without a `port` it takes a free one.
 * `changeAvatar()` on the result makes Ada publish a new picture.
 */
export async function startDemo({ port, captcha = false, onError = console.error } = {}) {
  const server = await (captcha ? startEjabberd : startProsody)({
    port,
    ...WITH_COMMANDS,
    // This is enough for a phone's photo.
    maxUpload: 20_000_000,
    accounts: { me: { name: 'Me', contacts: Object.keys(CONTACTS) }, ...CONTACTS },
    rooms: {
      tea: { name: 'Tea room', owner: 'me', avatar: landscape('tea') },
      books: { name: 'Book club', owner: 'chidi', avatar: landscape('books') },
      ...(captcha && { guarded: { name: 'Guarded room', captcha } }),
    },
  });
  const online = Object.keys(CONTACTS).filter((user) => CONTACTS[user].nick);
  await bookmarkTea(server);
  const friends = await Promise.all(online.map((user) => startFriend(server, user, onError)));
  return {
    ...server,
    online,
    offline: Object.keys(CONTACTS).filter((user) => !online.includes(user)),
    changeAvatar: friends[0].changeAvatar,
    stop: () => Promise.allSettled(friends.map(({ stop }) => stop())).then(server.stop),
  };
}
