import { XmppError } from '../../error.js';
import {
  attr,
  child,
  children,
  childText,
  type Element,
  elements,
  findAll,
  is,
  payload,
} from '../../xml/element.js';
import { CAPTCHA, OOB, REGISTER } from '../core/namespaces.js';
import { isError, readError } from '../core/stanza.js';
import { webUrl } from '../core/url.js';
import { FormBudget } from './budget.js';
import { captchaAnswer } from './captcha.js';
import { type DataForm, findForms, readForm, valueOf } from './data-form.js';
import { readField } from './field.js';
import { isMedia, mediaOf } from './media-element.js';
import { formAsPlainFields, plainFieldsAsForm, registration } from './register.js';

/** A form, and what the stanza around it says. */
export interface FormStanza {
  form: DataForm;
  /** Decides which request answers the form. If it is undefined, the host sends the answer. */
  purpose?: 'captcha' | 'register' | 'register-plain';
  isRegistered: boolean;
  /** A web page where the user can answer instead. */
  url?: URL;
}

export function readFormStanza(stanza: Element): FormStanza {
  if (isError(stanza)) throw readError(stanza);
  const query = payload(stanza, 'query', REGISTER);
  const [element] = findForms(stanza);
  const source = element ?? (query && plainFieldsAsForm(query));
  if (!source) throw new XmppError('invalid', 'The stanza holds no form.');
  const budget = new FormBudget();
  // Parsing the stanza has already taken time, so all its elements count.
  budget.spend('elements', findAll(stanza, () => true).length);
  const form = readForm(source, budget);

  // The parent element decides, since a sign-up form may have the FORM_TYPE of a CAPTCHA.
  const wrapper = element?.parent;
  const formType = wrapper ? undefined : valueOf(form, 'FORM_TYPE');
  let purpose: FormStanza['purpose'];
  if (query || formType === REGISTER) purpose = element ? 'register' : 'register-plain';
  else if (formType === CAPTCHA || (wrapper && is(wrapper, 'captcha', CAPTCHA)))
    purpose = 'captcha';
  const url = webUrl(childText(child(query ?? stanza, 'x', OOB), 'url'));
  return { form, purpose, isRegistered: !!child(query, 'registered'), url };
}

export function answerRequest({ purpose }: FormStanza, to: string | undefined, submit: Element) {
  if (purpose === 'captcha') return captchaAnswer(to, submit);
  const content = purpose === 'register' ? [submit] : formAsPlainFields(submit);
  return registration('set', to, ...content);
}

/**
 * Finds the field with that `var`, or with no name the first field that has media. The stanza may
 * also be a lone `<field>` or `<media>`.
 */
export function findField(stanza: Element, name?: string): { field?: Element; media?: Element } {
  if (isError(stanza)) throw readError(stanza);
  if (isMedia(stanza)) return { media: stanza };
  const fields =
    stanza.name === 'field'
      ? [stanza]
      : findForms(stanza).flatMap((form) => children(form, 'field'));
  const field = fields.find((field) => (name ? attr(field, 'var') === name : mediaOf(field)));
  if (field) return { field, media: mediaOf(field) };
  const wanted = name ? `"${name}"` : 'with media';
  throw new XmppError('not-found', `The stanza holds no field ${wanted}.`);
}

/** Reads a field that is shown outside a form. Throws `too-large` at the limits of a form. */
export function readMediaField(element: Element | undefined, media: Element | undefined) {
  const budget = new FormBudget();
  const field = element && readField(element);
  // The values are shown as plain text, whatever the field's type and options.
  if (field) budget.spendOnField({ ...field, type: 'text-single', options: new Map() }, false);
  else budget.spend('media sources', elements(media).length);
  return field;
}
