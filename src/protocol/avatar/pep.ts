import { type Bytes, decodeBase64 } from '../../bytes/base64.js';
import { readSha1, sha1 } from '../../bytes/hash.js';
import { utf8 } from '../../bytes/text.js';
import { copyString } from '../../utils/strings.js';
import { attr, child, children, type Element, elements } from '../../xml/element.js';
import { xml } from '../../xml/write.js';
import { readInfo } from '../core/disco.js';
import {
  AVATAR_DATA,
  AVATAR_METADATA,
  PUBSUB,
  PUBSUB_EVENT,
  VCARD_CONVERSION,
} from '../core/namespaces.js';
import { iq } from '../core/stanza.js';
import { webUrl } from '../core/url.js';

/** What XEP-0084 metadata says. */
export interface Metadata {
  /** `''` for no avatar. For an id that is no SHA-1, a stand-in that no bytes have. */
  hash: string;
  /** The id of the data item, as it was spelt. */
  id?: string;
  /** Only where the picture is on the web alone. */
  url?: URL;
  /** The item that was published, or those that were retracted, as `itemKey` names them. */
  item?: string;
  retracted?: string[];
}

/** Ids are remembered for each contact. */
const MAX_ID_LENGTH = 256;

const itemKey = (item: Element) => copyString(attr(item, 'id')?.slice(0, MAX_ID_LENGTH) ?? '');

/** Backwards, or anyone could send the text itself as the bytes that have this hash. */
const standIn = (version: string) => [...sha1(utf8(version))].reverse().join('');

const nodeIn = (stanza: Element | undefined, node: string) =>
  elements(child(stanza, 'event', PUBSUB_EVENT) ?? child(stanza, 'pubsub', PUBSUB)).find(
    (element) => attr(element, 'node') === node,
  );

/** Reads an event or a result. Undefined if it says nothing of the avatar. */
export function readMetadata(stanza: Element): Metadata | undefined {
  const items = nodeIn(stanza, AVATAR_METADATA);
  if (items?.name === 'purge' || items?.name === 'delete') return { hash: '' };
  if (items?.name !== 'items') return undefined;

  const item = children(items, 'item').at(-1);
  if (!item) {
    const retracted = children(items, 'retract').map(itemKey);
    if (retracted.length) return { hash: '', retracted };
    return stanza.name === 'iq' ? { hash: '' } : undefined;
  }
  const metadata = child(item, 'metadata', AVATAR_METADATA);
  if (!metadata) return undefined;
  if (!elements(metadata).length || child(metadata, 'stop')) return { hash: '' };

  const infos = children(metadata, 'info').filter((info) => attr(info, 'id'));
  const info = infos.find((info) => !attr(info, 'url')) ?? infos[0];
  if (!info) return undefined;
  const id = itemKey(info);
  // The size tells apart the pictures of a client that uses one id for all.
  const hash = readSha1(id) ?? standIn(`${id} ${attr(info, 'bytes')}`);
  return { hash, id, url: webUrl(attr(info, 'url')), item: itemKey(item) };
}

/** The picture's true SHA-1, or `''` for none. Undefined if the metadata does not say. */
export function readMetadataHash(stanza: Element): string | undefined {
  const metadata = readMetadata(stanza);
  return metadata?.hash && readSha1(metadata.id);
}

export const isAboutMetadata = (stanza: Element) => !!nodeIn(stanza, AVATAR_METADATA);

export const dataItemIn = (stanza: Element | undefined) =>
  children(nodeIn(stanza, AVATAR_DATA), 'item').at(-1);

export function readAvatarData(stanza: Element): Bytes | undefined {
  const base64 = child(dataItemIn(stanza), 'data', AVATAR_DATA)?.getText().trim();
  return base64 ? decodeBase64(base64) : undefined;
}

/** What an account's disco#info says of its avatar. One that is refused says no to both. */
export function readSupport(reply: Element | undefined) {
  const info = reply && readInfo(reply);
  const converts = !!info?.features.includes(VCARD_CONVERSION);
  return { converts, hasPep: converts || !!info?.identities.includes('pubsub/pep') };
}

const itemsRequest = (to: string | undefined, items: Element) =>
  iq('get', to, xml('pubsub', { xmlns: PUBSUB }, items));

/** With no `to`, of the user's own node. */
export const lastItemRequest = (node: string, to?: string) =>
  itemsRequest(to, xml('items', { node, max_items: 1 }));

export const metadataRequest = (to?: string) => lastItemRequest(AVATAR_METADATA, to);

export const avatarDataRequest = (to: string, id: string) =>
  itemsRequest(to, xml('items', { node: AVATAR_DATA }, xml('item', { id })));
