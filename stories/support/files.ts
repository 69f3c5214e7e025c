// Sample files, and the XML in which each XMPP client describes a shared file.
import { sha256 } from '@noble/hashes/sha2.js';
import { encodeBase64 } from '../../src/bytes/base64.js';
import { describePicture, describeRecording } from '../../src/source/file/media-details.js';
import type { MessageParts } from './stanzas.js';

/** The files are on Storybook's own server, so that a story needs no network. */
export const urlOf = (name: string) => new URL(`files/${name}`, location.href).href;

export async function sampleFile(name: string) {
  const blob = await (await fetch(urlOf(name))).blob();
  return new File([blob], name, { type: blob.type.split(';')[0] });
}

/** Returns all that a stanza can say about a sample file. */
export async function hosted(name: string) {
  const file = await sampleFile(name);
  const bytes = new Uint8Array(await file.arrayBuffer());
  const [{ size, type }, { signal }] = [file, new AbortController()];
  const details = await (type.startsWith('video/')
    ? describeRecording(file, signal)
    : describePicture(bytes, signal));
  return { url: urlOf(name), name, size, type, hash: encodeBase64(sha256(bytes)), ...details };
}

export type HostedFile = Awaited<ReturnType<typeof hosted>>;

const oob = ({ url }: HostedFile) => `<x xmlns="jabber:x:oob"><url>${url}</url></x>`;

const basics = ({ name, size, type, hash }: HostedFile) => `<name>${name}</name>
      <size>${size}</size>
      <media-type>${type}</media-type>
      <hash xmlns="urn:xmpp:hashes:2" algo="sha-256">${hash}</hash>`;

const dimensions = ({ dimensions: size }: HostedFile, xmlns = '') =>
  size ? `<width${xmlns}>${size.width}</width><height${xmlns}>${size.height}</height>` : '';

const thumbnail = (uri: string, { dimensions: size }: HostedFile) =>
  `\n      <thumbnail xmlns="urn:xmpp:thumbs:1" uri="${uri}" ` +
  `width="${size?.width}" height="${size?.height}"/>`;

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

/** A message with one file or several. */
export const shared = (...files: HostedFile[]): MessageParts => ({
  body: files.length === 1 ? files[0]!.url : undefined,
  extra: files.map((file) => sfs(file, dimensions(file) + thumbHash(file))).join('\n  '),
});

/** Dino describes the file at once, and says in a second message where it is. */
export const inTwoMessages = (file: HostedFile, firstId: string): [MessageParts, MessageParts] => [
  { id: firstId, extra: sfs({ ...file, url: '' }, dimensions(file) + tinyPng(file)) },
  messageWith(
    file,
    `${oob(file)}<attach-to xmlns="urn:xmpp:message-attaching:1" id="${firstId}"/>
    <sources xmlns="urn:xmpp:sfs:0">${urlData(file)}</sources>`,
  ),
];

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
