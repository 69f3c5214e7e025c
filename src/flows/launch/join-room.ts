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
import type { Context } from './context.js';
import { explained, JOIN_REFUSALS } from './refusals.js';

const JOIN_TIME = 20_000;
/** A little more than rooms give for a CAPTCHA. */
const CHALLENGE_TIME = 130_000;

/** Resolves to the user's nick in the room. One who is in it already keeps theirs. */
export async function joinRoom({ launch, values, wire, challenge }: Context) {
  const room = bare(launch.jid);
  const { source } = wire;
  if (await source.isInRoom?.(room)) return { nick: source.nickIn?.(room) ?? '' };
  const occupant = validJid(`${room}/${values.nick!.trim()}`);
  if (!occupant) throw explained(new XmppError('invalid', 'The nick is not valid.'), 'bad-nick');
  const id = randomId();
  let isChallenged = false;

  const read = (stanza: Element) => {
    if (isChallengeTo(stanza, id, room)) {
      isChallenged = true;
      challenge(stanza);
    }
    if (stanza.name !== 'presence' || !isSameJid(bare(senderOf(stanza) ?? ''), room))
      return undefined;
    if (!isError(stanza))
      return !attr(stanza, 'type') && hasStatus(stanza, Status.self) ? stanza : undefined;
    // An earlier try may be refused late.
    if ((attr(stanza, 'id') ?? id) !== id) return undefined;
    const error = readError(stanza);
    const reason = JOIN_REFUSALS.find((condition) => condition === error.condition);
    throw reason ? explained(error, reason) : error;
  };

  // A join that was given up must not succeed later, with nobody to tell the host.
  const takeBack = () => {
    if (source.isInRoom && !isChallenged) source.send?.(leavePresence(occupant)).catch(() => {});
  };
  const join = joinPresence(occupant, id, values.password);
  let self = await wire.exchange([join], JOIN_TIME, read, takeBack);
  if (!self && isChallenged) self = await wire.exchange([], CHALLENGE_TIME, read);
  if (!self) throw new XmppError('timeout', `${room} did not answer.`);
  if (hasStatus(self, Status.created)) await wire.request(unlockRequest(room));
  return { nick: splitJid(senderOf(self)!).resource ?? '' };
}
