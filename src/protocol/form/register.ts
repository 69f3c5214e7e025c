import { attr, childText, type Element, elements, namespaceOf } from '../../xml/element.js';
import { xml } from '../../xml/write.js';
import { isSameJid, splitJid, validJid } from '../core/jid.js';
import { PREAUTH, REGISTER } from '../core/namespaces.js';
import { iq } from '../core/stanza.js';

export const registration = (type: 'get' | 'set', to: string | undefined, ...content: Element[]) =>
  iq(type, to, xml('query', { xmlns: REGISTER }, content));

export const preauthElement = (token: string) => xml('preauth', { xmlns: PREAUTH, token });

/**
 * Whether a registration would go to the signed-in user's own server. ejabberd also handles one
 * that is addressed to any of its accounts.
 */
export function isOwnServer(to: string | undefined, user: string | undefined): boolean {
  if (!user) return false;
  const address = validJid(to);
  return !address || isSameJid(splitJid(address).domain, splitJid(user).domain);
}

/** Whether the server would treat this registration as a change of the user's password. */
export function changesPassword(submit: Element, to: string | undefined, user: string | undefined) {
  const { local, domain } = splitJid(user ?? '');
  const isOwnName = (field: Element) =>
    attr(field, 'var') === 'username' &&
    isSameJid(`${childText(field, 'value')?.trim().toLowerCase()}@${domain}`, `${local}@${domain}`);
  return isOwnServer(to, user) && elements(submit).some(isOwnName);
}

/** The answer uses the name for an element, and an invalid name would end the stream. */
const isFieldName = (name: string) =>
  /^[a-z_][\w.-]*$/i.test(name) && name !== 'registered' && name !== 'remove';

/** Converts the plain fields of XEP-0077 to a data form. */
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

/** Converts a submit form to the plain fields of XEP-0077. */
export const formAsPlainFields = (submit: Element) =>
  elements(submit).map((field) => xml(attr(field, 'var')!, {}, childText(field, 'value')));
