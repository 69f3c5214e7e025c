import { tooLarge, XmppError } from '../../error.js';
import { guestsOf, type Launch, param } from './types.js';

/** The parameters that are put in an input or a stanza. */
const KEYS = ['subject', 'body', 'id', 'thread', 'name', 'group', 'nick', 'password', 'preauth'];
/** Browsers take quadratic time to lay out some texts in an input. */
const MAX_VALUE_LENGTH = 4096;
const NOT_XML = /[^\t\n\r -\ufffd]/;

/** Throws unless a launch's parameters can be shown and sent. */
export function checkParams(launch: Launch) {
  if (launch.action === 'invite') guestsOf(launch);
  for (const key of KEYS) {
    const value = param(launch, key) ?? '';
    if (value.length > MAX_VALUE_LENGTH)
      throw tooLarge(`A link's ${key} is at most ${MAX_VALUE_LENGTH} characters.`);
    if (NOT_XML.test(value))
      throw new XmppError('invalid', `The link's ${key} has a character that XMPP cannot carry.`);
  }
}
