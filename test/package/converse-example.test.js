import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { it } from 'node:test';
import { xml } from '@xmpp/client';
import { startDemo } from '../servers/demo-server.js';
import { signIn } from '../servers/friend.js';
import { buildExample } from './support/examples.js';
import { open, pictureOf } from './support/pages.js';
import { read } from './support/workspace.js';

const MUC = 'http://jabber.org/protocol/muc';

it('examples/converse: shows the avatars of contacts and in a room, and follows them', async (t) => {
  const site = await buildExample('converse');
  const server = await startDemo();
  const index = join(site, 'index.html');
  writeFileSync(index, read(index).replace('ws://127.0.0.1:5280/xmpp-websocket', server.url));
  const page = await open(t, site).finally(() => t.after(server.stop));
  await page.setViewport({ width: 1100, height: 800 });
  await page.locator('[name=jid]').fill('me@localhost');
  await page.type('[name=password]', `${server.password}\n`);

  const tea = `tea@${server.rooms}`;
  const ada = 'converse-roster xmpp-avatar[jid="ada@localhost"]';
  const first = await pictureOf(page, ada);
  await pictureOf(page, `converse-rooms-list xmpp-avatar[jid="${tea}"]`);
  await page.click('converse-rooms-list .open-room');
  await pictureOf(page, `converse-chat-message xmpp-avatar[jid="${tea}/Ada"]`);

  await server.changeAvatar();
  await pictureOf(page, ada, first);

  // A message does not get the face of the next person to take its author's nick.
  const [me, mei, omar] = await Promise.all(
    ['me', 'mei', 'omar'].map((user) => signIn(server, user)),
  );
  // Converse keeps its model of a member who leaves, and so does not draw their avatar again.
  const member = xml('item', { jid: 'mei@localhost', affiliation: 'member' });
  await me.xmpp.iqCaller.set(xml('query', `${MUC}#admin`, member), tea);
  const enter = () => xml('presence', { to: `${tea}/Guest` }, xml('x', MUC));
  const guest = `xmpp-avatar[jid="${tea}/Guest"]`;
  await mei.xmpp.send(enter());
  await mei.say(tea, 'groupchat', 'Just passing');
  await pictureOf(page, `converse-chat-message ${guest}`);
  await mei.xmpp.stop();
  await pictureOf(page, 'converse-chat-message xmpp-avatar[jid="mei@localhost"]');
  await omar.xmpp.send(enter());
  await pictureOf(page, `converse-muc-occupants ${guest}`);
  assert.equal(await page.$(`converse-chat-message ${guest}`), null);
  await Promise.all([me.xmpp.stop(), omar.xmpp.stop()]);
});
