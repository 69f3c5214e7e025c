import { bare } from '../../protocol/core/jid.js';
import { rosterRemove } from '../../protocol/core/roster.js';
import { invitation, subscription, textMessage } from '../../protocol/launch/stanzas.js';
import { guestsOf, type Launch, param } from '../../protocol/launch/types.js';
import type { ActionContext } from './action-context.js';
import { addContact } from './add-contact.js';
import { joinRoom } from './join-room.js';

/** Performs a confirmed action. It may return more parameters for the `xmpp-done` event. */
type ActionHandler = (context: ActionContext) => Promise<Launch['params'] | void>;

const sendText: ActionHandler = ({ launch, values: { subject, body }, connection }) => {
  const id = param(launch, 'id');
  const thread = param(launch, 'thread');
  const requestedType = param(launch, 'type') ?? '';
  const messageType = /^(headline|groupchat)$/.test(requestedType) ? requestedType : 'normal';
  const type = launch.action === 'chat' ? 'chat' : messageType;
  return connection.deliver(textMessage(launch.jid, type, { id, thread, subject, body }));
};

const invite: ActionHandler = async (context) => {
  const { launch, values, connection } = context;
  const joined = await joinRoom(context);
  const room = bare(launch.jid);
  await connection.deliver(
    ...guestsOf(launch).map((guest) => invitation(room, guest, values.password)),
  );
  return joined;
};

export const ACTION_HANDLERS = {
  message: sendText,
  chat: sendText,
  subscribe: addContact,
  groupchat: joinRoom,
  invite,
  remove: async ({ launch, connection }) =>
    void (await connection.request(rosterRemove(bare(launch.jid)))),
  unsubscribe: ({ launch, connection }) =>
    connection.deliver(subscription('unsubscribe', bare(launch.jid))),
} satisfies Record<string, ActionHandler>;

export type HandledAction = keyof typeof ACTION_HANDLERS;

/** Returns undefined for an unsupported action, and for `register`, which `LaunchTask` runs. */
export const handledActionOf = ({ action, jid }: Launch) =>
  jid && action in ACTION_HANDLERS ? (action as HandledAction) : undefined;
