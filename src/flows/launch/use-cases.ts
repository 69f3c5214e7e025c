import { bare } from '../../protocol/core/jid.js';
import { rosterRemove } from '../../protocol/core/roster.js';
import { invitation, subscription, textMessage } from '../../protocol/launch/stanzas.js';
import { guestsOf, type Launch, param } from '../../protocol/launch/types.js';
import { addContact } from './add-contact.js';
import type { Context } from './context.js';
import { joinRoom } from './join-room.js';

/** Does what the user has confirmed. It may give parameters to report, beyond what was typed. */
type UseCase = (context: Context) => Promise<Launch['params'] | void>;

const sendText: UseCase = ({ launch, values: { subject, body }, wire }) => {
  const [id, thread, asked = ''] = ['id', 'thread', 'type'].map((key) => param(launch, key));
  const single = /^(headline|groupchat)$/.test(asked) ? asked : 'normal';
  const type = launch.action === 'chat' ? 'chat' : single;
  return wire.deliver(textMessage(launch.jid, type, { id, thread, subject, body }));
};

const invite: UseCase = async (context) => {
  const { launch, values, wire } = context;
  const joined = await joinRoom(context);
  const room = bare(launch.jid);
  await wire.deliver(...guestsOf(launch).map((guest) => invitation(room, guest, values.password)));
  return joined;
};

export const USE_CASES = {
  message: sendText,
  chat: sendText,
  subscribe: addContact,
  groupchat: joinRoom,
  invite,
  remove: async ({ launch, wire }) => void (await wire.request(rosterRemove(bare(launch.jid)))),
  unsubscribe: ({ launch, wire }) => wire.deliver(subscription('unsubscribe', bare(launch.jid))),
} satisfies Record<string, UseCase>;

export type UseCaseName = keyof typeof USE_CASES;

/** Undefined for registration, whose form comes from the service, and for what is not done here. */
export const useCaseOf = ({ action, jid }: Launch) =>
  jid && action in USE_CASES ? (action as UseCaseName) : undefined;
