import { part, queryAll } from './page.js';
import { until } from './wait.js';

export const field = (name, type, content = '', label = '') =>
  `<field var='${name}' type='${type}' label='${label}'>${content}</field>`;

export const values = (...texts) => texts.map((text) => `<value>${text}</value>`).join('');

export const options = (...names) =>
  names.map((name) => `<option label='${name.toUpperCase()}'>${values(name)}</option>`).join('');

export const rule = (datatype, content = '') =>
  `<validate xmlns='http://jabber.org/protocol/xdata-validate' datatype='xs:${datatype}'>${content}</validate>`;

export const form = (content, type = 'form') =>
  `<x xmlns='jabber:x:data' type='${type}'>${content}</x>`;

export const uri = (type, text) => `<uri type='${type}'>${text}</uri>`;

export const media = (content, attributes = '') =>
  `<media xmlns='urn:xmpp:media-element' ${attributes}>${content}</media>`;

export const data = ({ cid, base64 }, type = 'image/png') =>
  `<data xmlns='urn:xmpp:bob' cid='${cid}' type='${type}' max-age='0'>${base64}</data>`;

/** A field that asks for the text in a picture. */
export const ocr = ({ cid }) =>
  field('ocr', 'text-single', `<required/>${media(uri('image/png', `cid:${cid}`))}`, 'The text');

export const hidden = (all) =>
  Object.entries(all)
    .map(([name, value]) => field(name, 'hidden', values(value)))
    .join('');

export const ROOM = 'tea@rooms.example.org';

/** A room's challenge to the join with the id `sid`. */
export function challenge(picture, { from = ROOM, about = ROOM, sid = 'j1', id = 'c1' } = {}) {
  const fields = hidden({ FORM_TYPE: 'urn:xmpp:captcha', from: about, challenge: id, sid });
  return `<message from='${from}' id='${id}'>
    <captcha xmlns='urn:xmpp:captcha'>${form(fields + ocr(picture))}</captcha>${data(picture)}
  </message>`;
}

export const query = (content) => `<query xmlns='jabber:iq:register'>${content}</query>`;

/** The values in a submit form, by `var`. */
export const submitted = (x) =>
  Object.fromEntries(
    x
      .getChildren('field')
      .map((field) => [field.attrs.var, field.getChildren('value').map((v) => v.getText())]),
  );

export const control = (tag, name) =>
  queryAll(tag, `:is(input, select, textarea)[name="${name}"]`)[0];

/** Enters text by the names of the controls, once they show. */
export async function fill(tag, texts) {
  for (const [name, value] of Object.entries(texts)) {
    const input = await until(() => control(tag, name));
    input.value = value;
    input.dispatchEvent(new Event('input', { bubbles: true, composed: true }));
  }
}

export async function submit(tag, texts = {}) {
  await fill(tag, texts);
  (await until(() => part(tag, 'submit'))).click();
}

/** Waits for a part with that text in it. */
export const says = (tag, name, text) =>
  until(() => queryAll(tag, `[part~="${name}"]`).find((found) => found.textContent.includes(text)));

/** The element that has the focus, through shadow roots. */
export function focused(root = document) {
  const { activeElement } = root;
  return activeElement?.shadowRoot?.activeElement
    ? focused(activeElement.shadowRoot)
    : activeElement;
}

/** As `values`, for any text. A parser would read a bare carriage return as a line feed. */
export const exactValues = (...texts) =>
  values(...texts.map((text) => text.replace(/[&<>\r]/g, (sign) => `&#${sign.charCodeAt(0)};`)));

/** The fields of a submit form in order, each as its `var` and then its values. */
export const submittedRows = (x) =>
  x
    .getChildren('field')
    .map((field) => [field.attrs.var, ...field.getChildren('value').map((v) => v.getText())]);
