import { quote, XmppError, type XmppErrorCode } from '../../error.js';
import { copyString } from '../../utils/strings.js';
import { attr, child, childText, type Element, elements, namespaceOf } from '../../xml/element.js';
import { readStanza, type StanzaInput } from '../../xml/read-stanza.js';
import { xml } from '../../xml/write.js';
import { bare, isBare, validJid } from './jid.js';
import { CARBONS, CLIENT, FORWARD, MAM, PING, STANZAS } from './namespaces.js';

export const iq = (type: 'get' | 'set', to: string | undefined, payload: Element) =>
  xml('iq', { xmlns: CLIENT, type, to }, payload);

/** With no `to`, it is for the user's own server. */
export const pingRequest = (to?: string) => iq('get', to, xml('ping', { xmlns: PING }));

/** A stanza of the host's, in the namespace that the stream would give it. */
export function readOutgoing(input: StanzaInput): Element {
  const stanza = readStanza(input);
  stanza.attrs.xmlns ??= CLIENT;
  return stanza;
}

/** A stanza that names no sender is from the user's `account`. */
export const senderOf = (stanza: Element | undefined, account?: string) =>
  attr(stanza, 'from') ? validJid(attr(stanza, 'from')) : account;

export const isError = (stanza: Element) => attr(stanza, 'type') === 'error';

const reply = (request: Element, type: string, payload: Element) =>
  xml('iq', { xmlns: CLIENT, type, to: attr(request, 'from'), id: attr(request, 'id') }, payload);

export const resultFor = (request: Element, payload: Element) => reply(request, 'result', payload);

export const errorElement = (type: string, condition: string) =>
  xml('error', { type }, xml(condition, { xmlns: STANZAS }));

export const errorFor = (request: Element, type: string, condition: string) =>
  reply(request, 'error', errorElement(type, condition));

function codeOf(condition: string): XmppErrorCode {
  if (/timeout|resource-constraint/.test(condition)) return 'timeout';
  if (/forbidden|not-(authorized|allowed|acceptable)|required|policy|conflict/.test(condition)) {
    return 'forbidden';
  }
  return /bad-request|malformed/.test(condition) ? 'invalid' : 'not-found';
}

/** XEP-0086: what old servers and gateways mean by a number alone. */
const LEGACY_CODES = new Map([
  ['400', 'bad-request'],
  ['401', 'not-authorized'],
  ['403', 'forbidden'],
  ['404', 'item-not-found'],
  ['405', 'not-allowed'],
  ['406', 'not-acceptable'],
  ['407', 'registration-required'],
  ['409', 'conflict'],
  ['500', 'internal-server-error'],
  ['501', 'feature-not-implemented'],
  ['503', 'service-unavailable'],
]);

/** The error in an error stanza. Its `cause` is the `<error>` element. */
export function readError(stanza: Element): XmppError {
  const error = child(stanza, 'error');
  const parts = elements(error);
  const named = parts.find((part) => part.name !== 'text' && namespaceOf(part) === STANZAS)?.name;
  const legacy = LEGACY_CODES.get(attr(error, 'code') ?? '');
  const condition = copyString(named?.slice(0, 64) ?? legacy ?? 'undefined-condition');
  const said = childText(error, 'text', STANZAS) ?? error?.getText() ?? '';
  const text = copyString(said.trim().slice(0, 300)) || undefined;
  const who = senderOf(stanza) ?? 'The server';
  return new XmppError(
    parts.some(({ name }) => name === 'payload-too-big') ? 'too-large' : codeOf(condition),
    `${who} answered ${condition}${text ? `: ${quote(text)}` : '.'}`,
    { condition, text, cause: error },
  );
}

/** Whether the same request may work a little later. */
export const isTemporary = ({ code, cause }: XmppError) =>
  code === 'timeout' ||
  // One send failed, and the adapter has not said that the connection is gone.
  (code === 'offline' && !!cause) ||
  (cause as Element | undefined)?.attrs?.type === 'wait';

/** The same error with nothing of its stanza, which its cause and its stack hold on to. */
export function briefError(error: XmppError): XmppError {
  const { code, message, condition, text } = error;
  const type = isTemporary(error) ? 'wait' : 'cancel';
  const cause = condition ? errorElement(type, condition) : code === 'offline' && error.cause;
  return new XmppError(code, copyString(message), { condition, text, cause: cause || undefined });
}

/** Whether the other side has said no, and not just "later" or nothing. */
export const isRefusal = (error: unknown) =>
  error instanceof XmppError && !!error.condition && !isTemporary(error);

/** Whether the other side does not know that kind of request. */
export const isUnsupported = (error: unknown) =>
  error instanceof XmppError &&
  (error.condition === 'service-unavailable' || error.condition === 'feature-not-implemented');

/** Undefined where the other side refuses. Silence and a lost connection still throw. */
export const unlessRefused = (reply: Promise<Element>) =>
  reply.catch((error: unknown) => {
    if (isRefusal(error)) return undefined;
    throw error;
  });

/** The message inside a carbon or an archive result that can vouch for it; else the stanza. */
export function unwrap(
  stanza: Element,
  account = bare(validJid(attr(stanza, 'to')) ?? ''),
): Element {
  if (stanza.name !== 'message' || isError(stanza)) return stanza;
  const archived = child(stanza, 'result', MAM);
  const wrapper = archived ?? child(stanza, 'received', CARBONS) ?? child(stanza, 'sent', CARBONS);
  const inner = elements(child(wrapper, 'forwarded', FORWARD)).find((e) => e.name === 'message');
  if (!inner) return stanza;
  if (!attr(stanza, 'from')) return inner;
  const from = senderOf(stanza);
  const isRoomArchive = from && archived && isBare(from) && bare(senderOf(inner) ?? '') === from;
  return from === account || isRoomArchive ? inner : stanza;
}
