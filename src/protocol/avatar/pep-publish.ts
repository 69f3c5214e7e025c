import { type Bytes, encodeBase64 } from '../../bytes/base64.js';
import { sha1 } from '../../bytes/hash.js';
import { attr, child, children, childText, type Element } from '../../xml/element.js';
import { xml } from '../../xml/write.js';
import {
  AVATAR_DATA,
  AVATAR_METADATA,
  DATA_FORM,
  PUBSUB,
  PUBSUB_OWNER,
} from '../core/namespaces.js';
import { iq } from '../core/stanza.js';

const ACCESS_MODEL = 'pubsub#access_model';

export interface SquareImage {
  bytes: Bytes;
  type: string;
  side: number;
}

export const dataItem = ({ bytes }: SquareImage) =>
  xml('item', { id: sha1(bytes) }, xml('data', { xmlns: AVATAR_DATA }, encodeBase64(bytes)));

/** Builds the metadata item. For null, the item says that there is no avatar. */
export function metadataItem(image: SquareImage | null): Element {
  if (!image) return xml('item', {}, xml('metadata', { xmlns: AVATAR_METADATA }));
  const { bytes, type, side } = image;
  const id = sha1(bytes);
  const info = xml('info', { id, type, bytes: bytes.length, width: side, height: side });
  return xml('item', { id }, xml('metadata', { xmlns: AVATAR_METADATA }, info));
}

function publishOptions(accessModel: string): Element {
  const field = (attributes: Record<string, string>, value: string) =>
    xml('field', attributes, xml('value', {}, value));
  const fields = [
    field({ var: 'FORM_TYPE', type: 'hidden' }, `${PUBSUB}#publish-options`),
    field({ var: ACCESS_MODEL }, accessModel),
  ];
  return xml('publish-options', {}, xml('x', { xmlns: DATA_FORM, type: 'submit' }, fields));
}

/** A new node gets the `accessModel`. An existing node with another model refuses the item. */
export function publishRequest(node: string, item: Element, accessModel?: string): Element {
  const publish = xml('publish', { node }, xml('item', { id: attr(item, 'id') }, item.children));
  const options = accessModel && publishOptions(accessModel);
  return iq('set', undefined, xml('pubsub', { xmlns: PUBSUB }, publish, options));
}

const ownerRequest = (type: 'get' | 'set', action: string, node: string) =>
  iq(type, undefined, xml('pubsub', { xmlns: PUBSUB_OWNER }, xml(action, { node })));

export const configurationRequest = (node: string) => ownerRequest('get', 'configure', node);

export const purgeRequest = (node: string) => ownerRequest('set', 'purge', node);

export function readAccessModel(configuration: Element | undefined): string | undefined {
  const configure = child(child(configuration, 'pubsub', PUBSUB_OWNER), 'configure');
  const fields = children(child(configure, 'x', DATA_FORM), 'field');
  const field = fields.find((field) => attr(field, 'var') === ACCESS_MODEL);
  return childText(field, 'value');
}
