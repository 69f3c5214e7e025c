import type { XmppError } from '../../error.js';
import { bare } from '../../protocol/core/jid.js';
import {
  type Contact,
  findItem,
  readContact,
  rosterRemove,
  rosterRequest,
  rosterUpdate,
} from '../../protocol/core/roster.js';
import { isRefusal } from '../../protocol/core/stanza.js';
import { subscription } from '../../protocol/launch/stanzas.js';
import { param } from '../../protocol/launch/types.js';
import type { ActionContext } from './action-context.js';
import type { LaunchConnection } from './launch-connection.js';

/** Resolves to a contact's roster item, or to undefined if they are not in the roster. */
export async function fetchRosterItem(connection: LaunchConnection, jid: string) {
  const roster = await connection.request(rosterRequest()).catch((error: XmppError) => {
    if (error.condition !== 'item-not-found') throw error;
    return undefined;
  });
  return findItem(roster, bare(jid));
}

/** Makes text comparable with what was typed: an `<input>` drops line breaks, and we trim. */
const normalize = (text: string) => text.replace(/[\r\n]/g, '').trim();

/** Applies only the user's changes to the contact, which another client may have edited since. */
function applyEdits(current: Contact, context: ActionContext): Contact {
  const { launch, values, groups, shownContact } = context;
  const name = normalize(values.name ?? '');
  const isNameUntouched = name === normalize(shownContact?.name || (param(launch, 'name') ?? ''));
  const typedGroups = groups.map(normalize);
  const wasShown = (group: string) =>
    shownContact?.groups.some((one) => normalize(one) === normalize(group));
  const kept = current.groups.filter(
    (group) => !wasShown(group) || typedGroups.includes(normalize(group)),
  );
  const added = typedGroups.filter((group) => group && !wasShown(group));
  return {
    name: isNameUntouched ? current.name || (shownContact?.name ? '' : name) : name,
    groups: [...new Set([...kept, ...added])],
  };
}

export async function addContact(context: ActionContext) {
  const { launch, connection } = context;
  const jid = bare(launch.jid);
  const item = await fetchRosterItem(connection, jid);
  const current = readContact(item);
  const contact = applyEdits(current, context);
  if (!item || JSON.stringify(contact) !== JSON.stringify(current)) {
    await connection.request(rosterUpdate(jid, contact, item));
  }
  await connection
    .deliver(subscription('subscribe', jid, param(launch, 'preauth')))
    .catch(async (error: XmppError) => {
      // A mistyped address must not stay in the roster. If this fails too, the bounce still says more.
      if (!item && isRefusal(error)) await connection.request(rosterRemove(jid)).catch(() => {});
      throw error;
    });
  return {
    name: contact.name,
    group: contact.groups.length > 1 ? contact.groups : (contact.groups[0] ?? ''),
  };
}
