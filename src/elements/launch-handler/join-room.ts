import { isChallengeTo } from '../../protocol/captcha.js';
import { XmppError } from '../../protocol/error.js';
import { bare, splitJid, validJid } from '../../protocol/jid.js';
import { hasStatus, joinPresence, Status, unlockRequest } from '../../protocol/muc.js';
import { isError, readError, senderOf } from '../../protocol/stanza.js';
import { attr, type Element } from '../../protocol/xml.js';
import { randomId } from '../../source/connection.js';
import { type Key, strings } from './strings.js';
import type { Context } from './use-cases.js';
import { explained } from './wire.js';

const JOIN_TIME = 20_000;
/** A little more than rooms give for a CAPTCHA. */
const CHALLENGE_TIME = 130_000;

/** Resolves to the nick that the room gave. */
export async function joinRoom({ launch, values, wire, challenge }: Context) {
  const room = bare(launch.jid);
  const occupant = validJid(`${room}/${values.nick!.trim()}`);
  if (!occupant)
    throw explained(new XmppError('invalid', 'The nick is not valid.'), 'refused.bad-nick');
  const id = randomId();
  let isChallenged = false;

  const read = (stanza: Element) => {
    if (isChallengeTo(stanza, id, room)) {
      isChallenged = true;
      challenge(stanza);
    }
    if (stanza.name !== 'presence' || bare(senderOf(stanza) ?? '') !== room) return undefined;
    if (!isError(stanza))
      return !attr(stanza, 'type') && hasStatus(stanza, Status.self) ? stanza : undefined;
    // An earlier try may be refused late.
    if ((attr(stanza, 'id') ?? id) !== id) return undefined;
    const error = readError(stanza);
    const words = `refused.${error.condition}`;
    throw words in strings ? explained(error, words as Key) : error;
  };

  let self = await wire.exchange(joinPresence(occupant, id, values.password), JOIN_TIME, read);
  if (!self && isChallenged) self = await wire.exchange(undefined, CHALLENGE_TIME, read);
  if (!self) throw new XmppError('timeout', `${room} did not answer.`);
  if (hasStatus(self, Status.created)) await wire.request(unlockRequest(room));
  return { nick: splitJid(senderOf(self)!).resource ?? '' };
}
