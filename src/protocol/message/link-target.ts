import { optional } from '../../error.js';
import { cut, displayJid, revealed } from '../address/display.js';
import { displayDomain } from '../address/domain.js';
import { bare, splitJid, validJid } from '../core/jid.js';
import { OVERRIDE } from '../core/text-shape.js';
import { linkUrl } from '../core/url.js';
import { withoutPunctuation } from '../launch/punctuation.js';
import { splitUri } from '../launch/syntax.js';
import { decodeEscapes } from '../launch/uri.js';
import { addressesIn } from './addresses-in-text.js';

/** A text with more addresses than this counts as misleading, and is not checked further. */
const MAX_ADDRESSES = 16;
const MAX_RECIPIENTS = 8;
const MAX_SHOWN_LENGTH = 128;

const decodeOrKeep = (text: string) => optional(() => decodeEscapes(text)) ?? text;

/** The host or the addresses that a URL leads to. */
function destinationsOf(url: URL): string[] {
  if (url.protocol.startsWith('http')) return [url.hostname];
  if (url.protocol === 'xmpp:') {
    const { path, account = '' } = splitUri(url.href)!;
    return [decodeOrKeep(bare(path || account))];
  }
  const copies = [...url.searchParams].filter(([key]) => /^(to|b?cc)$/i.test(key));
  const lists = [decodeOrKeep(url.pathname), ...copies.map(([, list]) => list)];
  return lists.join().split(',').filter(Boolean);
}

function displayDestination(destination: string): string {
  const jid = validJid(destination);
  return jid ? displayJid(jid) : cut(revealed(destination), MAX_SHOWN_LENGTH);
}

const withoutWww = (host: string) => host.replace(/^www\.|\.$/g, '');

/** A host matches every address on that host. Two addresses must also have the same user. */
function isSameDestination(name: string, destination: string): boolean {
  const [named, real] = [splitJid(name), splitJid(validJid(destination) ?? destination)];
  const spellings = [
    displayDomain(real.domain),
    ...(/^[ -~]*$/.test(real.domain) ? [real.domain] : []),
  ];
  const isSameUser = !named.local || !real.local || named.local === real.local;
  return isSameUser && spellings.map(withoutWww).includes(withoutWww(named.domain));
}

function namesOtherAddress(text: string, destinations: string[]): boolean {
  let count = 0;
  for (const name of addressesIn(text)) {
    const url = /^(xmpp|mailto):/.test(name) && linkUrl(withoutPunctuation(name));
    const named = (url && destinationsOf(url)[0]) || name;
    const isMatch = (destination: string) => isSameDestination(named, destination);
    if (++count > MAX_ADDRESSES || !destinations.every(isMatch)) return true;
  }
  // A right-to-left override draws the text backwards.
  return text.includes(OVERRIDE);
}

/** Returns where a link really leads, if its text names another host or address. */
export function hiddenTarget(text: string, href: string): string | undefined {
  const url = linkUrl(href);
  const all = url ? destinationsOf(url) : [];
  const destinations = all.slice(0, MAX_RECIPIENTS);
  if (!destinations.length || !namesOtherAddress(text, destinations)) return undefined;
  const ellipsis = all.length > destinations.length ? ', …' : '';
  return destinations.map(displayDestination).join(', ') + ellipsis;
}
