import type { XmppError } from '../../error.js';
import { bare } from '../../protocol/core/jid.js';
import {
  type Contact,
  findItem,
  readContact,
  rosterRequest,
  rosterUpdate,
} from '../../protocol/core/roster.js';
import { subscription } from '../../protocol/launch/stanzas.js';
import { param } from '../../protocol/launch/types.js';
import type { Context } from './context.js';
import type { Wire } from './wire.js';

/** The roster item of a contact, if there is one. */
export async function fetchItem(wire: Wire, jid: string) {
  const roster = await wire.request(rosterRequest()).catch((error: XmppError) => {
    if (error.condition !== 'item-not-found') throw error;
    return undefined;
  });
  return findItem(roster, bare(jid));
}

/** An input drops line breaks, and we drop the space around what is typed. */
const asTyped = (text: string) => text.replace(/[\r\n]/g, '').trim();

/** Applies what the user changed in the dialog, and no more, to the contact as it is now. */
function edited(now: Contact, { launch, values, groups, shown }: Context): Contact {
  const name = asTyped(values.name ?? '');
  const isNameUntouched = name === asTyped(shown?.name || (param(launch, 'name') ?? ''));
  const typed = groups.map(asTyped);
  const wasShown = (group: string) => shown?.groups.some((one) => asTyped(one) === asTyped(group));
  const kept = now.groups.filter((group) => !wasShown(group) || typed.includes(asTyped(group)));
  const added = typed.filter((group) => group && !wasShown(group));
  return {
    name: isNameUntouched ? now.name || (shown?.name ? '' : name) : name,
    groups: [...new Set([...kept, ...added])],
  };
}

export async function addContact(context: Context) {
  const { launch, wire } = context;
  const jid = bare(launch.jid);
  const item = await fetchItem(wire, jid);
  const now = readContact(item);
  const contact = edited(now, context);
  if (!item || JSON.stringify(contact) !== JSON.stringify(now)) {
    await wire.request(rosterUpdate(jid, contact, item));
  }
  await wire.deliver(subscription('subscribe', jid, param(launch, 'preauth')));
  return {
    name: contact.name,
    group: contact.groups.length > 1 ? contact.groups : (contact.groups[0] ?? ''),
  };
}
