import { XmppError } from '../../error.js';
import { iq, isUnsupported } from '../../protocol/core/stanza.js';
import { isOwnServer, preauthElement, registration } from '../../protocol/form/register.js';
import { type Launch, param, subjectOf } from '../../protocol/launch/types.js';
import type { LaunchConnection } from './launch-connection.js';
import { withReason } from './refusals.js';

/** Throws if the user is signed in to this server, which would treat it as a password change. */
export function checkNotOwnServer(launch: Launch, user: string | undefined) {
  if (!isOwnServer(subjectOf(launch), user)) return;
  const message = 'Registering with this server needs signing out of it first.';
  throw withReason(new XmppError('forbidden', message), 'signed-in');
}

export const requestRegistration = (launch: Launch, connection: LaunchConnection) =>
  connection.request(registration('get', subjectOf(launch)));

/** Sends the invitation's token (XEP-0445), if the launch has one. */
export async function preauthorize(launch: Launch, connection: LaunchConnection) {
  const token = param(launch, 'preauth');
  if (!token) return;
  await connection
    .request(iq('set', subjectOf(launch), preauthElement(token)))
    .catch((error: XmppError) => {
      // A service that does not support tokens may still let anyone register.
      if (isUnsupported(error)) return;
      throw error.condition ? withReason(error, 'token') : error;
    });
}
