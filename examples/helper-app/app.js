import { provideSource, XmppSource } from 'xmpp-elements';
import { memoryAdapter } from 'xmpp-elements/adapters/memory';

const adapter = memoryAdapter({
  jid: 'me@example.net/web',
  online: false,
  rooms: { 'tea@rooms.example.org': {} },
  services: { 'example.org': {} },
});
provideSource(document.body, new XmppSource(adapter));

const handler = document.querySelector('xmpp-launch-handler');
// A real app opens a stream to `detail.server` here, or else shows its sign-in form.
handler.addEventListener('xmpp-connect', ({ detail }) => {
  adapter.connect({ signIn: !detail.server });
});
handler.addEventListener('xmpp-done', ({ detail }) => {
  document.querySelector('output').value = `Done: ${detail.action} ${detail.jid}`;
});

document.querySelector('#register').addEventListener('click', () => {
  navigator.registerProtocolHandler?.('xmpp', './#%s');
});

// A link may hold a password. In the fragment, it never reaches the web server.
function openLink() {
  const uri = decodeURIComponent(location.hash.slice(1));
  history.replaceState(null, '', location.pathname);
  if (uri) handler.open(uri);
}
addEventListener('hashchange', openLink);
openLink();

// The installed app gets the files that the system opens with it.
window.launchQueue?.setConsumer(async ({ files: [file] }) => {
  if (file) handler.open(await file.getFile());
});
