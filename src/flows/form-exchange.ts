import { XmppError } from '../error.js';
import { captchaRefusal, hasCaptcha } from '../protocol/form/captcha.js';
import { answerRequest, type FormStanza } from '../protocol/form/form-stanza.js';
import { changesPassword, registration } from '../protocol/form/register.js';
import type { RoomSource, SendingSource } from '../source/core/data-source.js';
import type { Element } from '../xml/element.js';
import { readStanza } from '../xml/read-stanza.js';
import { request } from './request.js';

/** A CAPTCHA or a registration form, and the `peer` who sent it and gets the reply. */
interface Exchange extends FormStanza {
  source: SendingSource & RoomSource;
  peer: string | undefined;
}

/** Sends a form of type `submit`, and resolves to the peer's result. */
export async function sendAnswers(exchange: Exchange, answers: Element): Promise<Element> {
  const { source, peer, purpose } = exchange;
  if (purpose !== 'captcha' && changesPassword(answers, peer, source.jid)) {
    const message = 'The server would take this registration for a change of password.';
    throw new XmppError('forbidden', message, { condition: 'own-account' });
  }
  return request(source, answerRequest(exchange, peer, answers));
}

/** Fetches a new registration form after a refusal, since a CAPTCHA is valid for one attempt. */
export async function renewForm({ source, peer, purpose, form }: Exchange, refusal: XmppError) {
  const isFromPeer = refusal.condition && refusal.condition !== 'own-account';
  const isCaptchaUsedUp = isFromPeer && purpose === 'register' && hasCaptcha(form);
  return isCaptchaUsedUp ? readStanza(await request(source, registration('get', peer))) : undefined;
}

export function declineChallenge({ source, peer }: Exchange, challenge: Element) {
  // ejabberd expels an occupant who sends an error.
  if (source.nickIn?.(peer ?? '') !== undefined) return;
  // A failure to send does not matter, since an unanswered challenge expires.
  source.send?.(captchaRefusal(peer, challenge)).catch(() => {});
}
