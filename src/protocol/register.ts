import type { Answers, DataForm, Field } from './data-form.js';
import { PREAUTH, REGISTER } from './namespaces.js';
import { iq } from './stanza.js';
import { childText, type Element, elements, namespaceOf, xml } from './xml.js';

export const registration = (type: 'get' | 'set', to: string | undefined, ...content: Element[]) =>
  iq(type, to, xml('query', { xmlns: REGISTER }, content));

export const preauthElement = (token: string) => xml('preauth', { xmlns: PREAUTH, token });

const NOT_FIELDS = ['instructions', 'registered', 'remove'];

/** The plain fields of XEP-0077, as if they were a form. */
export function readPlainFields(query: Element): DataForm {
  const fields = elements(query)
    .filter((element) => namespaceOf(element) === REGISTER && !NOT_FIELDS.includes(element.name))
    .map((element): Field => ({
      var: element.name,
      type:
        element.name === 'key'
          ? 'hidden'
          : element.name === 'password'
            ? 'text-private'
            : 'text-single',
      required: true,
      values: [element.getText()],
      options: [],
    }));
  const instructions = childText(query, 'instructions')?.trim();
  return { type: 'form', instructions: instructions ? [instructions] : [], fields };
}

export const plainAnswers = ({ fields }: DataForm, answers: Answers) =>
  fields.map((field) =>
    xml(field.var, {}, field.type === 'hidden' ? field.values : answers.get(field.var)),
  );
