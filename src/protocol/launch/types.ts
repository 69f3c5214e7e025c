import { XmppError } from '../../error.js';
import { unicodeJid } from '../address/domain.js';
import { normalizeJid, splitJid } from '../core/jid.js';

/** The five use cases of XEP-0081. */
export const USE_CASES = ['message', 'chat', 'subscribe', 'groupchat', 'register'] as const;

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

export type UseCase = (typeof USE_CASES)[number];
export type LaunchAction = UseCase | (typeof OTHER_ACTIONS)[number];

/** What an `xmpp:` URI or a launch file asks for. */
export interface Launch {
  action: LaunchAction;
  /** Empty only where a URI names an account and nothing else. */
  jid: string;
  /** An array where a key repeats. */
  params: Record<string, string | string[]>;
  /** Who should sign in to do it. */
  account?: string;
}

export type LaunchInit = Pick<Launch, 'jid'> & Partial<Launch>;

export const isUseCase = (action: string): action is UseCase =>
  USE_CASES.includes(action as UseCase);

/** A parameter's first value. */
export const param = ({ params = {} }: LaunchInit, key: string): string | undefined =>
  [params[key]].flat()[0];

/** Whom a launch acts on. In an invitation to register, the localpart is the new user's name. */
export function subjectOf(launch: Launch): string {
  const isInvitation = launch.action === 'register' && param(launch, 'preauth') !== undefined;
  return isInvitation ? splitJid(launch.jid).domain : launch.jid || (launch.account ?? '');
}

const MAX_GUESTS = 100;

/** Throws unless an invitation can go to everyone whom it names. */
export function guestsOf({ params }: Launch): string[] {
  const named = [params.jid ?? []].flat();
  if (named.length > MAX_GUESTS)
    throw new XmppError('too-large', `An invitation names at most ${MAX_GUESTS} guests.`);
  const guests = new Set(named.map(normalizeJid).map(unicodeJid));
  if (!guests.size) throw new XmppError('invalid', 'The invitation names no guest.');
  return [...guests];
}
