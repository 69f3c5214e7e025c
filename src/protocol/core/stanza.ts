import { quote, XmppError, type XmppErrorCode } from '../../error.js';
import { copyString } from '../../utils/strings.js';
import { attr, child, childText, type Element, elements, namespaceOf } from '../../xml/element.js';
import { readStanza, type StanzaInput } from '../../xml/read-stanza.js';
import { xml } from '../../xml/write.js';
import { bare, isBare, validJid } from './jid.js';
import { CARBONS, CLIENT, FORWARD, MAM, PING, STANZAS } from './namespaces.js';

export const iq = (type: 'get' | 'set', to: string | undefined, payload: Element) =>
  xml('iq', { xmlns: CLIENT, type, to }, payload);

/** With no `to`, the ping goes to the user's own server. */
export const pingRequest = (to?: string) => iq('get', to, xml('ping', { xmlns: PING }));

/** Reads a stanza that the host sends, and adds the namespace that the stream would give it. */
export function readOutgoing(input: StanzaInput): Element {
  const stanza = readStanza(input);
  stanza.attrs.xmlns ??= CLIENT;
  return stanza;
}

/** A stanza that names no sender is from the user's `account`. */
export const senderOf = (stanza: Element | undefined, account?: string) =>
  attr(stanza, 'from') ? validJid(attr(stanza, 'from')) : account;

export const isError = (stanza: Element) => attr(stanza, 'type') === 'error';

export const isForwarded = (element: Element) =>
  element.name === 'forwarded' && namespaceOf(element) === FORWARD;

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

/** Old servers and gateways send only a numeric code. XEP-0086 maps it to a condition. */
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

const MAX_CONDITION_LENGTH = 64;
const MAX_ERROR_TEXT_LENGTH = 300;

/** Reads the error in an error stanza. Its `cause` is the `<error>` element. */
export function readError(stanza: Element): XmppError {
  const error = child(stanza, 'error');
  const parts = elements(error);
  const defined = parts.find((part) => part.name !== 'text' && namespaceOf(part) === STANZAS)?.name;
  const legacy = LEGACY_CODES.get(attr(error, 'code') ?? '');
  const condition = copyString(
    defined?.slice(0, MAX_CONDITION_LENGTH) ?? legacy ?? 'undefined-condition',
  );
  const rawText = childText(error, 'text', STANZAS) ?? error?.getText() ?? '';
  const text = copyString(rawText.trim().slice(0, MAX_ERROR_TEXT_LENGTH)) || undefined;
  const sender = senderOf(stanza) ?? 'The server';
  return new XmppError(
    parts.some(({ name }) => name === 'payload-too-big') ? 'too-large' : codeOf(condition),
    `${sender} answered ${condition}${text ? `: ${quote(text)}` : '.'}`,
    { condition, text, cause: error },
  );
}

/** Whether the same request may work a little later. */
export const isTemporary = ({ code, cause }: XmppError) =>
  code === 'timeout' ||
  // An `offline` error with a cause means that one send failed, while the connection may be up.
  (code === 'offline' && !!cause) ||
  (cause as Element | undefined)?.attrs?.type === 'wait';

/** Copies an error for storing. The original's cause and stack keep its stanza in memory. */
export function briefError(error: XmppError): XmppError {
  const { code, message, condition, text } = error;
  const type = isTemporary(error) ? 'wait' : 'cancel';
  const cause = condition ? errorElement(type, condition) : code === 'offline' && error.cause;
  return new XmppError(code, copyString(message), { condition, text, cause: cause || undefined });
}

/** Whether the other side refused for good, as opposed to a timeout or a temporary error. */
export const isRefusal = (error: unknown) =>
  error instanceof XmppError && !!error.condition && !isTemporary(error);

/** Whether the other side does not know that kind of request. */
export const isUnsupported = (error: unknown) =>
  error instanceof XmppError &&
  (error.condition === 'service-unavailable' || error.condition === 'feature-not-implemented');

/** Turns a refusal into undefined. A timeout or a lost connection still rejects. */
export const unlessRefused = (reply: Promise<Element>) =>
  reply.catch((error: unknown) => {
    if (isRefusal(error)) return undefined;
    throw error;
  });

/** Returns the message inside a carbon or an archive result, whoever has sent that. */
export function wrappedIn(stanza: Element): Element | undefined {
  const wrapper =
    child(stanza, 'result', MAM) ??
    child(stanza, 'received', CARBONS) ??
    child(stanza, 'sent', CARBONS);
  return elements(child(wrapper, 'forwarded', FORWARD)).find(({ name }) => name === 'message');
}

/** Whether a message has an end-to-end encrypted part. All that is outside of that may be forged. */
export const isEncrypted = (message: Element | undefined) =>
  elements(message).some((each) =>
    /^urn:xmpp:(eme|omemo|openpgp):|axolotl$|^jabber:x:encrypted$/.test(namespaceOf(each)),
  );

/**
 * Returns the message inside a carbon or an archive result, if that comes from the user's account,
 * or from the room whose message it holds. Anyone else could forge one, so any other stanza is
 * returned as it is.
 */
export function unwrap(
  stanza: Element,
  account = bare(validJid(attr(stanza, 'to')) ?? ''),
): Element {
  if (stanza.name !== 'message' || isError(stanza)) return stanza;
  const [archived, inner] = [child(stanza, 'result', MAM), wrappedIn(stanza)];
  if (!inner) return stanza;
  if (!attr(stanza, 'from')) return inner;
  const from = senderOf(stanza);
  const isRoomArchive = from && archived && isBare(from) && bare(senderOf(inner) ?? '') === from;
  return from === account || isRoomArchive ? inner : stanza;
}
