import type { XmppError } from '../../error.js';
import { hasCaptcha } from '../../protocol/form/captcha.js';
import type { FormStanza } from '../../protocol/form/form-stanza.js';
import { errorKey } from '../core/error-words.js';
import type { Key } from './strings.js';

/** Returns the key of the string that says why an answer was refused. */
export function refusalKeyOf(error: XmppError, formStanza: FormStanza | undefined): Key {
  const { condition } = error;
  if (condition === 'own-account') return 'form.own-account';
  const isRegistration = !!formStanza && formStanza.purpose !== 'captcha';
  const key = errorKey(error, { isRegistration });
  if (!formStanza || key === 'error.wait') return key;
  // ejabberd sends this condition both for a wrong answer and for an expired CAPTCHA.
  if (condition === 'not-allowed' && hasCaptcha(formStanza.form)) return 'form.wrong-or-expired';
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
