// Sample files, and the XML in which each XMPP client describes a shared file.
import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex } from '@noble/hashes/utils.js';
import type { MemoryAdapter } from 'xmpp-elements/adapters/memory';
import { encodeBase64 } from '../../src/bytes/base64.js';
import { makePreview } from '../../src/source/file/preview.js';
import { chimes } from '../art/recordings.js';
import type { MessageParts } from './stanzas.js';

export const voiceMessage = () =>
  new File([chimes([523, 659, 784, 1047]).bytes], 'Voice message.wav', { type: 'audio/wav' });

export const recipe = () =>
  new File(
    ['Rub 50 g of butter into 225 g of flour. Add milk, and bake.\n'.repeat(40)],
    'Scones.txt',
    { type: 'text/plain' },
  );

/** Returns all that a stanza can say about a file, except its URL. */
export async function metadataOf(file: File) {
  const bytes = new Uint8Array(await file.arrayBuffer());
  const { name, size, type } = file;
  return {
    file,
    name,
    size,
    type,
    hash: encodeBase64(sha256(bytes)),
    preview: await makePreview(bytes),
  };
}

type FileMetadata = Awaited<ReturnType<typeof metadataOf>>;

export type HostedFile = FileMetadata & { url: string };

/** Puts a file on the memory adapter's web server. A `url` in the metadata wins over that one. */
export const hosted = (adapter: MemoryAdapter, metadata: FileMetadata): HostedFile => ({
  url: adapter.hostFile(metadata.file, metadata.name),
  ...metadata,
});

const oob = ({ url }: HostedFile) => `<x xmlns="jabber:x:oob"><url>${url}</url></x>`;

const basics = ({ name, size, type, hash }: HostedFile) => `<name>${name}</name>
      <size>${size}</size>
      <media-type>${type}</media-type>
      <hash xmlns="urn:xmpp:hashes:2" algo="sha-256">${hash}</hash>`;

const dimensions = ({ preview }: HostedFile, xmlns = '') =>
  preview
    ? `<width${xmlns}>${preview.width}</width><height${xmlns}>${preview.height}</height>`
    : '';

const thumbnail = (uri: string, { preview }: HostedFile) =>
  `<thumbnail xmlns="urn:xmpp:thumbs:1" uri="${uri}" ` +
  `width="${preview?.width}" height="${preview?.height}"/>`;

const thumbHash = (file: HostedFile) =>
  file.preview
    ? thumbnail(`data:image/thumbhash;base64,${encodeBase64(file.preview.thumbHash)}`, file)
    : '';

const sims = (
  file: HostedFile,
  more: string,
  version = 5,
) => `<reference xmlns="urn:xmpp:reference:0" type="data">
  <media-sharing xmlns="urn:xmpp:sims:1">
    <file xmlns="urn:xmpp:jingle:apps:file-transfer:${version}">
      ${basics(file)}
      ${more}
    </file>
    <sources><reference xmlns="urn:xmpp:reference:0" type="data" uri="${file.url}"/></sources>
  </media-sharing></reference>`;

const urlData = ({ url }: HostedFile) =>
  `<url-data xmlns="http://jabber.org/protocol/url-data" target="${url}"/>`;

const sfs = (file: HostedFile, more: string) => `<file-sharing xmlns="urn:xmpp:sfs:0">
    <file xmlns="urn:xmpp:file:metadata:0">
      ${basics(file)}
      ${more}
    </file>
    <sources>${file.url && urlData(file)}</sources>
  </file-sharing>`;

const messageWith = (file: HostedFile, extra: string): MessageParts => ({ body: file.url, extra });

export const shared = (file: HostedFile) =>
  messageWith(file, sfs(file, dimensions(file) + thumbHash(file)));

/** Dino describes the file at once, and says in a second message where it is. */
export const inTwoMessages = (file: HostedFile, firstId: string): [MessageParts, MessageParts] => [
  { id: firstId, extra: sfs({ ...file, url: '' }, dimensions(file) + tinyPng(file)) },
  messageWith(
    file,
    `${oob(file)}<attach-to xmlns="urn:xmpp:message-attaching:1" id="${firstId}"/>
    <sources xmlns="urn:xmpp:sfs:0">${urlData(file)}</sources>`,
  ),
];

/** Encrypts a file (XEP-0454), and returns it with the URL fragment that holds its key. */
export async function encrypt(file: File) {
  const secret = crypto.getRandomValues(new Uint8Array(12 + 32));
  const [iv, raw] = [secret.slice(0, 12), secret.slice(12)];
  const key = await crypto.subtle.importKey('raw', raw, 'AES-GCM', false, ['encrypt']);
  const bytes = await crypto.subtle.encrypt({ name: 'AES-GCM', iv }, key, await file.arrayBuffer());
  return { encrypted: new File([bytes], file.name), fragment: bytesToHex(secret) };
}

const tinyPng = (file: HostedFile) => thumbnail(file.preview?.blur.uri ?? '', file);

export const dialects: Record<string, (file: HostedFile) => MessageParts> = {
  'Conversations, Gajim, Monal, Converse': (file) => messageWith(file, oob(file)),
  Cheogram: (file) =>
    messageWith(
      file,
      oob(file) + sims(file, dimensions(file, ' xmlns="https://schema.org/"') + thumbHash(file)),
    ),
  Movim: (file) => messageWith(file, oob(file) + sims(file, thumbHash(file), 4)),
  Dino: (file) => messageWith(file, sfs(file, dimensions(file) + tinyPng(file))),
  Kaidan: (file) => messageWith(file, oob(file) + sfs(file, tinyPng(file))),
  Fluux: (file) =>
    messageWith(
      file,
      `${oob(file)}<file xmlns="urn:xmpp:file:metadata:0">` +
        `<size>${file.size}</size>${dimensions(file)}</file>`,
    ),
  Slidge: (file) => messageWith(file, oob(file) + sims(file, '') + sfs(file, thumbHash(file))),
};
