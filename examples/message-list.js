// message-list.js
import { xml } from '@xmpp/client';
import { source, xmpp } from './connection.js';

function show(message) {
  const avatar = document.createElement('xmpp-avatar');
  const body = document.createElement('xmpp-message-body');
  avatar.stanza = body.stanza = message;
  const row = document.querySelector('ul').appendChild(document.createElement('li'));
  row.append(avatar, body);
  return row;
}

/** The message shows at once, and gets a button if it cannot be sent, so that nothing is lost. */
function send(children) {
  const message = xml('message', { from: source.jid, to: 'ada@localhost', type: 'chat' }, children);
  const row = show(message);
  const again = document.createElement('button');
  function attempt() {
    again.remove();
    source.send(message).catch(() => row.append(again));
  }
  Object.assign(again, { textContent: 'Send again', onclick: attempt });
  attempt();
}

xmpp.on('stanza', (stanza) => {
  if (stanza.is('message') && ['chat', 'groupchat'].includes(stanza.attrs.type)) show(stanza);
});

const form = document.querySelector('form');
const picker = document.querySelector('xmpp-file-picker');
picker.addEventListener('xmpp-upload', ({ detail }) => send(detail.elements));
form.addEventListener('submit', (event) => {
  event.preventDefault();
  if (form.text.value) send(xml('body', {}, form.text.value));
  form.text.value = '';
  picker.upload();
});
