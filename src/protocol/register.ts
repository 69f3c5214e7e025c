import { PREAUTH, REGISTER } from './namespaces.js';
import { iq } from './stanza.js';
import { attr, childText, type Element, elements, namespaceOf, xml } from './xml.js';

export const registration = (type: 'get' | 'set', to: string | undefined, ...content: Element[]) =>
  iq(type, to, xml('query', { xmlns: REGISTER }, content));

export const preauthElement = (token: string) => xml('preauth', { xmlns: PREAUTH, token });

/** The plain fields of XEP-0077, as the form that would ask the same. */
export function plainFieldsAsForm(query: Element): Element {
  const content = elements(query).map((element) => {
    const { name } = element;
    const text = element.getText();
    if (namespaceOf(element) !== REGISTER || name === 'registered' || name === 'remove')
      return false;
    if (name === 'instructions') return xml(name, {}, text);
    const type = name === 'key' ? 'hidden' : name === 'password' ? 'text-private' : undefined;
    return xml('field', { var: name, type }, xml('required'), xml('value', {}, text));
  });
  return xml('x', {}, content);
}

/** A submit form as plain fields. */
export const formAsPlainFields = (submit: Element) =>
  elements(submit).map((field) => xml(attr(field, 'var')!, {}, childText(field, 'value')));
