import { XmppError } from '../../error.js';
import { type Launch, param } from '../../protocol/launch/types.js';
import { isOwnServer, preauthElement, registration } from '../../protocol/form/register.js';
import { iq } from '../../protocol/core/stanza.js';
import { subjectOf } from '../core/launch-label.js';
import { explained, type Wire } from './wire.js';

/** After sign-in, the user's own server takes a registration for a change of password. */
export function refuseOwnServer(launch: Launch, user: string | undefined) {
  if (!isOwnServer(subjectOf(launch), user)) return;
  const message = 'Registering with this server needs signing out of it first.';
  throw explained(new XmppError('forbidden', message), 'refused.signed-in');
}

export const requestRegistration = (launch: Launch, wire: Wire) =>
  wire.request(registration('get', subjectOf(launch)));

/** Hands in an invitation's token, if there is one. */
export async function preauthorize(launch: Launch, wire: Wire) {
  const token = param(launch, 'preauth');
  if (!token) return;
  await wire
    .request(iq('set', subjectOf(launch), preauthElement(token)))
    .catch((error: XmppError) => {
      // A service that knows no tokens may still let anyone register.
      if (/^(service-unavailable|feature-not-implemented)$/.test(error.condition ?? '')) return;
      throw error.condition ? explained(error, 'refused.token') : error;
    });
}
