import { attr, child, children, copy, type Element, elements } from '../../xml/element.js';
import { xml } from '../../xml/write.js';
import { isSameJid, validJid } from './jid.js';
import { ROSTER } from './namespaces.js';
import { iq } from './stanza.js';

/** The name and groups that the user has given a contact. */
export interface Contact {
  name: string;
  groups: string[];
}

export const rosterRequest = () => iq('get', undefined, xml('query', { xmlns: ROSTER }));

export function findItem(roster: Element | undefined, jid: string): Element | undefined {
  const items = children(child(roster, 'query', ROSTER), 'item');
  return (
    items.find((item) => attr(item, 'jid') === jid) ??
    items.find((item) => isSameJid(validJid(attr(item, 'jid')), jid))
  );
}

export const readContact = (item: Element | undefined): Contact => ({
  name: attr(item, 'name') ?? '',
  groups: children(item, 'group').map((group) => group.getText()),
});

/** Whether this contact is subscribed to the user's presence. */
export const getsPresence = (item: Element | undefined) =>
  /^(from|both)$/.test(attr(item, 'subscription') ?? '');

const rosterSet = (item: Element) => iq('set', undefined, xml('query', { xmlns: ROSTER }, item));

/** A roster set replaces the whole item, so the `old` item's other children are sent again. */
export function rosterUpdate(jid: string, { name, groups }: Contact, old?: Element) {
  const oldGroups = children(old, 'group');
  const others = elements(old).filter((element) => !oldGroups.includes(element));
  return rosterSet(
    xml(
      'item',
      { jid, name: name || undefined },
      groups.map((group) => xml('group', {}, group)),
      others.map((element) => copy(element)),
    ),
  );
}

export const rosterRemove = (jid: string) =>
  rosterSet(xml('item', { jid, subscription: 'remove' }));
