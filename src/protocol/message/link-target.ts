import { optional } from '../../error.js';
import { cut, displayJid, revealed } from '../address/display.js';
import { displayDomain } from '../address/domain.js';
import { bare, splitJid, validJid } from '../core/jid.js';
import { OVERRIDE } from '../core/text-shape.js';
import { linkUrl } from '../core/url.js';
import { withoutPunctuation } from '../launch/punctuation.js';
import { splitUri } from '../launch/syntax.js';
import { decodeEscapes } from '../launch/uri.js';
import { namedPlaces } from './named-places.js';

/** A text that names one place more often than this is taken to hide another. */
const MAX_NAMES = 16;
const MAX_RECIPIENTS = 8;

const decoded = (text: string) => optional(() => decodeEscapes(text)) ?? text;

/** The host or the addresses that a URL leads to. */
function placesOf(url: URL): string[] {
  if (url.protocol.startsWith('http')) return [url.hostname];
  if (url.protocol === 'xmpp:') {
    const { path, account = '' } = splitUri(url.href)!;
    return [decoded(bare(path || account))];
  }
  const copies = [...url.searchParams].filter(([key]) => /^(to|b?cc)$/i.test(key));
  const lists = [decoded(url.pathname), ...copies.map(([, list]) => list)];
  return lists.join().split(',').filter(Boolean);
}

function shown(place: string): string {
  const jid = validJid(place);
  return jid ? displayJid(jid) : cut(revealed(place), 128);
}

const site = (host: string) => host.replace(/^www\.|\.$/g, '');

/** A host fits every address on it, and an address fits its own host. */
function fits(name: string, place: string): boolean {
  const [named, real] = [splitJid(name), splitJid(validJid(place) ?? place)];
  const spellings = [
    displayDomain(real.domain),
    ...(/^[ -~]*$/.test(real.domain) ? [real.domain] : []),
  ];
  const isSameUser = !named.local || !real.local || named.local === real.local;
  return isSameUser && spellings.map(site).includes(site(named.domain));
}

function namesAnother(text: string, places: string[]): boolean {
  let count = 0;
  for (const name of namedPlaces(text)) {
    const url = /^(xmpp|mailto):/.test(name) && linkUrl(withoutPunctuation(name));
    const named = (url && placesOf(url)[0]) || name;
    if (++count > MAX_NAMES || !places.every((place) => fits(named, place))) return true;
  }
  // A right-to-left override draws the text backwards.
  return text.includes(OVERRIDE);
}

/** Where a link really leads, if its text names another host or address. */
export function hiddenTarget(text: string, href: string): string | undefined {
  const url = linkUrl(href);
  const all = url ? placesOf(url) : [];
  const places = all.slice(0, MAX_RECIPIENTS);
  if (!places.length || !namesAnother(text, places)) return undefined;
  return places.map(shown).join(', ') + (all.length > places.length ? ', …' : '');
}
