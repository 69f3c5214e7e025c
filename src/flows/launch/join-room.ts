import { XmppError } from '../../error.js';
import { bare, isSameJid, splitJid, validJid } from '../../protocol/core/jid.js';
import { isError, readError, senderOf } from '../../protocol/core/stanza.js';
import { isChallengeTo } from '../../protocol/form/captcha.js';
import {
  hasStatus,
  joinPresence,
  leavePresence,
  Status,
  unlockRequest,
} from '../../protocol/room/muc.js';
import { randomId } from '../../utils/strings.js';
import { attr, type Element } from '../../xml/element.js';
import type { ActionContext } from './action-context.js';
import { JOIN_REFUSALS, withReason } from './refusals.js';

const JOIN_TIMEOUT_MS = 20_000;
/** This is a little longer than rooms allow for solving a CAPTCHA. */
const CHALLENGE_TIMEOUT_MS = 130_000;

/** Joins the room, and resolves to the user's nick. A user who is already in keeps their nick. */
export async function joinRoom({ launch, values, connection, showChallenge }: ActionContext) {
  const room = bare(launch.jid);
  const { source } = connection;
  if (await source.isInRoom?.(room)) return { nick: source.nickIn?.(room) ?? '' };
  const occupant = validJid(`${room}/${values.nick!.trim()}`);
  if (!occupant) throw withReason(new XmppError('invalid', 'The nick is not valid.'), 'bad-nick');
  const id = randomId();
  let isChallenged = false;

  const readReply = (stanza: Element) => {
    if (isChallengeTo(stanza, id, room)) {
      isChallenged = true;
      showChallenge(stanza);
    }
    if (stanza.name !== 'presence' || !isSameJid(bare(senderOf(stanza) ?? ''), room))
      return undefined;
    if (!isError(stanza))
      return !attr(stanza, 'type') && hasStatus(stanza, Status.self) ? stanza : undefined;
    // An error with another id is a late reply to an earlier join.
    if ((attr(stanza, 'id') ?? id) !== id) return undefined;
    const error = readError(stanza);
    const reason = JOIN_REFUSALS.find((condition) => condition === error.condition);
    throw reason ? withReason(error, reason) : error;
  };

  // A cancelled or timed-out join must not succeed later, when the host would not be told.
  const leave = () => {
    if (source.isInRoom && !isChallenged) source.send?.(leavePresence(occupant)).catch(() => {});
  };
  const join = joinPresence(occupant, id, values.password);
  let selfPresence = await connection.sendAndWait([join], JOIN_TIMEOUT_MS, readReply, leave);
  if (!selfPresence && isChallenged)
    selfPresence = await connection.sendAndWait([], CHALLENGE_TIMEOUT_MS, readReply);
  if (!selfPresence) throw new XmppError('timeout', `${room} did not answer.`);
  if (hasStatus(selfPresence, Status.created)) await connection.request(unlockRequest(room));
  return { nick: splitJid(senderOf(selfPresence)!).resource ?? '' };
}
