import { memoryAdapter } from 'xmpp-elements/adapters/memory';
import { XmppSource } from 'xmpp-elements/source';

const picture = (hue: number) =>
  new TextEncoder().encode(`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 8 8">
    <rect width="8" height="8" fill="hsl(${hue} 80% 80%)"/>
    <circle cx="4" cy="4" r="2" fill="hsl(${hue} 60% 40%)"/>
  </svg>`);

// A server in the page. A real app passes `xmppJsAdapter(client)` in its place.
const adapter = memoryAdapter({ contacts: { 'ada@example.org': picture(20) } });

export const source = new XmppSource(adapter);

export const changePicture = () =>
  adapter.setPhoto('ada@example.org', picture(Math.random() * 360));
