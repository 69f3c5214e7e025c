import { xml } from '../../xml/write.js';
import { CLIENT, MUC_USER } from '../core/namespaces.js';
import { preauthElement } from '../form/register.js';

export function textMessage(
  to: string,
  type: string,
  { id, subject, body, thread }: Record<string, string | undefined>,
) {
  const parts = Object.entries({ subject, body, thread });
  const content = parts.map(([name, text]) => text && xml(name, {}, text));
  return xml('message', { xmlns: CLIENT, type, to, id }, content);
}

export const subscription = (type: 'subscribe' | 'unsubscribe', to: string, token?: string) =>
  xml('presence', { xmlns: CLIENT, type, to }, token && preauthElement(token));

/** Invites a single guest, since Prosody reads only the first `<invite>` of a message. */
export function invitation(room: string, guest: string, password: string | undefined) {
  const content = [xml('invite', { to: guest }), password && xml('password', {}, password)];
  return xml('message', { xmlns: CLIENT, to: room }, xml('x', { xmlns: MUC_USER }, content));
}
