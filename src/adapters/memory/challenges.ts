import { sha1 } from '../../bytes/hash.js';
import { mediaElement } from '../../protocol/bob/cid-references.js';
import { cidOf, dataElement } from '../../protocol/bob/data.js';
import { DATA_FORM } from '../../protocol/core/namespaces.js';
import { findForms, readForm, valueOf } from '../../protocol/form/data-form.js';
import type { Element } from '../../xml/element.js';
import { xml } from '../../xml/write.js';
import { type Captcha, withType } from './state.js';

/** Reads one value from the form in a stanza. */
export function submittedValue(stanza: Element, name: string): string | undefined {
  const [form] = findForms(stanza);
  return form && valueOf(readForm(form), name);
}

/** The CAPTCHAs that await an answer, each with the stanza that caused it. */
export class Challenges {
  readonly #open = new Map<string, { answer: string; stanza: Element }>();
  #count = 0;

  /** Creates a challenge, and returns its form and its picture. */
  issue(
    stanza: Element,
    { image, answer }: Captcha,
    hidden: Record<string, string | undefined>,
    fields: Element[] = [],
  ): [form: Element, data: Element] {
    const challenge = `${++this.#count}`;
    this.#open.set(challenge, { answer, stanza });
    const picture = { ...withType(image), maxAge: 0 };
    const cid = cidOf(sha1(image));
    const hiddenFields = Object.entries({ ...hidden, challenge }).map(([name, value]) =>
      xml('field', { var: name, type: 'hidden' }, xml('value', {}, value)),
    );
    const media = mediaElement(cid, picture.type, {});
    const ocr = xml(
      'field',
      { var: 'ocr', label: 'Enter the text you see' },
      media,
      xml('required'),
    );
    const form = xml('x', { xmlns: DATA_FORM, type: 'form' }, hiddenFields, fields, ocr);
    return [form, dataElement(cid, picture)];
  }

  /** Checks an answer. Each challenge can be answered only once. */
  redeem(answer: Element): { isRight: boolean; stanza?: Element } {
    const id = submittedValue(answer, 'challenge') ?? '';
    const open = this.#open.get(id);
    this.#open.delete(id);
    const isRight = !!open && open.answer === submittedValue(answer, 'ocr');
    return { isRight, stanza: open?.stanza };
  }
}
