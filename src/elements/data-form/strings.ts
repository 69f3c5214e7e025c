import type { XmppError } from '../../error.js';
import { hasCaptcha } from '../../protocol/form/captcha.js';
import type { FormStanza } from '../../protocol/form/form-stanza.js';
import { errorKey, errorStrings } from '../core/error-strings.js';

export const strings = {
  ...errorStrings,
  'form.submit': 'Submit',
  'form.register': 'Register',
  'form.yes': 'Yes',
  'form.no': 'No',
  'form.lines': 'One per line.',
  'form.others': 'Others, one per line',
  'form.further': 'Further values',
  'form.web': 'Continue on {host}',
  'form.already-registered': 'You are already registered.',
  'form.registered': 'You are registered.',
  'form.sent': 'It was sent.',
  'form.accepted': 'Your answer was accepted.',
  'form.wrong': 'The answer was wrong.',
  'form.expired': 'The challenge has expired.',
  'form.wrong-or-expired': 'The answer was wrong, or the challenge has expired.',
  'form.own-account': 'You are signed in to this account. Sign out to make a new one.',
  'form.bad-name': 'That name cannot be used. Choose another.',
  'form.cancelled': 'The form was cancelled.',
  'form.taken': 'That name is taken.',
  'form.incomplete': 'Something is missing or wrong.',
  'form.answers': 'Answer at least {limit} of the puzzles.',
  'form.jid': 'Enter an address such as name@example.org.',
  'form.integer': 'Enter a whole number.',
  'form.number': 'Enter a number, such as 1.5.',
  'form.date': 'Enter it as {example}.',
  'form.format': 'This is not in the expected format.',
  'form.min': 'Enter at least {limit}.',
  'form.max': 'Enter at most {limit}.',
  'form.too-few': 'Give at least {limit}.',
  'form.too-many': 'Give at most {limit}.',
  'field.username': 'User name',
  'field.password': 'Password',
  'field.email': 'Email',
  'field.nick': 'Nickname',
  'field.name': 'Name',
  'field.first': 'First name',
  'field.last': 'Last name',
  'field.address': 'Street',
  'field.city': 'City',
  'field.state': 'Region',
  'field.zip': 'Postal code',
  'field.phone': 'Phone',
  'field.url': 'Website',
  'field.date': 'Date',
};

export type Key = keyof typeof strings;

/** Returns the key of the string that says why an answer was refused. */
export function refusalKeyOf(error: XmppError, formStanza: FormStanza | undefined): Key {
  const { condition } = error;
  if (condition === 'own-account') return 'form.own-account';
  const isRegistration = !!formStanza?.purpose?.startsWith('register');
  const key = errorKey(error, { isRegistration });
  if (!formStanza?.purpose || key === 'error.wait') return key;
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
