import { attr, childText, type Element, elements, namespaceOf } from '../../xml/element.js';
import { xml } from '../../xml/write.js';
import { isSameJid, splitJid, validJid } from '../core/jid.js';
import { PREAUTH, REGISTER } from '../core/namespaces.js';
import { iq } from '../core/stanza.js';

export const registration = (type: 'get' | 'set', to: string | undefined, ...content: Element[]) =>
  iq(type, to, xml('query', { xmlns: REGISTER }, content));

export const preauthElement = (token: string) => xml('preauth', { xmlns: PREAUTH, token });

/** Whether the signed-in user's server would take the request. ejabberd does for any of its accounts. */
export function isOwnServer(to: string | undefined, user: string | undefined): boolean {
  if (!user) return false;
  const address = validJid(to);
  return !address || isSameJid(splitJid(address).domain, splitJid(user).domain);
}

/** Whether a server would take a filled-in registration for the user's change of password. */
export function changesPassword(submit: Element, to: string | undefined, user: string | undefined) {
  const { local, domain } = splitJid(user ?? '');
  const isOwnName = (field: Element) =>
    attr(field, 'var') === 'username' &&
    isSameJid(`${childText(field, 'value')?.trim().toLowerCase()}@${domain}`, `${local}@${domain}`);
  return isOwnServer(to, user) && elements(submit).some(isOwnName);
}

/** A name goes back as an element's. What followed a prefix may be none, and would end the stream. */
const isFieldName = (name: string) =>
  /^[a-z_][\w.-]*$/i.test(name) && name !== 'registered' && name !== 'remove';

/** The plain fields of XEP-0077, as the form that would ask the same. */
export function plainFieldsAsForm(query: Element): Element {
  const content = elements(query).map((element) => {
    const { name } = element;
    const text = element.getText();
    if (namespaceOf(element) !== REGISTER || !isFieldName(name)) return false;
    if (name === 'instructions') return xml(name, {}, text);
    const type = name === 'key' ? 'hidden' : name === 'password' ? 'text-private' : undefined;
    return xml('field', { var: name, type }, xml('required'), xml('value', {}, text));
  });
  return xml('x', {}, content);
}

/** A submit form as plain fields. */
export const formAsPlainFields = (submit: Element) =>
  elements(submit).map((field) => xml(attr(field, 'var')!, {}, childText(field, 'value')));
