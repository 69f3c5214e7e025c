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

/** An avatar's metadata (XEP-0084). */
export interface Metadata {
  /** The SHA-1, or `''` for no avatar. An id that is not a SHA-1 gets a placeholder hash. */
  hash: string;
  /** The id of the data item, as the sender wrote it. */
  id?: string;
  /** Set only if the picture is on the web, and not in the data node. */
  url?: URL;
  /** The id of the item that was published. */
  item?: string;
  /** The ids of the items that were retracted. */
  retracted?: string[];
}

/** Ids are truncated, because one is kept in memory for each contact. */
const MAX_ID_LENGTH = 256;

const idOf = (item: Element) => copyString(attr(item, 'id')?.slice(0, MAX_ID_LENGTH) ?? '');

/** The digits are reversed, or anyone could send `version` itself as bytes that match the hash. */
const placeholderHash = (version: string) => [...sha1(utf8(version))].reverse().join('');

const findNode = (stanza: Element | undefined, node: string) =>
  elements(child(stanza, 'event', PUBSUB_EVENT) ?? child(stanza, 'pubsub', PUBSUB)).find(
    (element) => attr(element, 'node') === node,
  );

/** Reads a PubSub event or result. Returns undefined if it says nothing about the avatar. */
export function readMetadata(stanza: Element): Metadata | undefined {
  const items = findNode(stanza, AVATAR_METADATA);
  if (items?.name === 'purge' || items?.name === 'delete') return { hash: '' };
  if (items?.name !== 'items') return undefined;

  const item = children(items, 'item').at(-1);
  if (!item) {
    const retracted = children(items, 'retract').map(idOf);
    if (retracted.length) return { hash: '', retracted };
    return stanza.name === 'iq' ? { hash: '' } : undefined;
  }
  const metadata = child(item, 'metadata', AVATAR_METADATA);
  if (!metadata) return undefined;
  if (!elements(metadata).length || child(metadata, 'stop')) return { hash: '' };

  const infos = children(metadata, 'info').filter((info) => attr(info, 'id'));
  const info = infos.find((info) => !attr(info, 'url')) ?? infos[0];
  if (!info) return undefined;
  const id = idOf(info);
  // The size tells apart the pictures of a client that uses one id for all.
  const hash = readSha1(id) ?? placeholderHash(`${id} ${attr(info, 'bytes')}`);
  return { hash, id, url: webUrl(attr(info, 'url')), item: idOf(item) };
}

/** Returns the picture's real SHA-1, `''` for no picture, or undefined if the metadata has none. */
export function readMetadataHash(stanza: Element): string | undefined {
  const metadata = readMetadata(stanza);
  return metadata?.hash && readSha1(metadata.id);
}

export const isAboutMetadata = (stanza: Element) => !!findNode(stanza, AVATAR_METADATA);

export const dataItemIn = (stanza: Element | undefined) =>
  children(findNode(stanza, AVATAR_DATA), 'item').at(-1);

export function readAvatarData(stanza: Element): Bytes | undefined {
  const base64 = child(dataItemIn(stanza), 'data', AVATAR_DATA)?.getText().trim();
  return base64 ? decodeBase64(base64) : undefined;
}

/**
 * Reads from an account's disco#info whether its server has PEP, and whether it converts between
 * PEP and vCard avatars (XEP-0398). With no reply, both are false.
 */
export function readSupport(reply: Element | undefined) {
  const info = reply && readInfo(reply);
  const converts = !!info?.features.includes(VCARD_CONVERSION);
  return { converts, hasPep: converts || !!info?.identities.includes('pubsub/pep') };
}

const itemsRequest = (to: string | undefined, items: Element) =>
  iq('get', to, xml('pubsub', { xmlns: PUBSUB }, items));

/** Requests a node's last item. With no `to`, the node is the user's own. */
export const lastItemRequest = (node: string, to?: string) =>
  itemsRequest(to, xml('items', { node, max_items: 1 }));

export const metadataRequest = (to?: string) => lastItemRequest(AVATAR_METADATA, to);

export const avatarDataRequest = (to: string, id: string) =>
  itemsRequest(to, xml('items', { node: AVATAR_DATA }, xml('item', { id })));
