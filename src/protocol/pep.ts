import { type Bytes, decodeBase64, encodeBase64 } from './base64.js';
import { readSha1, sha1 } from './hash.js';
import { AVATAR_DATA, AVATAR_METADATA, PUBSUB, PUBSUB_EVENT } from './namespaces.js';
import { iq } from './stanza.js';
import { utf8 } from './text.js';
import { webUrl } from './url.js';
import { attr, child, children, type Element, elements, xml } from './xml.js';

/** What XEP-0084 metadata says. */
export interface Metadata {
  /** `''` for no avatar. */
  hash: string;
  /** Only where the picture is on the web alone. */
  url?: URL;
  /** The item that was published, or those that were retracted, as `itemKey` names them. */
  item?: string;
  retracted?: string[];
}

/** An id is remembered for each contact, and may be of any length. */
const itemKey = (item: Element) => sha1(utf8(attr(item, 'id') ?? ''));

const nodeIn = (stanza: Element, node: string) =>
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

  const infos = children(metadata, 'info').filter((info) => readSha1(attr(info, 'id')));
  const info = infos.find((info) => !attr(info, 'url')) ?? infos[0];
  const hash = readSha1(attr(info, 'id'));
  return hash ? { hash, url: webUrl(attr(info, 'url')), item: itemKey(item) } : undefined;
}

export function readAvatarData(stanza: Element): Bytes | undefined {
  const item = children(nodeIn(stanza, AVATAR_DATA), 'item').at(-1);
  const base64 = child(item, 'data', AVATAR_DATA)?.getText().trim();
  return base64 ? decodeBase64(base64) : undefined;
}

const pubsub = (type: 'get' | 'set', to: string | undefined, action: Element) =>
  iq(type, to, xml('pubsub', { xmlns: PUBSUB }, action));

export const metadataRequest = (to: string) =>
  pubsub('get', to, xml('items', { node: AVATAR_METADATA, max_items: 1 }));

export const avatarDataRequest = (to: string, id: string) =>
  pubsub('get', to, xml('items', { node: AVATAR_DATA }, xml('item', { id })));

/** The requests that publish or remove an avatar, in the order to send them. */
export function publishRequests(image: { bytes: Bytes; type: string; side: number } | null) {
  const id = image ? sha1(image.bytes) : undefined;
  const publish = (node: string, name: string, content?: Element | string) => {
    const item = xml('item', { id }, xml(name, { xmlns: node }, content));
    return pubsub('set', undefined, xml('publish', { node }, item));
  };
  if (!image) return [publish(AVATAR_METADATA, 'metadata')];
  const { bytes, type, side } = image;
  const info = xml('info', { id, type, bytes: bytes.length, width: side, height: side });
  return [
    publish(AVATAR_DATA, 'data', encodeBase64(bytes)),
    publish(AVATAR_METADATA, 'metadata', info),
  ];
}
