import { XmppError } from '../../error.js';
import { bare, normalizeJid } from '../../protocol/core/jid.js';
import { invitation, subscription, textMessage } from '../../protocol/launch/stanzas.js';
import { type Launch, type LaunchAction, param } from '../../protocol/launch/types.js';
import { rosterRemove } from '../../protocol/core/roster.js';
import { addContact } from './add-contact.js';
import type { Context, ControlName } from './context.js';
import { joinRoom } from './join-room.js';
import type { Key } from './strings.js';

/** What the dialog asks for an action, and what it then does on the wire. */
export interface UseCase {
  controls: ControlName[];
  button: Key;
  /** May give parameters to report, beyond what was typed. */
  run(context: Context): Promise<Launch['params'] | void>;
}

/** Throws unless an invitation can go to everyone whom it names. */
export function guestsOf({ params }: Launch): string[] {
  const guests = new Set([params.jid ?? []].flat().map(normalizeJid));
  if (!guests.size) throw new XmppError('invalid', 'The invitation names no guest.');
  return [...guests];
}

const text: UseCase = {
  controls: ['subject', 'body'],
  button: 'handler.send',
  run({ launch, values: { subject, body }, wire }) {
    const [id, thread, asked = ''] = ['id', 'thread', 'type'].map((key) => param(launch, key));
    const single = /^(headline|groupchat)$/.test(asked) ? asked : 'normal';
    const type = launch.action === 'chat' ? 'chat' : single;
    return wire.deliver(textMessage(launch.jid, type, { id, thread, subject, body }));
  },
};

const USE_CASES: Partial<Record<LaunchAction, UseCase>> = {
  message: text,
  chat: text,
  subscribe: { controls: ['name', 'group'], button: 'handler.add', run: addContact },
  groupchat: { controls: ['nick', 'password'], button: 'handler.join', run: joinRoom },
  invite: {
    controls: ['nick', 'password'],
    button: 'handler.send',
    async run(context) {
      const { launch, values, wire } = context;
      const joined = await joinRoom(context);
      const invite = (guest: string) => invitation(bare(launch.jid), guest, values.password);
      await wire.deliver(...guestsOf(launch).map(invite));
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
