import { infoRequest, readInfo } from '../protocol/disco.js';
import { optional, XmppError } from '../protocol/error.js';
import { sha1 } from '../protocol/hash.js';
import { bare, normalizeJid } from '../protocol/jid.js';
import { VCARD_CONVERSION } from '../protocol/namespaces.js';
import { publishRequests } from '../protocol/pep.js';
import { iq } from '../protocol/stanza.js';
import { emptyVCard, readPhoto, withPhoto } from '../protocol/vcard.js';
import { children, type Element } from '../protocol/xml.js';
import type { Announcer } from './announcer.js';
import { type AvatarDownloads, getVCard } from './avatar-downloads.js';
import type { Connection } from './connection.js';
import type { PublishOptions } from './data-source.js';
import { fitPhoto, type FittedPhoto } from './fit-photo.js';
import { within } from './within.js';

/** The vCard is stored by then, so a slow PEP service need not keep the user waiting. */
const PEP_PATIENCE = 2000;

interface Parts {
  /** Who was signed in when the host asked. */
  account?: string;
  connection: Connection;
  downloads: AvatarDownloads;
  announcer?: Announcer;
}

export async function publish(
  file: Blob | null,
  { size, maxBytes, jid }: PublishOptions,
  { account, connection, downloads, announcer }: Parts,
): Promise<string> {
  const address = jid ? bare(normalizeJid(jid)) : account;
  const image = file === null ? null : await fitPhoto(file, size, maxBytes);
  if (!address || account !== connection.account) {
    throw new XmppError('offline', 'The account is not signed in.');
  }
  const isOwn = address === account;
  const hash = image ? sha1(image.bytes) : '';

  // A set replaces the whole vCard, so it starts from what the server has now.
  const vCard = (await getVCard(connection, address)) ?? emptyVCard();
  const hadPhoto = children(vCard, 'PHOTO').length > 0;
  const old = optional(() => readPhoto(vCard));
  const set = (vCard: Element) => connection.request(iq('set', isOwn ? undefined : address, vCard));
  try {
    if (!(old instanceof Uint8Array && sha1(old) === hash)) await set(withPhoto(vCard, image));
  } catch (error) {
    const { code } = error as XmppError;
    // ejabberd stores a vCard that it refuses as too large.
    if (code === 'too-large') await set(vCard).catch(() => {});
    if (code === 'timeout' && isOwn) announcer?.recheck();
    throw error;
  }

  downloads.learn(address, image?.bytes ?? null);
  if (isOwn) {
    announcer?.published(hash);
    await within(
      PEP_PATIENCE,
      publishToPep(connection, address, image, hadPhoto).catch(() => {}),
    );
  }
  return hash;
}

async function publishToPep(
  connection: Connection,
  account: string,
  image: FittedPhoto | null,
  hadPhoto: boolean,
) {
  const info = readInfo(await connection.request(infoRequest(account)));
  if (!info?.identities.includes('pubsub/pep')) return;
  // Prosody converts a new picture, but tells nobody of a removed one.
  if (info.features.includes(VCARD_CONVERSION) && (image || !hadPhoto)) return;
  for (const request of publishRequests(image)) await connection.request(request);
}
