import { tooLarge, XmppError } from '../../error.js';
import { unicodeJid } from '../address/domain.js';
import { normalizeJid, splitJid } from '../core/jid.js';

/** The five actions that a launch file (XEP-0081) can hold. */
export const FILE_ACTIONS = ['message', 'chat', 'subscribe', 'groupchat', 'register'] as const;

/** The other registered actions of `xmpp:` URIs. */
export const OTHER_ACTIONS = [
  'command',
  'disco',
  'invite',
  'pubsub',
  'recvfile',
  'remove',
  'sendfile',
  'unregister',
  'unsubscribe',
  'vcard',
] as const;

type FileAction = (typeof FILE_ACTIONS)[number];
export type LaunchAction = FileAction | (typeof OTHER_ACTIONS)[number];

/** What an `xmpp:` URI or a launch file asks for. */
export interface Launch {
  action: LaunchAction;
  /** Empty only if the URI names an account and nothing else. */
  jid: string;
  /** A key that repeats has an array of values. */
  params: Record<string, string | string[]>;
  /** The account that should perform the action. */
  account?: string;
}

export type LaunchInit = Pick<Launch, 'jid'> & Partial<Launch>;

export const isFileAction = (action: string): action is FileAction =>
  FILE_ACTIONS.includes(action as FileAction);

/** A parameter's first value. */
export const param = ({ params = {} }: LaunchInit, key: string): string | undefined =>
  [params[key]].flat()[0];

/** The JID that a launch acts on. An invitation to register names the new user, not the server. */
export function subjectOf(launch: Launch): string {
  const isInvitation = launch.action === 'register' && param(launch, 'preauth') !== undefined;
  return isInvitation ? splitJid(launch.jid).domain : launch.jid || (launch.account ?? '');
}

/** Returns the registration that an invitation from a contact offers to a newcomer (XEP-0401). */
export function signUpOf(launch: Launch): Launch | undefined {
  const preauth = param(launch, 'preauth');
  if (launch.action !== 'subscribe' || !preauth || param(launch, 'ibr') !== 'y') return undefined;
  return { action: 'register', jid: splitJid(launch.jid).domain, params: { preauth } };
}

const MAX_GUESTS = 100;

/** Returns the guests of an invitation. Throws if there are none, too many, or an invalid one. */
export function guestsOf({ params }: Launch): string[] {
  const jids = [params.jid ?? []].flat();
  if (jids.length > MAX_GUESTS) throw tooLarge(`An invitation names at most ${MAX_GUESTS} guests.`);
  const guests = new Set(jids.map(normalizeJid).map(unicodeJid));
  if (!guests.size) throw new XmppError('invalid', 'The invitation names no guest.');
  return [...guests];
}
