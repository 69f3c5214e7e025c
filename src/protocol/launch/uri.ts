import { quote, XmppError } from '../../error.js';
import { unicodeDomain } from '../address/domain.js';
import { checkJid, formatJid, type Jid, splitJid } from '../core/jid.js';
import { percentDecode } from '../core/url.js';
import { endsInFreeText, hasDoubtfulFragment, splitUri } from './syntax.js';
import { type Launch, type LaunchAction, type LaunchInit, OTHER_ACTIONS, param } from './types.js';

const invalid = (why: string) => new XmppError('invalid', `Not a valid xmpp: URI: ${why}.`);

const ACTIONS = new Map<string, LaunchAction>([
  ['join', 'groupchat'],
  ['roster', 'subscribe'],
  ...(['message', 'subscribe', 'register', ...OTHER_ACTIONS] as const).map(
    (action) => [action, action] as const,
  ),
]);

/** Replaces lone surrogates, which cannot be encoded as UTF-8. */
const wellFormed = (text: string) => text.replace(/\p{Cs}/gu, '\ufffd');

/** Percent-decodes. A `%` that starts no escape is kept, as IRC gateways use it in addresses. */
export function decodeEscapes(text: string): string {
  const decoded = percentDecode(wellFormed(text).replace(/%(?![\da-f]{2})/gi, '%25'));
  if (decoded !== undefined) return decoded;
  throw invalid('it has a percent escape that is not UTF-8; a "%" itself is written as %25');
}

/** Splits before it decodes, so that an escaped `@` or `/` cannot move a boundary. */
function readAddress(text: string): Jid {
  const { local, domain, resource } = splitJid(text);
  const jid = checkJid({
    local: local && decodeEscapes(local),
    domain: decodeEscapes(domain),
    resource: resource && decodeEscapes(resource),
  });
  return { ...jid, domain: unicodeDomain(jid.domain) };
}

function readAccount(text: string): string {
  // This check comes first, because the error of `checkJid` would quote a password.
  if (!/^[^:@]+@/.test(text)) throw invalid('an account is user@domain, with no password');
  return formatJid(readAddress(text));
}

function readParams(pairs: string[]): Launch['params'] {
  const values = new Map<string, string[]>();
  for (const pair of pairs.filter(Boolean)) {
    const [rawKey = '', ...rest] = pair.split('=');
    const key = decodeEscapes(rawKey.trim());
    if (!values.has(key)) values.set(key, []);
    values.get(key)!.push(decodeEscapes(rest.join('=')));
  }
  return Object.fromEntries([...values].map(([key, all]) => [key, all.length > 1 ? all : all[0]!]));
}

/** Returns a query's action in lower case, and its pairs. Contact links have pairs only. */
function splitQuery(query: string): [string, string[]] {
  const [first = '', ...pairs] = query.split(';');
  const name = decodeEscapes(first.split('=', 1)[0]!).toLowerCase();
  const isPair = first.includes('=');
  const [word] = /^[\p{L}\d_-]*/u.exec(name)!;
  // "?join=1" or "?message&body=…" is a typo, and must not fall back to a chat.
  if (ACTIONS.has(word) ? isPair || word !== name : /[^\p{L}\d_.~:-]/u.test(name)) {
    throw invalid(`${quote(name)} is no action as it stands; only ";" may follow one`);
  }
  if (!isPair) return [name, pairs];
  if (pairs.some((pair) => ACTIONS.has(pair))) throw invalid('an action comes first in its query');
  return ['', [first, ...pairs]];
}

export function parseLaunchUri(uri: string): Launch {
  const parts = splitUri(uri);
  if (!parts) throw invalid('it does not start with "xmpp:"');
  const { account, path, query = '' } = parts;
  if (!path && account === undefined) throw invalid('it has no address');
  if (hasDoubtfulFragment(uri)) {
    throw invalid(
      'a "#" may end it, or be part of an address or a value; there it is written as %23',
    );
  }
  if (/%[\da-f]?$/i.test(uri)) {
    throw invalid(
      'it ends in half a percent escape, so it may be cut short; a "%" is written as %25',
    );
  }

  const accountPart = account === undefined ? {} : { account: readAccount(account) };
  const jid = path && formatJid(readAddress(path));
  const [name, pairs] = splitQuery(query);
  const target = { jid, params: readParams(pairs) };
  const isChat = name === 'message' && param(target, 'type') === 'chat';
  return { action: isChat ? 'chat' : (ACTIONS.get(name) ?? 'chat'), ...target, ...accountPart };
}

/** Percent-encodes all but the unreserved characters and those in `keep`. */
function encode(text: string, keep = ''): string {
  const escape = (char: string) =>
    char > '~'
      ? encodeURIComponent(char)
      : `%${char.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`;
  return wellFormed(text).replace(/[^\w.~-]/gu, (char) =>
    keep.includes(char) ? char : escape(char),
  );
}

function writeAddress(jid: string): string {
  const { local, domain, resource } = checkJid(splitJid(jid));
  return formatJid({
    local: local && encode(local, '!$()*+,;='),
    domain: encode(domain, '[]:'),
    resource: resource && encode(resource, "!$()*+,;=&':"),
  });
}

/** The query's action, and its parameters with the `type` that the action needs. */
function queryOf(launch: LaunchInit): [string, Launch['params']] {
  const { action = 'chat', params = {} } = launch;
  const isChatType = param(launch, 'type') === 'chat';
  switch (action) {
    case 'chat':
      if (isChatType) return ['message', params];
      // Other clients read a text only after `?message`.
      return params.body || params.subject
        ? ['message', { ...params, type: 'chat' }]
        : ['', params];
    case 'message':
      return ['message', isChatType ? { ...params, type: 'normal' } : params];
    case 'groupchat':
      return ['join', params];
    case 'subscribe':
      return [params.preauth === undefined ? 'subscribe' : 'roster', params];
    default:
      if (action === 'register' || OTHER_ACTIONS.includes(action)) return [action, params];
      throw new XmppError('invalid', `${quote(String(action))} is no launch action.`);
  }
}

export function formatLaunchUri(launch: LaunchInit): string {
  const { jid, account } = launch;
  if (account && !/^[^/]+@[^/]+$/.test(account)) throw invalid('an account is user@domain');
  const path = [
    account && `//${writeAddress(account)}`,
    (jid || !account) && writeAddress(jid ?? ''),
  ];
  const [action, params] = queryOf(launch);
  const pairs = Object.entries(params).flatMap(([key, values]) =>
    [values ?? []].flat().map((value) => `;${encode(key)}=${encode(String(value))}`),
  );
  const query = action + pairs.join('');
  const uri = `xmpp:${path.filter(Boolean).join('/')}${query && `?${query}`}`;
  // A last dot would be read as the end of a sentence.
  return endsInFreeText(uri) ? uri : uri.replace(/\.$/, '%2E');
}
