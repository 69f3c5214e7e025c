import type { XmppError } from '../../protocol/error.js';
import { bare, validJid } from '../../protocol/jid.js';
import {
  invitations,
  rosterAdd,
  rosterRemove,
  subscription,
  textMessage,
} from '../../protocol/launch-stanzas.js';
import { type Launch, type LaunchAction, param } from '../../protocol/launch-types.js';
import { preauthElement, registration } from '../../protocol/register.js';
import { iq } from '../../protocol/stanza.js';
import type { Element } from '../../protocol/xml.js';
import { subjectOf } from '../common/launch-label.js';
import { joinRoom } from './join-room.js';
import type { Key } from './strings.js';
import { explained, type Wire } from './wire.js';

export type ControlName = 'subject' | 'body' | 'name' | 'group' | 'nick' | 'password';

export interface Context {
  launch: Launch;
  /** What the user typed. */
  values: Partial<Record<ControlName, string>>;
  wire: Wire;
  challenge: (message: Element) => void;
}

/** What the dialog asks for an action, and what it then does on the wire. */
export interface UseCase {
  controls: ControlName[];
  button: Key;
  /** May give parameters to report, beyond what was typed. */
  run(context: Context): Promise<Launch['params'] | void>;
}

export const guestsOf = ({ params }: Launch) =>
  [params.jid].flat().flatMap((jid) => validJid(jid) ?? []);

const text: UseCase = {
  controls: ['subject', 'body'],
  button: 'handler.send',
  run({ launch, values, wire }) {
    const [id, thread, asked = ''] = ['id', 'thread', 'type'].map((key) => param(launch, key));
    const single = /^(headline|groupchat)$/.test(asked) ? asked : 'normal';
    const type = launch.action === 'chat' ? 'chat' : single;
    return wire.deliver(textMessage(launch.jid, type, { id, thread, ...values }));
  },
};

const USE_CASES: Partial<Record<LaunchAction, UseCase>> = {
  message: text,
  chat: text,
  subscribe: {
    controls: ['name', 'group'],
    button: 'handler.add',
    async run({ launch, values: { name, group }, wire }) {
      const contact = bare(launch.jid);
      await wire.request(rosterAdd(contact, name?.trim(), group?.trim() ? [group.trim()] : []));
      await wire.deliver(subscription('subscribe', contact, param(launch, 'preauth')));
    },
  },
  groupchat: { controls: ['nick', 'password'], button: 'handler.join', run: joinRoom },
  invite: {
    controls: ['nick', 'password'],
    button: 'handler.send',
    async run(context) {
      const { launch, values, wire } = context;
      const joined = await joinRoom(context);
      const guests = guestsOf(launch);
      if (guests.length) await wire.deliver(invitations(bare(launch.jid), guests, values.password));
      return joined;
    },
  },
  remove: {
    controls: [],
    button: 'handler.confirm',
    run: async ({ launch, wire }) => void (await wire.request(rosterRemove(bare(launch.jid)))),
  },
  unsubscribe: {
    controls: [],
    button: 'handler.confirm',
    run: ({ launch, wire }) => wire.deliver(subscription('unsubscribe', bare(launch.jid))),
  },
};

/** Undefined for registration, whose form comes from the service, and for what is not done here. */
export const useCaseOf = ({ action, jid }: Launch) => (jid ? USE_CASES[action] : undefined);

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
