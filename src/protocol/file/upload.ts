import { XmppError, type XmppErrorCode } from '../../error.js';
import { attr, child, children, childText, type Element, findAll } from '../../xml/element.js';
import { xml } from '../../xml/write.js';
import { readInfo } from '../core/disco.js';
import { DATA_FORM, DISCO_INFO, DISCO_ITEMS, UPLOAD } from '../core/namespaces.js';
import { iq, isTemporary } from '../core/stanza.js';
import { webUrl } from '../core/url.js';
import { cutName } from './naming.js';

/** An upload service (XEP-0363). */
export interface Service {
  jid: string;
  maxSize?: number;
}

export interface Slot {
  put: URL;
  get: URL;
  headers: [name: string, value: string][];
}

const SERVER_FAULT = /^(internal-server-error|service-unavailable|remote-server-)/;
/** ejabberd stores a file under its name, and file systems take no longer one. */
const MAX_NAME_BYTES = 255;

export const itemsRequest = (to: string) => iq('get', to, xml('query', { xmlns: DISCO_ITEMS }));

export const readItems = (result: Element | undefined) =>
  children(child(result, 'query', DISCO_ITEMS), 'item').flatMap((item) => attr(item, 'jid') ?? []);

/** Reads an entity's disco#info. Returns undefined if it is not an upload service. */
export function readService(jid: string, result: Element | undefined): Service | undefined {
  if (!result || !readInfo(result)?.features.includes(UPLOAD)) return undefined;
  const limit = children(child(result, 'query', DISCO_INFO), 'x', DATA_FORM)
    .flatMap((form) => children(form, 'field'))
    .find((field) => attr(field, 'var') === 'max-file-size');
  return { jid, maxSize: Number(childText(limit, 'value')) || undefined };
}

export const slotRequest = (to: string, file: { name: string; size: number; type: string }) =>
  iq(
    'get',
    to,
    xml('request', {
      xmlns: UPLOAD,
      filename: cutName(file.name, MAX_NAME_BYTES),
      size: file.size,
      'content-type': file.type,
    }),
  );

export function readSlot(result: Element): Slot {
  const slot = child(result, 'slot', UPLOAD);
  const [put, get] = ['put', 'get'].map((name) => webUrl(attr(child(slot, name), 'url')));
  if (!put || !get)
    throw new XmppError('invalid', 'The upload service gave no place for the file.');
  const oneLine = (text = '') => text.replace(/[\r\n]/g, '');
  const headers = children(child(slot, 'put'), 'header')
    .map((header): Slot['headers'][number] => [
      oneLine(attr(header, 'name')),
      oneLine(header.getText()),
    ])
    // The XEP also allows `Cookie`, which a page cannot set.
    .filter(([name]) => /^(authorization|expires)$/i.test(name));
  return { put, get, headers };
}

export function tooLargeFile(size: number, limit?: number, details: { text?: string } = {}) {
  const most = limit ? `${limit} at most` : 'fewer';
  const message = `The file has ${size} bytes, and the server takes ${most}. Send a smaller one.`;
  return new XmppError('too-large', message, { ...details, limit });
}

/** Gives the refusal of a slot the code that says what the user can do about it. */
export function explainRefusal(error: XmppError, size: number): XmppError {
  const { condition, text, cause } = error;
  if (!condition || !cause) return error;
  const details = { condition, text, cause };
  const [tooLarge] = findAll(cause as Element, ({ name }) => name === 'file-too-large');
  if (tooLarge) {
    // `mod_http_upload_external` says `max-size`.
    const limit = childText(tooLarge, 'max-file-size') ?? childText(tooLarge, 'max-size');
    return tooLargeFile(size, Number(limit) || undefined, details);
  }
  const explained = (code: XmppErrorCode, advice: string) =>
    new XmppError(code, `${error.message.replace(/"$/, '".')} ${advice}`, details);
  if (condition === 'resource-constraint') {
    return explained('forbidden', 'The upload quota is used up, so try again later.');
  }
  return isTemporary(error) || SERVER_FAULT.test(condition)
    ? explained('timeout', 'Try again later.')
    : explained(error.code, 'Ask the operator of the server.');
}
