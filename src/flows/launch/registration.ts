import { XmppError } from '../../error.js';
import { iq, isUnsupported } from '../../protocol/core/stanza.js';
import { isOwnServer, preauthElement, registration } from '../../protocol/form/register.js';
import { type Launch, param, subjectOf } from '../../protocol/launch/types.js';
import { explained } from './refusals.js';
import type { Wire } from './wire.js';

/** After sign-in, the user's own server takes a registration for a change of password. */
export function refuseOwnServer(launch: Launch, user: string | undefined) {
  if (!isOwnServer(subjectOf(launch), user)) return;
  const message = 'Registering with this server needs signing out of it first.';
  throw explained(new XmppError('forbidden', message), 'signed-in');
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
      if (isUnsupported(error)) return;
      throw error.condition ? explained(error, 'token') : error;
    });
}
