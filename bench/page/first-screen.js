import { client, xml } from '@xmpp/client';
import { xmppJsAdapter } from '../../dist/adapters/xmpp-js.js';
import '../../dist/elements/avatar/index.js';
import { provideSource, XmppSource } from '../../dist/source/index.js';
import { create, fired, mountRows, pause, timed } from './timing.js';

const ON_SCREEN = 20;
const jidOf = (i) => `c${i}@localhost`;

/** Sends presence, and resolves once every contact's is in. */
function flood(xmpp, contacts) {
  let left = contacts;
  xmpp.send(xml('presence'));
  return new Promise((resolve) => {
    xmpp.on(
      'stanza',
      ({ name, attrs }) => name === 'presence' && attrs.from[0] === 'c' && !--left && resolve(),
    );
  });
}

/** The least that can be done: it knows which 20, and checks and keeps nothing. */
function showBare(xmpp, contacts) {
  const replies = Array.from({ length: ON_SCREEN }, (_, i) =>
    xmpp.iqCaller.get(xml('vCard', 'vcard-temp'), jidOf(i)),
  );
  const images = mountRows(contacts, () => create('img'));
  return Promise.all(
    replies.map(async (reply, i) => {
      images[i].src =
        `data:image/png;base64,${(await reply).getChild('PHOTO').getChildText('BINVAL')}`;
      await fired(images[i], 'load');
    }),
  );
}

function showTags(_, contacts) {
  const tags = mountRows(contacts, (i) => create('xmpp-avatar', { jid: jidOf(i) }));
  return Promise.all(tags.slice(0, ON_SCREEN).map((tag) => fired(tag, 'xmpp-load')));
}

/** Milliseconds from mounting the roster to its first screen of pictures. */
export async function firstScreen({ login, contacts, isFloor, isDuringFlood, persist }) {
  const xmpp = client(login);
  const show = isFloor ? showBare : showTags;
  if (!isFloor) provideSource(document.body, new XmppSource(xmppJsAdapter(xmpp), { persist }));
  await xmpp.start();
  const presences = flood(xmpp, contacts);
  if (!isDuringFlood) {
    await presences.then(() => pause(200));
    // The answer shows that the server has finished with the login too.
    await xmpp.iqCaller.get(xml('ping', 'urn:xmpp:ping'));
  }
  const ms = await timed(() => show(xmpp, contacts));
  // Any request that comes late counts too.
  await presences.then(() => pause(400));
  await xmpp.stop();
  return ms;
}
