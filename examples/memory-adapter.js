import { provideSource, XmppSource } from 'xmpp-elements';
import { memoryAdapter } from 'xmpp-elements/adapters/memory';

const square = (color) =>
  new TextEncoder().encode(
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 1 1"><path d="M0 0h1v1H0z" fill="${color}"/></svg>`,
  );

const adapter = memoryAdapter({ contacts: { 'ada@example.org': square('red') } });
provideSource(document.body, new XmppSource(adapter));

const avatar = document.createElement('xmpp-avatar');
avatar.jid = 'ada@example.org';
avatar.addEventListener('click', () => adapter.setPhoto('ada@example.org', square('blue')));
document.body.append(avatar);
