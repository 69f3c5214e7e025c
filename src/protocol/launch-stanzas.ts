import { CLIENT, MUC_USER, ROSTER } from './namespaces.js';
import { preauthElement } from './register.js';
import { iq } from './stanza.js';
import { type Element, xml } from './xml.js';

export function textMessage(
  to: string,
  type: string,
  { id, subject, body, thread }: Record<string, string | undefined>,
) {
  const parts = Object.entries({ subject, body, thread });
  const content = parts.map(([name, text]) => text && xml(name, {}, text));
  return xml('message', { xmlns: CLIENT, type, to, id }, content);
}

const rosterSet = (item: Element) => iq('set', undefined, xml('query', { xmlns: ROSTER }, item));

export const rosterAdd = (jid: string, name: string | undefined, groups: string[]) =>
  rosterSet(
    xml(
      'item',
      { jid, name: name || undefined },
      groups.map((group) => xml('group', {}, group)),
    ),
  );

export const rosterRemove = (jid: string) =>
  rosterSet(xml('item', { jid, subscription: 'remove' }));

export const subscription = (type: 'subscribe' | 'unsubscribe', to: string, token?: string) =>
  xml('presence', { xmlns: CLIENT, type, to }, token && preauthElement(token));

export function invitations(room: string, guests: string[], password: string | undefined) {
  const invites = guests.map((to) => xml('invite', { to }));
  const user = xml('x', { xmlns: MUC_USER }, invites, password && xml('password', {}, password));
  return xml('message', { xmlns: CLIENT, to: room }, user);
}
