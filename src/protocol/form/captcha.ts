import { optional } from '../../error.js';
import { attr, child, type Element } from '../../xml/element.js';
import { xml } from '../../xml/write.js';
import { bare, isBare, isSameJid, splitJid, validJid } from '../core/jid.js';
import { CAPTCHA, CLIENT, DATA_FORM } from '../core/namespaces.js';
import { errorElement, iq, isError, senderOf } from '../core/stanza.js';
import { type DataForm, readForm, valueOf } from './data-form.js';
import type { Field } from './field.js';

/** Whether a field is one of XEP-0158's puzzles for a person. */
export const isPuzzle = (field: Field) =>
  /^(ocr|qa|audio_recog|(picture|speech|video)_(q|recog))$/.test(field.var);

/** Whether a field is the hashcash challenge, which we leave unanswered. */
export const isProofOfWork = (field: Field) => field.var === 'SHA-256';

export const hasCaptcha = (form: DataForm) =>
  valueOf(form, 'FORM_TYPE') === CAPTCHA ||
  (valueOf(form, 'challenge') !== undefined && form.fields.some(isPuzzle));

/** How many puzzles must be answered. */
export function answersNeeded(form: DataForm): number {
  if (!hasCaptcha(form)) return 0;
  return Math.min(Number(valueOf(form, 'answers')) || 1, form.fields.filter(isPuzzle).length);
}

/** Whether a message is the challenge to a stanza that was sent with this id and address. */
export function isChallengeTo(message: Element, id: string, to: string): boolean {
  const element = child(child(message, 'captcha', CAPTCHA), 'x', DATA_FORM);
  const sender = senderOf(message);
  if (message.name !== 'message' || isError(message) || !element || !sender) return false;
  // Anyone can send a form that is too large to read.
  const form = optional(() => readForm(element));
  if (!form) return false;
  // The `from` field holds the address that the challenged stanza was sent to.
  const target = bare(validJid(valueOf(form, 'from')) ?? '');
  // Only that bare JID or its server counts, because anyone in a room has an occupant JID.
  const isFromTarget =
    isBare(sender) && [target, splitJid(target).domain].some((jid) => isSameJid(jid, sender));
  return valueOf(form, 'sid') === id && isSameJid(target, bare(to)) && isFromTarget;
}

export const captchaAnswer = (to: string | undefined, submit: Element) =>
  iq('set', to, xml('captcha', { xmlns: CAPTCHA }, submit));

export const captchaRefusal = (to: string | undefined, challenge: Element) =>
  xml(
    'message',
    { xmlns: CLIENT, type: 'error', to, id: attr(challenge, 'id') },
    errorElement('modify', 'not-acceptable'),
  );
