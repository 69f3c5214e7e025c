import type { XmppError } from '../../error.js';
import { hasCaptcha } from '../../protocol/form/captcha.js';
import type { FormStanza } from '../../protocol/form/form-stanza.js';
import { errorKey } from '../core/error-words.js';
import type { Key } from './strings.js';

/** The string that says why an answer was refused. */
export function refusalOf(error: XmppError, asked: FormStanza | undefined): Key {
  const { condition } = error;
  if (condition === 'own-account') return 'form.own-account';
  const isRegistration = !!asked && asked.purpose !== 'captcha';
  const key = errorKey(error, { isRegistration });
  if (!asked || key === 'error.wait') return key;
  // ejabberd says this for both.
  if (condition === 'not-allowed' && hasCaptcha(asked.form)) return 'form.wrong-or-expired';
  if (isRegistration) {
    if (condition === 'conflict') return 'form.taken';
    if (condition === 'jid-malformed') return 'form.bad-name';
    if (condition === 'not-acceptable') return 'form.incomplete';
  } else {
    if (condition === 'not-acceptable') return 'form.wrong';
    if (condition === 'service-unavailable') return 'form.expired';
  }
  return key;
}
