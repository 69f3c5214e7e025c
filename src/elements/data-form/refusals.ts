import type { XmppError } from '../../error.js';
import { hasCaptcha } from '../../protocol/form/captcha.js';
import type { FormStanza } from '../../protocol/form/form-stanza.js';
import type { Key } from './strings.js';

/** The string that says why an answer was refused. */
export function refusalOf({ code, condition }: XmppError, asked: FormStanza | undefined): Key {
  if (condition === 'own-account') return 'form.own-account';
  // ejabberd says this for both.
  if (condition === 'not-allowed' && asked && hasCaptcha(asked.form))
    return 'form.wrong-or-expired';
  if (asked?.purpose === 'captcha') {
    if (condition === 'not-acceptable') return 'form.wrong';
    if (condition === 'service-unavailable') return 'form.expired';
  } else if (asked) {
    if (condition === 'conflict') return 'form.taken';
    if (condition === 'not-acceptable') return 'form.incomplete';
  }
  return `error.${code}`;
}
