import { tooLarge, XmppError } from '../../error.js';
import { attr, child, childText, type Element } from '../../xml/element.js';
import { cut } from '../address/display.js';
import { unicodeJid } from '../address/domain.js';
import { bare, isSameJid, normalizeJid, validJid } from '../core/jid.js';
import { CONFERENCE, MUC_USER } from '../core/namespaces.js';
import { isError, readError } from '../core/stanza.js';
import type { Launch } from './types.js';

const MAX_PASSWORD_LENGTH = 1024;
const MAX_REASON_LENGTH = 2000;

export interface Invitation {
  launch: Launch;
  inviter?: string;
  reason?: string;
}

/** Finds the parts of an invitation that a room passes on (XEP-0045), or a direct one (XEP-0249). */
function partsOf(message: Element) {
  const from = attr(message, 'from');
  const user = child(message, 'x', MUC_USER);
  const invite = child(user, 'invite');
  if (invite) {
    const [password, reason] = [childText(user, 'password'), childText(invite, 'reason')];
    return { room: from, inviter: attr(invite, 'from'), password, reason };
  }
  const direct = child(message, 'x', CONFERENCE);
  if (direct) {
    const [password, reason] = [attr(direct, 'password'), attr(direct, 'reason')];
    return { room: attr(direct, 'jid'), inviter: from, password, reason };
  }
  throw new XmppError('invalid', 'The stanza is neither a launch file nor a room invitation.');
}

export function readInvitation(message: Element): Invitation {
  if (isError(message)) throw readError(message);
  const { room = '', inviter, password, reason } = partsOf(message);
  if (password && password.length > MAX_PASSWORD_LENGTH)
    throw tooLarge(`A room's password is at most ${MAX_PASSWORD_LENGTH} characters.`);
  const jid = unicodeJid(bare(normalizeJid(room)));
  const from = validJid(inviter);
  return {
    launch: { action: 'groupchat', jid, params: password ? { password } : {} },
    // An anonymous room names the inviter by nick.
    inviter: from && unicodeJid(isSameJid(bare(from), jid) ? from : bare(from)),
    reason: cut(reason?.trim() ?? '', MAX_REASON_LENGTH) || undefined,
  };
}
