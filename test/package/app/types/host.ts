// Compiled, never run. Each expected error is wrong usage that must not compile.
import {
  type ConnectionAdapter,
  type DataSource,
  provideSource,
  setStrings,
  type XmppAvatar,
  type XmppErrorCode,
  XmppSource,
} from 'xmpp-elements';
import { de } from 'xmpp-elements/locales/de';

const rest: DataSource = {
  resolveCid: async ({ cid, signal }) => (await fetch(`/cids/${cid}`, { signal })).blob(),
  resolveAvatar: async ({ jid }) => new URL(`/avatars/${jid}`, location.href),
};
provideSource(document.body, rest);
// @ts-expect-error -- one method is missing
provideSource(document.body, { resolveCid: rest.resolveCid });
// @ts-expect-error -- a string is no picture
provideSource(document.body, { ...rest, resolveAvatar: async () => '/ada.png' });

declare const socket: WebSocket;
const adapter: ConnectionAdapter = {
  send: (stanza) => socket.send(stanza.toString()),
  attach(listener) {
    listener.online('me@example.org/web');
    socket.onmessage = ({ data }) => listener.receive(data);
    return () => listener.offline();
  },
};
new XmppSource(adapter, { persist: true, policy: ({ url }) => (url ? 'deny' : 'allow') });
// @ts-expect-error -- it cannot be attached
new XmppSource({ send: adapter.send });
// @ts-expect-error -- no such decision
new XmppSource(adapter, { policy: () => 'maybe' });

const avatar: XmppAvatar = document.createElement('xmpp-avatar');
avatar.stanza = document.documentElement;
avatar.addEventListener('xmpp-error', ({ detail }) => detail.error.code satisfies XmppErrorCode);
document.addEventListener('xmpp-submit', ({ detail }) => detail.form.getChild('field'));
// @ts-expect-error -- an element is not loosely typed
document.addEventListener('xmpp-submit', ({ detail }) => detail.form.querySelector('field'));
// @ts-expect-error -- no such shape
avatar.shape = 'star';
// @ts-expect-error -- not public
avatar.appear();

setStrings('de', de);
// @ts-expect-error -- no such string
setStrings('de', { nonsense: 'Unsinn' });

// @ts-expect-error -- the package declares no global JSX namespace
export type Leaked = JSX.Element;
