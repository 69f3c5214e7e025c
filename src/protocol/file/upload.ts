import { XmppError } from '../../error.js';
import { attr, child, children, childText, type Element, findAll } from '../../xml/element.js';
import { xml } from '../../xml/write.js';
import { readInfo } from '../core/disco.js';
import { DATA_FORM, DISCO_INFO, DISCO_ITEMS, UPLOAD } from '../core/namespaces.js';
import { iq } from '../core/stanza.js';
import { webUrl } from '../core/url.js';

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
      filename: file.name,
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

export const tooLargeFile = (size: number, limit: number | undefined) =>
  new XmppError(
    'too-large',
    `The file has ${size} bytes, and the server takes ${limit ? `${limit} at most` : 'fewer'}.`,
  );

/** Turns the refusal of a slot into `too-large`, if the file's size is the reason. */
export function explainRefusal(error: XmppError, size: number): XmppError {
  const details = error.condition && error.cause ? findAll(error.cause as Element, () => true) : [];
  const reason = details.find(({ name }) => name === 'file-too-large');
  return reason ? tooLargeFile(size, Number(childText(reason, 'max-file-size'))) : error;
}
