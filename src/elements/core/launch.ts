import { displayJid } from '../../protocol/address/display.js';
import { type Launch, subjectOf } from '../../protocol/launch/types.js';
import { withAddresses } from './address.js';
import { emit } from './events.js';
import type { Translate } from './localize.js';

export const launchStrings = {
  'launch.message': 'Send a message to {jid}',
  'launch.chat': 'Chat with {jid}',
  'launch.subscribe': 'Add {jid} as a contact',
  'launch.groupchat': 'Join {jid}',
  'launch.register': 'Register with {jid}',
  'launch.invite': 'Invite people to {jid}',
  'launch.remove': 'Remove {jid} from your contacts',
  'launch.unsubscribe': 'Stop following {jid}',
  'launch.unregister': 'Cancel your registration with {jid}',
  'launch.command': 'Run a command on {jid}',
  'launch.other': 'Open {jid}',
};

type Key = keyof typeof launchStrings;

function keyOf({ action, jid }: Launch): Key {
  const key = `launch.${action}`;
  return jid && key in launchStrings ? (key as Key) : 'launch.other';
}

/** Renders what a launch does. Its parameters are left out, since they may be secrets. */
export const launchLabel = (launch: Launch, t: Translate<Key>) =>
  withAddresses(t, keyOf(launch), subjectOf(launch));

/** Returns the text of `launchLabel`, for use in an attribute. */
export const launchText = (launch: Launch, t: Translate<Key>) =>
  t(keyOf(launch), { jid: displayJid(subjectOf(launch)) });

/** The `href` of the clicked link, by the `detail` of its `xmpp-launch` event. */
export const clickedHrefs = new WeakMap<Launch, string>();

/** Fires `xmpp-launch` for a click. Unless a listener cancels it, the browser follows the link. */
export function emitLaunch(tag: EventTarget, click: MouseEvent, launch: Launch) {
  const hasModifierKey = click.ctrlKey || click.metaKey || click.shiftKey || click.altKey;
  if (hasModifierKey || click.defaultPrevented) return;
  const link = (click.composedPath() as Element[]).find(({ localName }) => localName === 'a');
  clickedHrefs.set(launch, link?.getAttribute('href') ?? '');
  if (!emit(tag, 'xmpp-launch', launch, { cancelable: true })) click.preventDefault();
}
