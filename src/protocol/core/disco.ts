import { encodeBase64 } from '../../bytes/base64.js';
import { readSha1, sha1Bytes } from '../../bytes/hash.js';
import { utf8 } from '../../bytes/text.js';
import { attr, child, children, type Element } from '../../xml/element.js';
import { xml } from '../../xml/write.js';
import { CAPS, DATA_FORM, DISCO_INFO } from './namespaces.js';
import { iq } from './stanza.js';

export const infoRequest = (to: string) => iq('get', to, xml('query', { xmlns: DISCO_INFO }));

const AVATAR_FIELDS = [
  'muc#roominfo_avatarhash',
  '{http://modules.prosody.im/mod_vcard_muc}avatar#sha1',
];

interface Info {
  /** As `category/type`. */
  identities: string[];
  features: string[];
  /** The hashes of a room's avatar. Undefined if the result has no field for them. */
  avatars?: string[];
}

export function readInfo(result: Element): Info | undefined {
  const query = child(result, 'query', DISCO_INFO);
  if (!query) return undefined;
  const field = children(query, 'x', DATA_FORM)
    .flatMap((form) => children(form, 'field'))
    .find((field) => AVATAR_FIELDS.includes(attr(field, 'var') ?? ''));
  return {
    identities: children(query, 'identity').map((e) => `${attr(e, 'category')}/${attr(e, 'type')}`),
    features: children(query, 'feature').map((feature) => attr(feature, 'var') ?? ''),
    avatars: field && children(field, 'value').flatMap((value) => readSha1(value.getText()) ?? []),
  };
}

export const isRoomInfo = (result: Element) =>
  !!readInfo(result)?.identities.some((identity) => identity.startsWith('conference/'));

/** How a web client describes itself. */
export interface Capabilities {
  name: string;
  /** A URI that names the software. */
  node: string;
  features: string[];
}

/** The verification string of XEP-0115. */
export function capsVersion({ name, features }: Capabilities): string {
  const text = [`client/web//${name}`, ...[...features].sort(), ''].join('<');
  return encodeBase64(sha1Bytes(utf8(text)));
}

export const capsElement = (caps: Capabilities) =>
  xml('c', { xmlns: CAPS, hash: 'sha-1', node: caps.node, ver: capsVersion(caps) });

export const infoElement = ({ name, features }: Capabilities, node: string | undefined) =>
  xml(
    'query',
    { xmlns: DISCO_INFO, node },
    xml('identity', { category: 'client', type: 'web', name }),
    features.map((feature) => xml('feature', { var: feature })),
  );
