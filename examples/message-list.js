// message-list.js
import { xml } from '@xmpp/client';
import { source, xmpp } from './connection.js';

function show(message) {
  const avatar = document.createElement('xmpp-avatar');
  const body = document.createElement('xmpp-message-body');
  avatar.stanza = body.stanza = message;
  const row = document.createElement('li');
  row.append(avatar, body);
  document.querySelector('ul').append(row);
}

async function send(...children) {
  const attributes = { from: source.jid, to: 'ada@localhost', type: 'chat' };
  const message = xml('message', attributes, ...children);
  await xmpp.send(message);
  show(message);
}

xmpp.on('stanza', (stanza) => {
  if (stanza.is('message') && ['chat', 'groupchat'].includes(stanza.attrs.type)) show(stanza);
});

const form = document.querySelector('form');
form.addEventListener('submit', async (event) => {
  event.preventDefault();
  const text = form.elements.text.value;
  const [file] = form.elements.file.files;
  form.reset();
  if (text) await send(xml('body', {}, text));
  if (file) await send(...(await source.upload(file)).elements);
});
