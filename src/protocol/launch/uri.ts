import { utf8 } from '../../bytes/text.js';
import { quote, XmppError } from '../../error.js';
import { checkJid, formatJid, type Jid, splitJid } from '../core/jid.js';
import { type Launch, type LaunchAction, type LaunchInit, OTHER_ACTIONS, param } from './types.js';

const invalid = (why: string) => new XmppError('invalid', `Not a valid xmpp: URI: ${why}.`);

// Browsers hand some web apps their links as `web+xmpp:`.
const URI = /^(?:web\+)?xmpp:(?:\/\/([^/?#]*)\/?)?([^?#]*)(?:\?([^#]*))?/i;

function decode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    throw invalid('it has a percent escape that is broken or not UTF-8');
  }
}

/** Splits before it decodes, so that an escaped `@` or `/` cannot move a boundary. */
function readAddress(text: string): Jid {
  const { local, domain, resource } = splitJid(text);
  return checkJid({
    local: local && decode(local),
    domain: decode(domain),
    resource: resource && decode(resource),
  });
}

function readAccount(text: string): string {
  // Before the JID's own check, whose message would quote a password.
  if (!/^[^:@]+@/.test(text)) throw invalid('an account is user@domain, with no password');
  return formatJid(readAddress(text));
}

function readParams(pairs: string[]): Launch['params'] {
  const values = new Map<string, string[]>();
  for (const pair of pairs.filter(Boolean)) {
    const [rawKey = '', ...rest] = pair.split('=');
    const key = decode(rawKey.trim());
    if (!values.has(key)) values.set(key, []);
    values.get(key)!.push(decode(rest.join('=')));
  }
  return Object.fromEntries([...values].map(([key, all]) => [key, all.length > 1 ? all : all[0]!]));
}

function actionOf(query: string, type: string | undefined): LaunchAction {
  // "?join." or "?message&body=…" is a slip, and must not pass for a chat.
  if (!/^[\p{L}\d_-]*$/u.test(query)) {
    throw invalid(`${quote(query.split('=')[0]!)} is no action; only ";" may follow one`);
  }
  const name = query.toLowerCase();
  if (name === 'message') return type === 'chat' ? 'chat' : 'message';
  if (name === 'join') return 'groupchat';
  if (name === 'roster') return 'subscribe';
  return (
    (['subscribe', 'register', ...OTHER_ACTIONS] as const).find((known) => known === name) ?? 'chat'
  );
}

export function parseLaunchUri(uri: string): Launch {
  const [matched, account, path = '', query = ''] = URI.exec(uri) ?? [];
  if (!matched) throw invalid('it does not start with "xmpp:"');
  if (!path && account === undefined) throw invalid('it has no address');

  const [name = '', ...pairs] = query.split(';');
  const signIn = account === undefined ? {} : { account: readAccount(account) };
  const target = { jid: path && formatJid(readAddress(path)), params: readParams(pairs) };
  return { action: actionOf(decode(name), param(target, 'type')), ...target, ...signIn };
}

/** Percent-encodes all but the unreserved characters and those in `keep`. */
function encode(text: string, keep = ''): string {
  const escape = (byte: number) => `%${byte.toString(16).toUpperCase().padStart(2, '0')}`;
  return text.replace(/[^\w.~-]/gu, (sign) =>
    keep.includes(sign) ? sign : Array.from(utf8(sign), escape).join(''),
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
  return `xmpp:${path.filter(Boolean).join('/')}${query && `?${query}`}`;
}
